import csv
import html
import io
import json
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from rdkit import Chem
from sklearn.datasets import load_svmlight_file

ROOT = Path(__file__).resolve().parents[2]
MOLECULES = ROOT / "tests/data/solvents.csv"
AWKWARD = ["</script><b>", '"', "=1+1", "a b\\", "&lt;炭素"]


def records(run):
    return [json.loads(line) for line in run.stdout.splitlines()]


def mine(lode, *arguments, **options):
    return records(lode("mine", *arguments, "--format", "jsonl", "--sorted", **options))


@pytest.fixture
def awkward(lode):
    edges = [[i, i + 1, label] for i, label in enumerate(AWKWARD[1:])]
    graphs = [{"id": text, "class": text, "vertices": AWKWARD, "edges": edges} for text in AWKWARD]
    (lode.folder / "in").write_text("".join(json.dumps(graph) + "\n" for graph in graphs))
    return "in"


def test_top_keeps_ties_and_needs_no_support(lode, sample):
    supports = sorted((p["support"] for p in mine(lode, sample, "-s", 2)), reverse=True)
    top = sorted((p["support"] for p in mine(lode, sample, "--top", 6)), reverse=True)
    assert top == [support for support in supports if support >= supports[5]]


@pytest.mark.parametrize("setting", ["database", "network"])
def test_sorted_selections_are_the_same_bytes_on_ranks(lode, sample, setting):
    job = ["mine", sample, "--setting", setting, "--top", 15, "--closed", "--max-edges", 5]
    job += ["--min-edges", 0, "--embeddings", 3, "--sorted"]
    expected = lode(*job, "-t", 1).stdout
    assert "\nm " in expected
    for way in ("data", "patterns"):
        assert lode.on(3)(*job, "--distribute", way).stdout == expected


@pytest.mark.parametrize("ignored", [[], ["--ignore-vertex-labels"], ["--ignore-edge-labels"]])
def test_smarts_and_classes_agree_with_rdkit(lode, ignored):
    rows = list(csv.DictReader(MOLECULES.open()))
    molecules = [Chem.MolFromSmiles(row["smiles"]) for row in rows]
    patterns = mine(lode, MOLECULES, "-s", 1, "--min-edges", 0, "--occurrences", *ignored)
    assert len(patterns) > 100
    for pattern in patterns:
        query = Chem.MolFromSmarts(pattern["smarts"])
        holders = [row for row, mol in zip(rows, molecules) if mol.HasSubstructMatch(query)]
        assert pattern["graphs"] == [row["name"] for row in holders]
        classes = [row["class"] for row in holders]
        assert pattern["class_support"] == {c: classes.count(c) for c in ("protic", "aprotic")}


def test_embeddings_use_the_inputs_ids(lode):
    (pattern,) = mine(
        lode, "-", "-s", 1, "--directed", "--embeddings", 5, text="v z A\nv 9 B\ne 9 z\n"
    )
    (embedding,) = pattern["embeddings"]
    assert dict(zip(pattern["vertices"], embedding["vertices"])) == {"A": "z", "B": "9"}


def test_limits_stop_in_order(lode, endless, sample):
    run = lode("mine", endless, "-s", 2, "--max-patterns", 100, status=3)
    assert run.stdout.count("t # ") == 100 and "partial" in run.stderr
    lode("mine", sample, "-s", "75%", "--max-patterns", 100)
    for setting in ("database", "network"):
        job = [endless, "-s", 2, "--setting", setting, "--time-limit", "500ms"]
        assert "time limit" in lode("mine", *job, "-o", "out", status=3).stderr
        assert (lode.folder / "out").read_text().endswith("\n\n")
        # The only maximal pattern is the whole grid.
        assert all(len(p["edges"]) == 60 for p in mine(lode, *job, "--maximal", status=3))
        # What a stopped search for the best has written is all that has so high a support.
        best = mine(lode, endless, "--top", 10**9, *job[3:], status=3)
        if least := min((pattern["support"] for pattern in best), default=0):
            higher = mine(lode, endless, "-s", least + 1, *job[3:5])
            assert [pattern for pattern in best if pattern["support"] > least] == higher
    assert "memory limit" in lode("mine", endless, "-s", 2, "--memory-limit", "1M", status=3).stderr
    run = lode.on(2)("mine", endless, "-s", 2, "--max-patterns", 50, status=3)
    assert run.stdout.count("t # ") == 50


def test_match_gives_back_every_support_in_every_format(lode, sample):
    lode("mine", sample, "-s", 3, "--min-edges", 0, "--sorted", "-o", "patterns")
    supports = [pattern["support"] for pattern in mine(lode, sample, "-s", 3, "--min-edges", 0)]
    found = records(lode("match", "patterns", sample, "--format", "jsonl"))
    assert [len(match["embeddings"]) for match in found] == supports
    rows = list(csv.reader(io.StringIO(lode("match", "patterns", sample).stdout)))
    assert [column.count("1") for column in zip(*rows[1:])][-len(supports) :] == supports
    lode("match", "patterns", sample, "-o", "features.svm")
    matrix, _ = load_svmlight_file(str(lode.folder / "features.svm"))
    assert matrix.sum(axis=0).tolist() == [supports]
    lines = lode("match", "patterns", sample, "--format", "mtx").stdout.splitlines()
    assert lines[1] == f"{len(rows) - 1} {len(supports)} {len(lines) - 2}"
    assert len(lines) - 2 == sum(supports)
    assert "pieces" in lode("match", "-", sample, text="v 0 C\nv 1 C\n", status=1).stderr


