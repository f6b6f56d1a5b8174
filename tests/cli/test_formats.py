import bz2
import json
import lzma
from pathlib import Path

import pytest

FORMATS = Path(__file__).resolve().parents[1] / "data/formats"
DATABASES = [*sorted(FORMATS.glob("graphs.*")), FORMATS / "molecules.csv"]
NETWORKS = sorted(FORMATS.glob("network.*"))
SAVED_FORMS = {
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "utf-16": lambda text: text.encode("utf-16"),
    "xz": lambda text: lzma.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode("utf-16"), 1),
    "marked": lambda text: text.rstrip("\n").encode("utf-8-sig"),
}


def mine(lode, path, *options):
    return lode("mine", path, "-s", 1, "--sorted", *options).stdout


def graphs_in(lode, text, *options):
    out = lode("convert", "-", "--format", "jsonl", *options, text=text).stdout
    return [json.loads(line) for line in out.splitlines()]


@pytest.mark.parametrize("path", DATABASES + NETWORKS, ids=lambda path: path.name)
def test_every_format_and_saved_form_gives_the_same_patterns(lode, path):
    reference, options = ("graphs.tve", ["--occurrences"])
    if path in NETWORKS:
        reference, options = ("network.snap", ["--ignore-edge-labels"])
    expected = mine(lode, FORMATS / reference, *options)
    assert expected.count("t # ") >= 6
    assert mine(lode, path, *options) == expected
    for name, save in SAVED_FORMS.items():
        (lode.folder / name).write_bytes(save(path.read_text(encoding="utf-8")))
        assert mine(lode, name, *options) == expected


@pytest.mark.parametrize(
    "name", ["graphs.smi", "graphs.graphml", "network.csv", "network.metis", "network.gml"]
)
def test_ranks_read_every_kind(lode, name):
    assert mine(lode.on(2), FORMATS / name, "--distribute", "data") == mine(lode, FORMATS / name)


def test_convert_through_a_tudataset(lode):
    lode("convert", FORMATS / "graphs.sdf", "--format", "tudataset", "-o", "SET")
    assert mine(lode, "SET") == mine(lode, FORMATS / "graphs.tve")
    info = lode("info", "SET").stdout
    assert "TUDataset" in info and "active (2), inactive (1)" in info


def test_says_what_it_assumed(lode):
    assert "column 2 as label" in lode("info", FORMATS / "triples.tsv").stderr
    assert "not used: 'Weight'" in lode("info", FORMATS / "network.csv").stderr
    times = "".join(f"{v} {v + 1} {1000 + v}\n" for v in range(50))
    assert "may be names or weights" in lode("info", "-", text=times).stderr
    assert "--columns" in lode("info", "-", text="1 2 3 4\n2 3 4 5\n", status=1).stderr
    assert "spell them alike" in lode("info", "-", text="1 2 knows\n2 3 Knows\n").stderr
    two = "a,b\nCCO,CCN\nCCC,CCCl\n"
    assert "--columns smiles=" in lode("info", "-", "--header", "yes", text=two, status=1).stderr


def test_columns_and_vertex_labels(lode):
    (lode.folder / "labels.csv").write_text("id,label\n7,A\n8,B\n9,lone\n")
    options = ["--columns", "-,to,label,from", "--vertex-labels", "labels.csv", "--directed"]
    (graph,) = graphs_in(lode, "0.5;8;x;7\n", *options)
    assert graph["vertices"] == ["A", "B", "lone"] and graph["edges"] == [[0, 1, "x"]]


def test_parallel_edges(lode):
    text = "source,target,type\na,b,y\na,b,x\n"
    assert graphs_in(lode, text)[0]["edges"] == [[0, 1, "y"], [0, 1, "x"]]
    for rule, label in (("first", "y"), ("join", "x+y")):
        assert graphs_in(lode, text, "--parallel-edges", rule)[0]["edges"] == [[0, 1, label]]


def test_invalid_molecules_are_refused_or_counted(lode):
    text = "CCO a\nC(C)(C)(C)(C)C b\nc1ccccc1 c\nCC( d\nCCN e\n"
    error = lode("info", "-", text=text, status=1).stderr
    assert ":2:" in error and "--skip-invalid" in error
    assert "skipped 2 invalid records" in lode("info", "-", "--skip-invalid", text=text).stderr
    graphs = graphs_in(lode, text, "--skip-invalid")
    assert [graph["id"] for graph in graphs] == ["a", "c", "e"]
    assert {edge[2] for edge in graphs[1]["edges"]} == {"aromatic"}


@pytest.mark.parametrize(
    "text, cause",
    [
        ("%%MatrixMarket matrix coordinate pattern general\n{0} {0} 1\n1 2\n", "limit"),
        ("%%MatrixMarket matrix coordinate pattern general\n{0} {0} {0}\n1 2\n", "cut off"),
        ("#g\n{0}\nC\nO\n", "cut off"),
        ("{0} 2\n2 3\n1\n1\n", "cut off"),
        ("t {0} {0}\nv 0 A 0\n", "cut off"),
        ("<graphml>" + "<a>" * 5000 + "</a>" * 5000 + "</graphml>", "nested"),
        ("*Vertices {0}\n*Edges\n1 2\n", "limit"),
        ("p edge {0} {0}\ne 1 2\n", "limit"),
        (">>sparse6<<:~~A?????\n", "limit"),
        ('{{"nodes":' + "[" * 5000, "nested"),
        ("graph [ " + "a [ " * 5000, "cut off"),
        ("@prefix : <x:> .\n:a :b " + "[ :b " * 50000, "nested"),
        ("@prefix : <x:> .\n:a :b " + "( " * 50000, "nested"),
        ("digraph {{ a -> b }}\n", "DOT"),
    ],
    ids=range(14),
)
def test_refuses_what_is_past_a_limit(lode, text, cause):
    assert cause in lode("info", "-", text=text.format(4_000_000_000), status=1).stderr
