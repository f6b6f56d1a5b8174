import csv
import io
import json
import math
import random
import re
import subprocess
from pathlib import Path

import pytest
from rdkit import Chem
from scipy.stats import fisher_exact

MOLECULES = Path(__file__).resolve().parents[1] / "data/solvents.csv"
CHARGED = ["c1ccccc1[N+](=O)[O-]", "C[N+](C)(C)C", "c1cc[nH+]cc1", "C1CC1c1ccc2CCCc2c1", "[Fe+2]"]


def mine(lode, *arguments, **options):
    out = lode("mine", *arguments, "--format", "jsonl", "--sorted", **options).stdout
    return [json.loads(line) for line in out.splitlines()]


@pytest.mark.parametrize("focus", [[], ["--focus", "protic"]])
def test_p_values_are_scipys(lode, focus):
    classes = [row["class"] for row in csv.DictReader(MOLECULES.open())]
    patterns = mine(lode, MOLECULES, "--top", 60, "--by", "p-value", *focus)
    assert len(patterns) >= 60
    for pattern in patterns:
        names = sorted(set(classes), key=lambda name: name != pattern["focus"])
        holders = [pattern["class_support"][name] for name in names]
        table = [[count, classes.count(name) - count] for name, count in zip(names, holders)]
        odds, p = fisher_exact(table, "greater" if focus else "two-sided")
        assert pattern["p_value"] == pytest.approx(p, rel=1e-8)
        assert pattern["log10_p"] == pytest.approx(math.log10(p), abs=1e-8)
        assert pattern["odds_ratio"] == (pytest.approx(odds) if math.isfinite(odds) else None)


def test_a_tiny_p_value_keeps_its_digits(lode):
    (lode.folder / "in.csv").write_text("smiles,class\n" + "CO,1\n" * 1000 + "CC,0\n" * 1000)
    out = lode("mine", "in.csv", "--focus", "1.0", "--significant", 0.05, "--format", "csv").stdout
    (row,) = csv.DictReader(io.StringIO(out))
    assert float(row["log10_p"]) == pytest.approx(-math.log10(math.comb(2000, 1000)))
    assert re.fullmatch(r"4\.88\d+e-601", row["p_value"]) and row["support_1"] == "1000"


def test_shuffled_classes_seldom_give_anything(lode):
    rows = list(csv.DictReader(MOLECULES.open()))
    shuffler = random.Random(1)
    graphs = lode("convert", MOLECULES, "--format", "jsonl").stdout.splitlines()
    findings = 0
    for _ in range(200):
        classes = shuffler.sample([row["class"] for row in rows], len(rows))
        lines = [json.dumps({**json.loads(g), "class": c}) for g, c in zip(graphs, classes)]
        job = ["mine", "-", "--significant", 0.05, "--count-only", "-t", 1]
        findings += lode(*job, text="\n".join(lines)).stdout != "0\n"
    assert findings <= 12
    assert mine(lode, MOLECULES, "--significant", 0.05)


@pytest.mark.parametrize(
    "options",
    [
        ["--significant", 0.3, "--closed"],
        ["--focus", "protic", "--top", 9, "--by", "p-value", "--whole-rings"],
        ["--focus", "aprotic", "--focus-support", "10%", "--other-support", 0],
        ["-s", 2, "--containing", "CO", "--atom-labels", "element,charge,aromatic"],
    ],
)
def test_ranks_give_the_same_table(lode, options):
    job = ["mine", MOLECULES, *options, "--format", "csv"]
    expected = lode(*job, "--sorted", "-t", 1).stdout
    assert expected.count("\n") > 1 and lode.on(3)(*job, "--sorted").stdout == expected
    lode.on(2)(*job, "-o", "out.csv")
    header, *rows = (lode.folder / "out.csv").read_text().splitlines()
    without_ids = [
        sorted(row.partition(",")[2] for row in r) for r in (rows, expected.splitlines()[1:])
    ]
    assert header == expected.splitlines()[0] and without_ids[0] == without_ids[1]


@pytest.mark.parametrize("labels", ["element", "element,charge,aromatic", "aromatic"])
@pytest.mark.parametrize("rings", [[], ["--whole-rings"]])
def test_rdkit_matches_each_smarts_in_the_molecules_counted(lode, labels, rings):
    smiles = [row["smiles"] for row in csv.DictReader(MOLECULES.open())] + CHARGED
    (lode.folder / "in.smi").write_text("\n".join(smiles))
    molecules = list(map(Chem.MolFromSmiles, smiles))
    options = ["--atom-labels", labels, *rings]
    job = ["in.smi", "-s", 1, "--min-edges", 0, "--max-edges", 7, "--occurrences", *options]
    patterns = mine(lode, *job)
    assert len(patterns) > 30
    for pattern in patterns:
        query = Chem.MolFromSmarts(pattern["smarts"])
        holders = [str(i) for i, mol in enumerate(molecules) if mol.HasSubstructMatch(query)]
        assert pattern["graphs"] == holders, pattern["smarts"]
    (lode.folder / "p").write_text("\n".join(map(json.dumps, patterns)))
    out = lode("match", "p", "in.smi", "--format", "jsonl", *options).stdout
    assert [json.loads(line)["graphs"] for line in out.splitlines()] == [
        p["graphs"] for p in patterns
    ]


