import json
import signal

import pytest

CHAIN = "v 0 A\nv 1 A\nv 2 A\ne 0 1 x\ne 1 2 x\n"


def supports(text):
    return [int(line.split()[-1]) for line in text.splitlines() if line.startswith("t")]


def sizes(lode, text):
    rows = {
        line[:18].strip(): line[18:] for line in lode("info", "-", text=text).stdout.splitlines()
    }
    assert (rows["setting"], rows["repeated edges"], rows["self-loops"]) == ("network", "0", "0")
    return int(rows["vertices"]), int(rows["edges"]), int(rows["degrees"].split()[2].rstrip(","))


def test_one_graph_is_a_network(lode):
    run = lode("mine", "-", "-s", "1", text=CHAIN)
    assert supports(run.stdout) == [3, 1]
    assert "undirected network" in run.stderr and "1 of 3 vertices" in run.stderr
    assert supports(lode("mine", "-", "-s", "50%", text=CHAIN).stdout) == [3]
    assert "support 4 exceeds the 3 vertices" in lode("mine", "-", "-s", 4, text=CHAIN).stderr


def test_the_setting_can_be_overridden(lode):
    assert supports(lode("mine", "-", "-s", 1, "--setting", "database", text=CHAIN).stdout) == [
        1,
        1,
    ]
    two = f"t\n{CHAIN}t\n{CHAIN}"
    assert supports(lode("mine", "-", "-s", 1, "--setting", "network", text=two).stdout) == [6, 2]
    assert (
        "--setting network"
        in lode("mine", "-", "-s", 1, "--lower-bounds", text=two, status=2).stderr
    )
    assert (
        "--setting database"
        in lode("mine", "-", "-s", 1, "--occurrences", text=CHAIN, status=2).stderr
    )


def test_lower_bounds_are_marked(lode):
    run = lode("mine", "-", "-s", 2, "--lower-bounds", "--format", "jsonl", text=CHAIN)
    assert json.loads(run.stdout) == {
        "id": 0,
        "support": 2,
        "vertices": ["A", "A"],
        "edges": [[0, 1, "x"]],
        "exact": False,
    }
    assert "lower bounds" in run.stderr


@pytest.mark.parametrize("support, direction", [(60, []), (20, ["--directed"])])
def test_copies_multiply_every_support(lode, support, direction):
    lode("generate", "geometric", "--vertices", 400, "--vertex-alphabet", 3, "-o", "one.lg")
    lode("generate", "copies", "--of", "one.lg", "--copies", 5, "-o", "five.lg")
    bounds = ["--max-edges", 3 if direction else 4, "--sorted", *direction]
    one = lode("mine", "one.lg", "-s", support, *bounds, "-t", 1).stdout
    five = lode("mine", "five.lg", "-s", 5 * support, *bounds, "-t", 4, "--trace", "t").stdout
    assert len(supports(one)) > 100
    assert supports(five) == [5 * found for found in supports(one)]
    assert len(lode("simulate", "t", "--workers", "1,8").stdout.splitlines()) == 3


def test_generated_networks_have_the_sizes_asked_for(lode):
    def generated(model, vertices, edges):
        options = ["generate", model, "--vertices", vertices, "--edges", edges]
        text = lode(*options, "-t", 3).stdout
        assert text == lode(*options, "-t", 1).stdout != lode(*options, "--seed", 2).stdout
        return sizes(lode, text)

    assert generated("gnm", 30, 430)[:2] == (30, 430)
    uniform, skewed = generated("gnm", 5000, 20000), generated("power-law", 5000, 20000)
    assert uniform[:2] == skewed[:2] == (5000, 20000)
    assert skewed[2] > 10 * uniform[2]
    assert 19000 < generated("geometric", 5000, 20000)[1] < 21000


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["gnm", "--vertices", 4, "--edges", 7], "at most 6 edges"),
        (["gnm", "--graphs", 5], "--graphs does not apply"),
        (["power-law", "--exponent", "1"], "--exponent"),
        (["copies"], "--of"),
        (["lattice"], "gnm|power-law"),
    ],
)
def test_generate_refuses(lode, arguments, message):
    assert message in lode("generate", *arguments, status=2).stderr


def test_an_interrupted_run_says_how_far_it_is_complete(lode, endless):
    with lode.start("mine", endless, "-s", 2, "--setting", "network") as process:
        while process.stdout.readline() != "v 5 A\n":
            pass
        process.send_signal(signal.SIGINT)
        process.stdout.read()
        assert process.wait(60) == 130
        assert "--max-edges" in process.stderr.read()