def test_users_text_stays_text(lode, awkward):
    for name in ("out.txt", "out.jsonl"):
        lode("mine", awkward, "-s", 5, "--closed", "--occurrences", "--embeddings", 1, "-o", name)
        (match,) = records(lode("match", name, awkward, "--embeddings", 1))
        assert match["graphs"] == AWKWARD
        drawing = ElementTree.fromstring(lode("report", name, "--format", "graphml").stdout)
        assert set(AWKWARD) <= {element.text for element in drawing.iter()}
    rows = list(csv.reader(io.StringIO(lode("match", "out.txt", awkward).stdout)))
    assert [row[0] for row in rows[1:]] == [text.replace("=", "'=") for text in AWKWARD]
    dot = lode("report", "out.txt", "--format", "dot").stdout
    svg = subprocess.run(["dot", "-Tsvg"], input=dot.encode(), capture_output=True, check=True)
    assert set(AWKWARD) <= {element.text for element in ElementTree.fromstring(svg.stdout).iter()}
    page = lode("report", "out.jsonl").stdout
    assert page.count("</script>") == 2
    data = json.loads(re.search('application/json">(.*?)</script>', page).group(1))
    assert sorted(data["vertexLabels"]) == sorted(data["classes"]) == sorted(AWKWARD)


def test_the_report_works_in_a_browser(lode, awkward):
    def body_of(fragment):
        command = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={lode.folder}/user"]
        command += ["--dump-dom", f"file://{lode.folder}/out.html#{fragment}"]
        page = subprocess.run(command, capture_output=True, check=True, timeout=60).stdout.decode()
        return page[page.index("<body>") : page.index("<script")]

    lode("mine", awkward, "-s", 5, "--directed", "-o", "out.jsonl")
    lode("report", "out.jsonl", "--directed", "--max-patterns", 9, "-o", "out.html")
    body = body_of("order=contrast")
    assert body.count("<article>") == 9 and "only the 9 patterns of highest support, of 10" in body
    assert html.escape(AWKWARD[0]) in body
    lode("report", "out.jsonl", "--directed", "-o", "out.html")
    assert re.findall(r"· (\d) edge", body_of("fewest=3&order=large")) == ["4", "3", "3"]


def test_the_report_draws_parallel_edges_and_loops_apart(lode):
    (lode.folder / "in").write_text("v 0 a\nv 1 b\ne 0 1 x\ne 0 1 y\ne 0 0 x\ne 0 0 y\n")
    lode("report", "in", "-o", "out.html")
    command = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={lode.folder}/user"]
    command += ["--dump-dom", f"file://{lode.folder}/out.html"]
    page = subprocess.run(command, capture_output=True, check=True, timeout=60).stdout.decode()
    assert len(set(re.findall(r'<path d="(M[^"]*)"', page[: page.index("<script")]))) == 4


def test_the_tutorial_runs(lode):
    text = (ROOT / "docs/tutorial.md").read_text()
    (lode.folder / "tests").symlink_to(ROOT / "tests")
    script = f'lode() {{ "{lode.program}" "$@"; }}\n' + "".join(
        re.findall("```sh\n(.*?)```", text, re.S)
    )
    run = subprocess.run(["bash", "-ec", script], cwd=lode.folder, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert (
        run.stdout.splitlines()[-3:] == re.findall("```text\n(.*?)```", text, re.S)[-1].splitlines()
    )
    assert (lode.folder / "patterns.html").exists()


def test_no_ties_ends_on_a_plateau(lode, endless):
    best = mine(lode, endless, "--top", 40, "--no-ties")
    assert len(best) == 40 and {pattern["support"] for pattern in best} == {2}
    small = mine(lode, endless, "-s", 2, "--max-edges", max(len(p["edges"]) for p in best) - 1)
    assert [p for p in best if len(p["edges"]) <= len(small[-1]["edges"])] == small
    run = lode("mine", endless, "--top", 40, "--time-limit", "1s", "-o", "out", status=3)
    assert "--no-ties" in run.stderr


def test_match_counts_copies(lode):
    (lode.folder / "star").write_text("v 0 A\nv 1 B\nv 2 B\ne 0 1\ne 0 2\n")
    graph = "v 0 A\n" + "".join(f"v {leaf} B\ne 0 {leaf}\n" for leaf in range(1, 6))
    rows = lode("match", "star", "-", "--counts", text=graph).stdout.splitlines()
    assert rows[1].endswith(",10")