@pytest.mark.parametrize("way", [[], ["--distribute", "data"], ["--setting", "network"]])
def test_containing_keeps_the_patterns_that_hold_it(lode, way):
    (lode.folder / "f").write_text("v 0 O\nv 1 C\ne 0 1 double\n")
    job = [MOLECULES, "-s", 2, "--max-edges", 4, *way]
    holding = [
        p["smarts"] for p in mine(lode, *job) if re.search(r"=\[#8]|\[#8]=\[#6", p["smarts"])
    ]
    holding = [smarts for smarts in holding if "#16" not in smarts and "#7]=" not in smarts]
    for fragment in ("C=O", "f"):
        assert [p["smarts"] for p in mine(lode, *job, "--containing", fragment)] == holding != []
    assert len(mine(lode, *job, "--containing", "f", "--top", 2, "--no-ties")) == 2


@pytest.mark.parametrize(
    "table, options, cause",
    [
        ("smiles\nCC\nCO\n", ["--significant", 0.05], "has none"),
        ("smiles,class\nCC,x\nCO,x\n", ["--focus", "x", "-s", 1], "only 'x' (2 graphs)"),
        ("smiles,class\nCC,x\nCO,y\n", ["--focus", "z", "-s", 1], "'x' (1 graph), 'y'"),
        ("smiles,class\nCC,x\nCO,y\nCN,z\n", ["--significant", 0.05], "needs --focus"),
        ("smiles,class\nCC,x\nCO,y\n", ["--by", "p-value", "-s", 1], "is for --top"),
        ("smiles,class\nCC,x\nCO,y\n", ["--focus", "x"], "give --focus-support"),
        ("smiles\nCC\nCO\n", ["-s", 1, "--whole-rings", "--distribute", "data"], "whole database"),
        ("smiles\nCC\nCO\n", ["-s", 1, "--containing", "C("], "neither a file nor"),
    ],
)
def test_refusals_name_the_classes(lode, table, options, cause):
    (lode.folder / "in.csv").write_text(table)
    assert cause in lode("mine", "in.csv", *options, status=2).stderr


def test_a_stopped_count_of_tests_claims_nothing(lode, endless):
    graph = json.loads(lode("convert", endless, "--format", "jsonl").stdout.splitlines()[0])
    lines = "\n".join(json.dumps({**graph, "id": i, "class": i % 2}) for i in range(80))
    run = lode("mine", "-", "--significant", 0.05, "--time-limit", "1s", text=lines, status=3)
    assert not run.stdout and "nothing can be called significant" in run.stderr


def test_users_text_stays_text_in_a_table(lode):
    graph = {"vertices": ["=1+1", 'a,"b'], "edges": [[0, 1, "x\ny"]]}
    lines = [json.dumps({**graph, "id": name, "class": name}) for name in ("=cmd", 'q,"')]
    out = lode(
        "mine", "-", "-s", 2, "--occurrences", "--format", "csv", text="\n".join(lines)
    ).stdout
    (row,) = csv.DictReader(io.StringIO(out))
    assert row["support_=cmd"] == row['support_q,"'] == "1" and "=1+1" in row["pattern"]
    assert not any(text.startswith("=") for text in [*row, *row.values()])


def test_the_report_opens_on_the_strongest_and_shows_molecules(lode):
    def body_of(fragment):
        command = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={lode.folder}/user"]
        command += ["--dump-dom", f"file://{lode.folder}/out.html#{fragment}"]
        page = subprocess.run(command, capture_output=True, check=True, timeout=60).stdout.decode()
        return page[page.index("<body>") : page.index("<script")].partition("<dialog")[::2]

    patterns = mine(lode, MOLECULES, "--focus", "protic", "-s", 2)
    (lode.folder / "hits.jsonl").write_text("\n".join(map(json.dumps, patterns)))
    best = min(patterns, key=lambda pattern: pattern["log10_p"])
    for graphs in ([], [MOLECULES]):
        lode("report", "hits.jsonl", *graphs, "-o", "out.html")
        page, dialog = body_of(f"open={best['id']}")
        assert re.search(r"#(\d+) ·", page).group(1) == str(best["id"])
        assert "folded under" in page and page.count("<article>") < len(patterns)
        assert page.count("<circle") == len(patterns)
        assert ('class="match"' in dialog and "class protic" in dialog) == bool(graphs)
    assert body_of("fold=no")[0].count("<article>") == len(patterns)


@pytest.mark.parametrize("name", ["ring.smi", "ring.smiles", "ring.lg"])
def test_a_fragments_file_gets_the_atom_labels_whatever_its_name(lode, name):
    (lode.folder / "in.smi").write_text("c1ccccc1\nC1CCCCC1\n")
    (lode.folder / name).write_text("v 0 c\n" if name.endswith(".lg") else "c1ccccc1\n")
    job = ["in.smi", "-s", 1, "--whole-rings", "--atom-labels", "element,aromatic"]
    assert [p["vertices"] for p in mine(lode, *job, "--containing", name)] == [["c"] * 6]


@pytest.mark.parametrize(
    "options, cause",
    [
        (["--significant", 0.05], "none is significant"),
        (["--focus", "x", "--focus-support", 2], "exceeds the 1 graph of class 'x'"),
    ],
)
def test_says_why_nothing_was_found(lode, options, cause):
    (lode.folder / "in.csv").write_text("smiles,class\nCCO,x\nCCN,y\n")
    assert cause in lode("mine", "in.csv", *options).stderr
