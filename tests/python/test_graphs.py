import types

import igraph
import networkx
import numpy
import pandas
import pytest
from rdkit import Chem

import lode
from lode import _molecules

pytestmark = pytest.mark.filterwarnings("error::lode.LodeWarning")


def shapes(patterns):
    return [(p.vertices, p.edges, p.support) for p in patterns.sorted()]


def test_every_kind_of_network_gives_the_same():
    graph = networkx.karate_club_graph()
    clubs = dict(graph.nodes(data="club"))
    job = {"support": 8, "max_edges": 3}
    expected = shapes(lode.mine(graph, **job))
    assert len(expected) >= 10 and {v for p in expected for v in p[0]} == {"Mr. Hi", "Officer"}
    assert shapes(lode.mine(igraph.Graph.from_networkx(graph), **job)) == expected
    matrix = networkx.to_scipy_sparse_array(graph)
    assert shapes(lode.mine(matrix, vertex_labels=clubs.values(), **job)) == expected
    table = networkx.to_pandas_edgelist(graph)
    assert shapes(lode.mine(table, vertex_labels=pandas.Series(clubs), **job)) == expected
    networkx.write_graphml(graph, "karate.graphml")
    from_file = lode.mine("karate.graphml", ignore_edge_labels=True, **job)
    assert [(p.vertices, p.support) for p in from_file.sorted()] == [(p[0], p[2]) for p in expected]


def test_labels_and_ids_come_back_as_they_were_given():
    graph = networkx.MultiDiGraph()
    graph.add_node(("a", 1), type=0)
    graph.add_node(frozenset("b"), type=(1, "x"))
    graph.add_edges_from((("a", 1), frozenset("b"), {"label": label}) for label in (2.5, "="))
    with pytest.warns(lode.LodeWarning, match="fractions"):
        found = lode.mine({"first": graph}, 1, min_edges=2, occurrences=True, embeddings=1)
    (pattern,) = found
    ((graph_id, images),) = pattern.embeddings
    assert (pattern.graphs, pattern.occurrences, graph_id) == (("first",), (0,), "first")
    assert dict(zip(images, pattern.vertices)) == dict(graph.nodes(data="type"))
    assert {(images[a], label) for a, _, label in pattern.edges} == {
        (("a", 1), 2.5),
        (("a", 1), "="),
    }
    assert networkx.is_isomorphic(pattern.to_networkx(), graph)
    assert pattern.to_igraph().ecount() == pattern.to_scipy().sum() == 2


def test_a_label_of_zero_is_a_label():
    graph = networkx.path_graph(4)
    networkx.set_node_attributes(graph, dict(enumerate([0, 0, 1, 1])), "label")
    template = graph.subgraph([0, 1])
    assert lode.count(graph, template).estimate == 1
    assert lode.count(graph, networkx.path_graph(2)).estimate == 3


def test_geometric_data_is_taken_by_its_attributes():
    def data(target):
        edges = numpy.array([[0, 1, 1, 2], [1, 0, 2, 1]])
        x = numpy.eye(3)[[2, 0, target]]
        return types.SimpleNamespace(edge_index=edges, x=x, num_nodes=3, y=numpy.array([target]))

    (pattern,) = lode.mine([data(0), data(1), data(1)], 3)
    assert sorted(pattern.vertices) == [0, 2] and pattern.class_support == {0: 1, 1: 2}


def variants_of(smiles):
    kekulised, flagged = Chem.MolFromSmiles(smiles), Chem.MolFromSmiles(smiles)
    Chem.Kekulize(kekulised, clearAromaticFlags=True)
    Chem.Kekulize(flagged)
    mapped = Chem.MolFromSmiles(smiles)
    mapped.GetAtomWithIdx(0).SetAtomMapNum(7)
    raw = Chem.MolFromSmiles(Chem.MolToSmiles(kekulised), sanitize=False)
    whole = Chem.MolFromSmiles(smiles)
    return whole, Chem.AddHs(whole), kekulised, flagged, mapped, raw


@pytest.mark.parametrize("decodes", [True, False])
def test_a_molecule_gives_the_same_as_its_smiles(smiles, monkeypatch, decodes):
    assert _molecules.can_decode_pickles()
    smiles += ["C/C=C/[C@H]([O-])c1cc[nH+]cc1", "*C(=O)[13CH3]", "[Cu+2]<-N", "C" * 300]
    job = {"support": 1, "max_edges": 4, "atom_labels": "element,charge,aromatic"}
    expected = list(lode.mine(smiles, occurrences=True, sorted=True, **job))
    monkeypatch.setattr(_molecules, "can_decode_pickles", lambda: decodes)
    for molecules in zip(*map(variants_of, smiles)):
        assert list(lode.mine(molecules, occurrences=True, sorted=True, **job)) == expected
    monkeypatch.setattr(lode._core, "rdkit_version", "")
    assert not _molecules.parses_smiles_itself()
    assert list(lode.mine(smiles, occurrences=True, sorted=True, **job)) == expected


def test_embeddings_are_the_indices_of_atoms():
    molecule = Chem.MolFromSmiles("[2H]C([2H])=O")
    (pattern,) = lode.mine([molecule], 1, embeddings=1)
    assert pattern.embeddings[0].vertices == molecule.GetSubstructMatch(pattern.to_rdkit())


@pytest.mark.parametrize("bad", ["C(", "CC\u200bO", "", None])
def test_a_bad_molecule_is_named_or_keeps_its_row(bad):
    column = pandas.Series(["CO", bad, "CCO"], index=["x", "y", "z"])
    with pytest.raises(lode.InputError, match="graph y: .*skip_invalid"):
        lode.mine(column, 1)
    with pytest.warns(lode.LodeWarning, match="skipped 1"):
        found = lode.mine(column, "100%", classes=[1, 0, 0], skip_invalid=True, occurrences=True)
        assert lode.match(found, column, skip_invalid=True).toarray().tolist() == [[1], [0], [1]]
    assert (found[0].graphs, found[0].occurrences) == (("x", "z"), (0, 2))
    assert found[0].class_support == {1: 1, 0: 1}


@pytest.mark.parametrize(
    "graphs, options, error, cause",
    [
        ([networkx.Graph(), 7], {}, lode.InputError, "graph 1 is a int"),
        ([networkx.DiGraph(), networkx.Graph()], {}, lode.InputError, "graph 1 is undirected"),
        (networkx.path_graph(3), {"vertex_attribute": "x"}, lode.UsageError, "vertex_attribute"),
        (networkx.path_graph(2), {"vertex_labels": [1, "1"]}, lode.InputError, "one text"),
        (["CC"], {"classes": [1, 2]}, lode.UsageError, "classes: there are 2 for 1"),
        (["CC"], {"max_edge": 2}, TypeError, "'max_edge'"),
        (["CC"], {"max_edges": -2}, TypeError, "max_edges: -2"),
        (["CC"], {"shape": "round"}, lode.UsageError, "shape: 'round'"),
        (["CC"], {"min_edges": 3, "max_edges": 2}, ValueError, "min_edges=3 exceeds max_edges=2"),
        (["CC", "CO"], {"classes": "ab", "focus": "c"}, lode.UsageError, "'a' .1 graph., 'b'"),
        ("absent.txt", {}, lode.InputError, "absent.txt"),
        (7, {}, TypeError, "no graph"),
    ],
)
def test_errors_name_the_graph_and_the_keyword(graphs, options, error, cause):
    with pytest.raises(error, match=cause):
        lode.mine(graphs, 1, **options)
