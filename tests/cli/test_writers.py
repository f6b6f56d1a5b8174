"""What lode writes, as other programs read it."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

GRAPHS = Path(__file__).resolve().parents[1] / "data/formats/graphs.tve"
MULTIGRAPH = "v 0 A\nv 1 A\nv 2 B\ne 0 0 x\ne 0 1 x\ne 0 1 y\ne 1 2 x\n"


def as_json(lode, path, *options):
    out = lode("convert", path, "--format", "jsonl", *options).stdout
    return [json.loads(line) for line in out.splitlines()]


def test_a_tudataset_holds_integers_and_their_meanings(lode):
    numpy = pytest.importorskip("numpy")
    lode("convert", GRAPHS, "--format", "tudataset", "-o", "S")

    def labels(kind):
        texts = dict(
            map(str.split, (lode.folder / f"S/S_{kind}_label_map.txt").read_text().splitlines())
        )
        return [texts[str(n)] for n in numpy.loadtxt(lode.folder / f"S/S_{kind}_labels.txt", int)]

    assert labels("node") == list("CCOCCOCN")
    assert labels("graph") == ["active", "inactive", "active"]
    assert labels("edge").count("double") == 2


def test_graphml_ids_are_unique_and_the_users_are_kept(lode):
    nx = pytest.importorskip("networkx")
    lode("convert", GRAPHS, "-o", "out.graphml")
    text = (lode.folder / "out.graphml").read_text()
    ids = re.findall(r'<(?:graph|node) id="([^"]*)"', text)
    assert len(ids) == len(set(ids)) == 11
    graphs = list(nx.readwrite.graphml.GraphMLReader()(string=text))
    assert [graph.graph["name"] for graph in graphs] == ["ethanol", "ethanal", "méthylamine"]
    assert [node["label"] for node in graphs[2].nodes.values()] == ["C", "N"]
    assert lode("convert", "out.graphml").stdout == lode("convert", GRAPHS).stdout


def test_matrix_market_takes_negative_integers(lode):
    scipy_io = pytest.importorskip("scipy.io")
    lode("convert", "-", "-o", "out.mtx", "--directed", text="from,to,label\n1,2,-1\n2,3,4\n")
    matrix = scipy_io.mmread(lode.folder / "out.mtx")
    assert matrix.toarray().tolist() == [[0, -1, 0], [0, 0, 4], [0, 0, 0]]


@pytest.mark.skipif(not shutil.which("graphchk"), reason="it needs METIS's programs")
@pytest.mark.parametrize("labels", ["000", "123"])
def test_metis_accepts_what_is_written(lode, labels):
    text = "v 0 0\nv 1 0\nv 2 0\ne 0 1 {}\ne 1 2 {}\ne 0 2 {}\n".format(*labels)
    lode("convert", "-", "-o", "out.metis", text=text)
    check = subprocess.run(["graphchk", lode.folder / "out.metis"], capture_output=True, text=True)
    assert "format of the graph is correct" in check.stdout
    assert sorted(edge[2] for edge in as_json(lode, "out.metis")[0]["edges"]) == list(labels)


@pytest.mark.parametrize(
    "text, ending, cause",
    [
        ("from,to,label\n1,2,0\n2,3,1\n", "metis", "positive"),
        ("from,to,label\n1,2,1\n1,2,2\n", "metis", "parallel edges"),
        ("from,to,label\n1,2,1\n1,2,2\n", "mtx", "parallel edges"),
        ("from,to\n1,1\n1,2\n", "metis", "self-loops"),
    ],
)
def test_a_format_refuses_what_it_cannot_hold(lode, text, ending, cause):
    job = ["convert", "-", "-o", f"out.{ending}", "--self-loops", "keep"]
    assert cause in lode(*job, text=text, status=2).stderr


@pytest.mark.parametrize("form", ["tve", "jsonl", "csv", "graphml", "counted", "tudataset"])
def test_a_multigraph_survives_conversion(lode, form):
    lode("convert", "-", "--self-loops", "keep", "--format", form, "-o", "out", text=MULTIGRAPH)
    (graph,) = as_json(lode, "out", "--self-loops", "keep")
    assert graph["edges"] == [[0, 0, "x"], [0, 1, "x"], [0, 1, "y"], [1, 2, "x"]]


def test_patterns_with_loops_are_matched_and_reported(lode):
    (lode.folder / "in").write_text(2 * f"t\n{MULTIGRAPH}")
    lode("mine", "in", "-s", 2, "--self-loops", "keep", "--maximal", "-o", "p.txt")
    assert "e 0 0 x" in (lode.folder / "p.txt").read_text()
    assert lode("match", "p.txt", "in", "--self-loops", "keep").stdout.count(",1\n") == 2
    assert "--self-loops keep" in lode("match", "p.txt", "in").stderr
    assert "0 -- 0" in lode("report", "p.txt", "--format", "dot").stdout
    assert "<svg" in lode("report", "p.txt").stdout


def test_metis_says_nothing_and_the_summary_names_the_method(lode):
    vertices = 250_000
    (lode.folder / "path").write_text("".join(f"{v} {v + 1}\n" for v in range(vertices - 1)))
    run = lode("partition", "path", "-k", 30_000)
    parts = [int(line) for line in run.stdout.splitlines()]
    assert len(parts) == vertices and max(parts) < 30_000 and "***" not in run.stderr
    assert "streaming" in lode("partition", "-", "-k", 2, text="1 2\n2 3\n").stderr


def test_an_empty_result_in_a_network_explains_its_support(lode):
    star = "".join(f"0 {leaf}\n" for leaf in range(1, 9))
    assert "fewest different vertices" in lode("mine", "-", "-s", 2, "--directed", text=star).stderr
