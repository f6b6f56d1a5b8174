import csv
import itertools
import json
import math

import pytest


@pytest.fixture
def clique(tmp_path):
    pairs = itertools.combinations(range(100, 130), 2)
    (tmp_path / "clique.txt").write_text("".join(f"{a}\t{b}\n" for a, b in pairs))
    return "clique.txt"


def count(lode, *arguments, **options):
    out = lode("count", *arguments, "--json", **options).stdout
    return [json.loads(line) for line in out.splitlines()]


def test_estimates_within_the_error_asked_for(lode, clique):
    (result,) = count(lode, clique, "--template", "path:5", "--error", "2%")
    assert abs(result["estimate"] - math.perm(30, 5) / 2) < 4 * result["standard_error"]
    assert result["interval"][1] <= 1.02 * result["estimate"]
    assert "95% interval" in lode("count", clique, "--template", "star:4").stdout


def test_threads_and_ranks_do_not_change_the_answer(lode, clique):
    job = [clique, "--all-trees", 6, "--iterations", 20, "--seed", 4]
    expected = [pytest.approx(tree["estimate"]) for tree in count(lode, *job, "-t", 1)]
    assert len(expected) == 6
    assert [tree["estimate"] for tree in count(lode, *job, "-t", 3)] == expected
    for way in ("data", "patterns"):
        found = count(lode.on(3), *job, "--distribute", way)
        assert [tree["estimate"] for tree in found] == expected


def test_counts_by_vertex_use_the_inputs_ids(lode, clique):
    (result,) = count(lode, clique, "--template", "star:4", "--per-vertex", "by.csv")
    rows = list(csv.DictReader((lode.folder / "by.csv").open()))
    assert [row["vertex"] for row in rows] == [str(v) for v in range(100, 130)]
    assert sum(float(row["star:4"]) for row in rows) == pytest.approx(4 * result["estimate"])


def test_labels_apply_when_the_template_has_them(lode):
    (lode.folder / "in").write_text("v 0 A\nv 1 B\nv 2 B\nv 3 A\ne 0 1\ne 0 2\ne 0 3\n")
    for template, copies in (("v 0 A\nv 1 B\ne 0 1\n", 2), ("0 1\n", 3)):
        (lode.folder / "tree").write_text(template)
        (result,) = count(lode, "in", "--template", "tree", "--iterations", 4000)
        assert result["estimate"] == pytest.approx(copies, rel=0.06)


@pytest.mark.parametrize(
    "template, options, status, cause",
    [
        ("0 1\n1 2\n2 0\n", ["--iterations", 5], 2, "takes trees"),
        ("0 1\n", ["--iterations", 5, "--method", "exact"], 2, "colour coding alone"),
        ("0 1\n2 3\n", [], 1, "in 2 pieces"),
        ("0 1\n1 1\n", [], 1, "--self-loops keep"),
        ("".join(f"{i} {i + 1}\n" for i in range(32)), [], 1, "at most 32"),
    ],
)
def test_refuses_what_it_cannot_count(lode, clique, template, options, status, cause):
    (lode.folder / "t").write_text(template)
    assert cause in lode("count", clique, "--template", "t", *options, status=status).stderr


def test_small_cycles_and_cliques_are_exact(lode, clique):
    for template, copies in (("cycle:3", 4060), ("cycle:4", 82215), ("clique:5", 142506)):
        run = lode("count", clique, "--template", template, "--json")
        result = json.loads(run.stdout)
        assert (result["estimate"], result["standard_error"]) == (copies, 0)
        assert result["exact"] and result["method"] == "exact" and "exactly" in run.stderr
    (result,) = count(lode, clique, "--template", "cycle:30", "--error", "1%")
    assert result["method"] == "sampling" and not result["exact"]
    assert result["estimate"] == pytest.approx(math.factorial(29) / 2, rel=0.02)


def test_counts_what_mining_has_found(lode, sample):
    lode("mine", sample, "-s", 3, "--min-edges", 0, "--sorted", "-o", "patterns")
    rows = list(csv.reader(lode("match", "patterns", sample, "--counts").stdout.splitlines()))
    results = count(lode, sample, "--template", "patterns", "--method", "exact")
    assert [result["template"] for result in results] == [str(i) for i in range(len(results))]
    columns = list(zip(*rows[1:]))[-len(results) :]
    assert [result["estimate"] for result in results] == [sum(map(int, c)) for c in columns]


def test_limits(lode, clique):
    endless = ["--template", "path:9", "--error", "0.0000001%", "--time-limit", "1s"]
    for method in ("sampling", "colours"):
        (result,) = count(lode, clique, *endless, "--method", method, status=3)
        assert not result["complete"] and result["estimate"] > 0
    assert not lode("count", clique, *endless, "--method", "exact", status=3).stdout
    lode("generate", "gnm", "--vertices", 50000, "-o", "large")
    job = ["--template", "path:18", "--method", "colours", "--memory-limit", "1G"]
    run = lode("count", "large", *job, status=3)
    assert "counting needs" in run.stderr and not run.stdout


def test_exact_counts_by_vertex_keep_all_digits(lode):
    (lode.folder / "in").write_text("".join(f"0 {leaf}\n" for leaf in range(1, 1001)))
    lode("count", "in", "--template", "star:6", "--per-vertex", "by.csv")
    copies = [row["star:6"] for row in csv.DictReader((lode.folder / "by.csv").open())]
    assert copies == [str(math.comb(1000, 5))] + [str(math.comb(999, 4))] * 1000


def test_a_stop_in_the_search_for_a_root_gives_more_than_the_pilot(lode, clique):
    job = ["--template", "path:14", "--error", "0.0000001%", "--time-limit", "2s", "-t", 1]
    (result,) = count(lode, clique, *job, status=3)
    assert result["iterations"] > 1000


def test_cheap_samples_are_not_too_few_to_find_a_small_dense_spot(lode):
    lode("generate", "gnm", "--vertices", 20000, "-o", "even")
    (result,) = count(lode, "even", "--template", "path:6", "--method", "sampling")
    assert result["iterations"] >= 4096
