import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest
from networkx.algorithms.isomorphism import GraphMatcher

import lode

pytestmark = pytest.mark.filterwarnings("error::lode.LodeWarning")
RELEASED = Path(__file__).resolve().parents[1] / "data/released"


def by_smarts(records):
    return {r["smarts"]: {k: v for k, v in r.items() if k != "id"} for r in records}


@pytest.mark.parametrize(
    "options",
    [
        {"support": "10%", "closed": True, "occurrences": True, "embeddings": 2},
        {"top": 7, "by": "p-value", "focus": "protic", "whole_rings": True},
        {"significant": 0.2, "atom_labels": "element,aromatic"},
        {"support": 2, "containing": "CO", "shape": "paths", "min_edges": 0},
    ],
)
def test_saved_patterns_are_those_of_the_program(program, solvents, options):
    flags = [
        f"--{name.replace('_', '-')}" + ("" if v is True else f"={v}")
        for name, v in options.items()
    ]
    expected = by_smarts(program("mine", solvents, *flags, "--format", "jsonl"))
    patterns = lode.mine(solvents, **options)
    patterns.save("out.jsonl")
    saved = by_smarts(map(json.loads, open("out.jsonl")))
    assert saved.keys() == expected.keys() != set()
    for smarts, record in saved.items():
        rounded = {k: pytest.approx(v) if isinstance(v, float) else v for k, v in record.items()}
        assert expected[smarts] == rounded
    patterns.save("out.jsonl.gz")
    for own, loaded in zip(patterns, lode.load("out.jsonl.gz"), strict=True):
        for name in ("vertices", "edges", "graphs", "embeddings", "class_support", "log10_p"):
            assert getattr(own, name) == getattr(loaded, name)
    assert lode.mine_to_file(solvents, "own.jsonl", **options) == len(patterns)
    assert by_smarts(map(json.loads, open("own.jsonl"))) == expected


def test_results_are_sliced_filtered_and_pickled(solvents):
    patterns = lode.mine(lode.read(solvents), 2, occurrences=True, embeddings=1, threads=3)
    items = list(patterns)
    assert list(patterns[3:20:2]) == items[3:20:2] and patterns[-1] == items[-1]
    assert list(patterns[[4, 1]]) == [items[4], items[1]]
    table = patterns.to_pandas()
    common = [p for p in items if p.support >= 5]
    assert list(patterns[table["support"] >= 5]) == list(patterns.filter(support=5)) == common
    assert list(patterns.filter(lambda p: "O" in p.vertices, max_edges=1)) == [
        p for p in items if "O" in p.vertices and len(p.edges) == 1
    ]
    assert patterns.sorted(lambda p: p.support, reverse=True)[0].support == table["support"].max()
    assert list(pickle.loads(pickle.dumps(patterns[::-3]))) == items[::-3]
    assert sorted(map(repr, lode.iter_mine(solvents, 2))) == sorted(map(repr, items))


def test_a_released_pickle_opens():
    patterns = pickle.loads((RELEASED / "python-1/patterns.pickle").read_bytes())
    assert [(p.smarts, p.graphs, p.class_support) for p in patterns] == [
        ("[#8]-[#6]", ("a", "c"), {1: 2, 0: 0})
    ]
    assert patterns[0].p_value == pytest.approx(1 / 3) and patterns[0].embeddings[1] == (
        "c",
        (2, 1),
    )
    assert lode.match(patterns, ["OC", "CC"]).toarray().tolist() == [[1], [0]]


def test_matching_and_counting_agree_with_networkx():
    graphs = [networkx.gnm_random_graph(7, 10, seed) for seed in range(6)]
    for graph in graphs:
        networkx.set_node_attributes(graph, {v: v % 2 for v in graph}, "parity")
    patterns = lode.mine(graphs, 3, max_edges=4, vertex_attribute="parity")

    def maps(graph, name, pattern):
        matcher = GraphMatcher(graph, pattern, lambda a, b: a[name] == b["label"])
        return sum(1 for _ in matcher.subgraph_monomorphisms_iter())

    shapes = [pattern.to_networkx() for pattern in patterns]
    copies = [[maps(g, "parity", s) // maps(s, "label", s) for s in shapes] for g in graphs]
    assert lode.match(patterns, graphs, counts=True).toarray().tolist() == copies
    assert lode.match(patterns, graphs).sum(axis=0).tolist() == [[p.support for p in patterns]]
    assert [c.estimate for c in lode.count(graphs[0], patterns)] == copies[0]
    assert lode.count(graphs[0], patterns[2], vertex_attribute="parity").estimate == copies[0][2]
    assert [len(found) for found in lode.find(patterns, graphs)] == [p.support for p in patterns]


def test_counts_by_vertex_have_the_users_ids():
    graph = networkx.les_miserables_graph()
    result = lode.count(graph, "cycle:3", per_vertex=True)
    assert result.exact and result.per_vertex == networkx.triangles(graph)
    sampled = lode.count(graph, "path:5", error="2%", method="sampling")
    truth = lode.count(graph, "path:5", method="exact").estimate
    assert abs(sampled.estimate - truth) < 4 * sampled.standard_error < 0.05 * truth
    assert len(lode.count(graph, all_trees=5)) == 3


def test_reports_and_drawings_keep_text_as_text(smiles, classes):
    hits = lode.mine(smiles, classes=classes, top=5, by="p-value")
    assert lode.report(hits, "hits.html", smiles) == len(hits)
    assert '"log10p"' in Path("hits.html").read_text()
    assert hits._repr_html_().count("<svg") == len(hits)
    graph = networkx.DiGraph([("a", "b", {"label": "</svg>&"})])
    (pattern,) = lode.mine(graph, 1, vertex_labels={"a": "<b>", "b": '"'})
    texts = {element.text for element in ElementTree.fromstring(pattern._repr_svg_()).iter()}
    assert {"</svg>&", "<b>", '"'} <= texts
