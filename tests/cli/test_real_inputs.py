"""Files shaped like users' own: each is read right, or draws a warning that names the way out."""

import json
import random
from pathlib import Path

import pytest

INPUTS = Path(__file__).resolve().parents[1] / "data/inputs"


class Read:
    def __init__(self, lode, source, *options, status=0):
        path, text = (source, "") if isinstance(source, Path) else ("-", source)
        run = lode("convert", path, "--format", "jsonl", *options, text=text, status=status)
        self.messages = run.stderr
        self.warnings = "".join(x for x in run.stderr.splitlines() if x.startswith("lode: warning"))
        self.graphs = [json.loads(line) for line in run.stdout.splitlines()]
        vertices = [label for graph in self.graphs for label in graph["vertices"]]
        edges = [edge[2] for graph in self.graphs for edge in graph["edges"]]
        self.vertex_labels, self.edge_labels = set(vertices), set(edges)
        self.sizes = (len(self.graphs), len(vertices), len(edges))


def check(read, sizes, vertex_labels, edge_labels, warning):
    assert read.sizes == sizes
    assert read.vertex_labels == set(vertex_labels.split())
    assert read.edge_labels == set(edge_labels.split())
    assert warning in read.warnings if warning else not read.warnings


# A file and its options; its graphs, vertices and edges; its labels; a word of its warning.
FILES = [
    ("TINY.zip", (2, 5, 3), "0 1 2", "0", ""),
    ("biogrid_like.tab3.txt", (1, 3, 3), "0", "0", ""),
    ("chembl_no_smiles.csv", (2, 6, 4), "C O Cl", "single", "skipped 1"),
    ("cx_first.smi", (3, 15, 12), "C N O", "single double", ""),
    ("cx_late.smi", (7, 24, 17), "C N O F Cl Pt", "single other", ""),
    ("cytoscape_keys.graphml", (1, 4, 3), "0", "pp pd", ""),
    ("dimacs.col", (1, 4, 3), "0", "0", ""),
    ("edges.txt.xz", (1, 4, 3), "0", "0", ""),
    ("facts.nt --directed", (1, 3, 2), "0", "http://x.test/knows http://x.test/cites", ""),
    ("hash_parted.txt", (2, 5, 3), "1 2", "0 1", ""),
    ("key_without_name.graphml", (1, 2, 1), "C O", "0", ""),
    ("last_letter.txt --encoding windows-1258", (1, 4, 3), "0", "0", ""),
    ("level1.txt.bz2", (1, 4, 3), "0", "0", ""),
    ("lone_and_many.sif", (1, 6, 5), "0", "pp pd", ""),
    ("matrix3.csv", (1, 3, 2), "0", "0", ""),
    ("matrix5.csv", (1, 5, 5), "0", "0", ""),
    ("names_like_sdf.txt", (1, 4, 3), "0", "0", ""),
    ("node_link.json", (1, 4, 4), "0", "0", ""),
    ("nx_dict.edgelist", (1, 4, 3), "0", "binds blocks", ""),
    ("ogb_raw", (3, 8, 6), "0", "0", ""),
    ("ogb_raw/edge.csv.gz", (1, 3, 3), "0", "0", "give its folder"),
    ("one_bait.tsv", (1, 5, 4), "0", "0", "--input-format smiles"),
    ("one_bait.tsv --input-format edges", (1, 5, 4), "0", "0", ""),
    ("one_percent.mtx", (1, 5, 4), "0", "0", ""),
    ("one_percent_values.mtx", (1, 6, 3), "0", "1", ""),
    ("out.timed", (1, 4, 4), "0", "0", "--directed"),
    ("out.visits", (1, 7, 7), "left right", "0", ""),
    ("own_header.csv", (1, 7, 7), "0", "0", "--header yes"),
    ("own_header.csv --header yes", (1, 5, 6), "0", "0", ""),
    ("padded.txt.gz", (1, 4, 3), "0", "0", ""),
    ("r_write_csv.csv", (1, 4, 4), "0", "0", ""),
    ("r_write_table.txt", (1, 5, 5), "0", "0", ""),
    ("sizes_first.in", (1, 7, 7), "0", "0", "--header yes"),
    ("skew.mtx --directed", (1, 2, 2), "0", "5 -5", ""),
    ("small.gexf", (1, 4, 4), "0", "0", ""),
    ("small.gml", (1, 4, 4), "0", "0", ""),
    ("small.gml --vertex-attribute label", (1, 4, 4), "p q r s", "0", ""),
    ("split_text.graphml", (1, 2, 1), "abcd abef", "0", ""),
    ("three.g6", (3, 13, 14), "0", "0", ""),
    ("titled.net", (1, 4, 4), "0", "0", ""),
    ("two_keys_one_name.graphml", (1, 5, 4), "C N O 7", "0", ""),
    ("two_relations.sif", (1, 4, 5), "0", "pp pd", ""),
    ("user_tags.csv", (1, 4, 3), "0", "0", ""),
    ("weighted.sif", (1, 5, 5), "0", "0.52 -1.25 0.75 -0.31 0.9", ""),
    ("yed_labels.graphml", (1, 5, 4), "Pump Valve Tank", "0", ""),
]


@pytest.mark.parametrize("case", FILES, ids=lambda case: case[0])
def test_files(lode, case):
    name, *options = case[0].split()
    check(Read(lode, INPUTS / name, *options), *case[1:])


def graphml(keys, body):
    return f'<graphml>{keys}<graph edgedefault="undirected">{body}</graph></graphml>'


TWO_CASES = graphml(
    '<key id="a" for="node" attr.name="Label"/><key id="b" for="node" attr.name="label"/>',
    '<node id="n"><data key="a">X</data><data key="b">x</data></node>'
    '<edge source="n" target="m"/><node id="m"><data key="a">Y</data><data key="b">y</data></node>',
)
UNUSED_KEYS = graphml(
    '<key id="label" for="node" attr.name="label"/><key id="e" for="edge" attr.name="Edge Label"/>',
    '<node id="n"/><node id="m"/><edge source="n" target="m"/>',
)
RECTANGLE = "%%MatrixMarket matrix coordinate pattern general\n2 3 3\n1 1\n2 1\n2 3\n"
TURTLE = '@prefix : <x:> .\n:a a :P, :Q ; :r :b ; :name "A" .\n:b a :P ; :s :a .\n'
PROJECT = (
    '*Network n\n*Vertices 3\n*Arcs :1 "likes"\n1 2\n*Edgeslist :2 "knows"\n3 1 2\n'
    "*Partition team\n*Vertices 3\n7\n7\n8\n*Vector age\n*Vertices 3\n1.5\n2\n3\n"
)
D3 = '{"nodes":[{"name":"a","type":"x"},{"name":"b","type":"y"}],"links":[{"source":1,"target":0}]}'
CYTOSCAPE = (
    '{"elements":{"nodes":[{"data":{"id":"a"}},{"data":{"id":"b"}}],\n'
    '"edges":[{"data":{"source":"a","target":"b","interaction":"pp"}}]}}'
)
ELEMENTS = '[{"data":{"id":"a"}},{"data":{"source":"a","target":"b"}},{"data":{"id":"b"}}]'
MIXED = (
    '{"options":{"type":"mixed"},"nodes":[{"key":"a"},{"key":"b"}],'
    '"edges":[{"source":"a","target":"b"}]}'
)
TWICE_LABELLED = "graph [ %s edge [ source 0 target 1 ] ]" % "".join(
    f'node [ id {i} label "n{i}" label "n{i}" ] ' for i in range(3)
)
CAPITALS = "GRAPH [ DIRECTED true NODE [ ID 0 ] NODE [ ID 1 ] EDGE [ SOURCE 0 TARGET 1 ] ]"
PATHWAYS = "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\nga\tpp\tgb\n"
SAVETXT = "".join(
    " ".join(f"{float(a + b in (1, 3, 5)):.18e}" for b in range(3)) + "\n" for a in range(3)
)
LONG_IDS_AND_TIMES = "".join(f"{10**9 + i} {10**9} {14 * 10**8 + i}\n" for i in range(4))


def contacts(start):
    return "".join(f"{start + i // 2} {i} {(i + 1) % 20}\n" for i in range(20))


# The same for texts, which have no name to go by.
TEXTS = [
    (",0,1\n0,5,6\n1,6,7\n2,7,5\n", "", (1, 3, 3), "0", "0", ""),
    ("1,ash,elm\n2,elm,fir\n3,fir,ash\n", "", (1, 3, 3), "0", "0", ""),
    ("e7 ash elm\ne9 elm fir\ne4 fir ash\n", "", (1, 3, 3), "0", "0", ""),
    ("0,5,6\n1,6,7\n2,7,5\n", "", (1, 6, 3), "0", "5 6 7", "--columns from=2,to=3"),
    ("id,a,b\n0,5,6\n1,6,7\n2,7,5\n", "--columns from=a,to=b", (1, 3, 3), "0", "0", ""),
    ("from,to\n1,2,0.5\n2,3,0.1\n", "", (1, 3, 2), "0", "0", ""),
    ("ga 0.5 gb\ngb 1 gc\n", "", (1, 3, 2), "0", "0", ""),
    ("ga 1 gb\ngb -1 gc\n", "", (1, 3, 2), "0", "1 -1", ""),
    ("ga pp gb gc\ngd\ngb pp gc\n", "", (1, 4, 3), "0", "pp", ""),
    (
        "00260881\t_part\t00260622\n01332730\t_kind\t03122748\n",
        "",
        (1, 4, 2),
        "0",
        "_part _kind",
        "",
    ),
    ("5 123456789 1\n6 234567890 1\n5 234567890 2\n", "", (1, 4, 3), "0", "1 2", ""),
    ("ada knows bo\n", "", (1, 2, 1), "0", "bo", "--columns from=1,to=3,label=2"),
    ("user,film\n1,1\n1,2\n2,1\n", "", (1, 2, 1), "0", "0", "--two-mode"),
    ("user,film\n1,1\n1,2\n2,1\n", "--two-mode", (1, 4, 3), "left right", "0", ""),
    ("id_1,id_2\n1,2\n2,3\n", "", (1, 3, 2), "0", "0", ""),
    ("a a\na b\n", "--two-mode", (1, 3, 2), "left right", "0", ""),
    (RECTANGLE, "--two-mode", (1, 5, 3), "left right", "0", ""),
    (",x,y,z\na,1,0,1\nb,0,1,1\n", "--two-mode", (1, 5, 4), "left right", "0", ""),
    ("0 1 1\n1 0 0\n1 0 0\n", "", (1, 3, 2), "0", "0", "--input-format edges"),
    ("0 1 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n", "", (1, 4, 4), "0", "0", "--directed"),
    ("0,1,2,3\n0,1,1,0\n1,0,0,0\n1,0,0,1\n0,0,1,0\n", "", (1, 4, 3), "0", "0", ""),
    ('"b" "a" "c"\n"a" 1 0 0\n"b" 0 1 2\n"c" 2 0 0\n', "", (1, 3, 2), "0", "0", ""),
    ("0,1\n1,2\n0,1\n1,2\n2,0\n0,1\n", "", (1, 3, 3), "0", "0", "OGB"),
    ("a,b\nb,NA\nc,NA\n", "", (1, 4, 3), "0", "0", "missing value"),
    ("Source,Target,Type\na,b,Directed\n", "", (1, 2, 1), "0", "0", "--directed"),
    ("Source,Target,Type,Kind\na,b,Undirected,x\n", "", (1, 2, 1), "0", "x", ""),
    ("a,b,{'w': 1, 'type': 'x, y'}\nb,c,{}\n", "--edge-attribute w", (1, 3, 2), "0", "0 1", ""),
    ("% sym positive\n1 2\n2 3 5\n3 1 5 1100000000\n", "", (1, 3, 3), "0", "0", ""),
    ("CC\nCO\n", "", (2, 4, 2), "C O", "single", "--input-format graph6"),
    ("[H]Cl(=O)=O\n", "", (1, 3, 2), "Cl O", "single", ""),
    ("smiles,name\nCC(N)O |o1:1,3|,a\n", "", (1, 4, 3), "C N O", "single", ""),
    ("#\nv 0 A\nv 1 A\n#\ne 0 1 x\n", "", (1, 2, 1), "A", "x", ""),
    ("v 0 A\nv 1 A\ne 0 1 x\n#\nv 2 A\n", "", (1, 3, 1), "A", "x", "the start of a graph"),
    (TWO_CASES, "", (1, 2, 1), "x y", "0", "--vertex-attribute 'Label'"),
    (TWO_CASES, "--vertex-attribute Label", (1, 2, 1), "X Y", "0", ""),
    (UNUSED_KEYS, "", (1, 2, 1), "0", "0", ""),
    (TURTLE, "--directed", (1, 2, 2), "x:P x:P+x:Q", "x:r x:s", ""),
    (PROJECT, "--directed", (1, 3, 5), "7 8", "likes knows", ""),
    ("*Vertices 3 1\n*Matrix\n1 1\n", "", (1, 3, 2), "left right", "0", ""),
    (D3, "", (1, 2, 1), "x y", "0", ""),
    (CYTOSCAPE, "", (1, 2, 1), "0", "pp", ""),
    ("&DI?AO?\n", "--directed", (1, 5, 4), "0", "0", ""),
    (ELEMENTS, "", (1, 2, 1), "0", "0", ""),
    ('{"elements":%s}' % ELEMENTS, "", (1, 2, 1), "0", "0", ""),
    (MIXED, "", (1, 2, 1), "0", "0", "--directed"),
    (TWICE_LABELLED, "", (1, 3, 1), "0", "0", ""),
    (CAPITALS, "", (1, 2, 1), "0", "0", "--directed"),
    (PATHWAYS, "--input-format sif", (1, 2, 1), "0", "pp", ""),
    ("node1 pp node2\n", "--input-format sif", (1, 2, 1), "0", "pp", ""),
    (SAVETXT, "", (1, 3, 2), "0", "0", "--input-format edges"),
    (",a,b\na,False,True\nb,True,False\n", "", (1, 2, 1), "0", "0", ""),
    ('"","a","NA"\n"a",NA,1\n"NA",1,NA\n', "", (1, 2, 1), "0", "0", ""),
    (",x,y\na,1,0\nb,0,1\nc,1,1\n", "--two-mode", (1, 5, 4), "left right", "0", ""),
    (contacts(1400000000), "", (1, 20, 20), "0", "0", ""),
    (contacts(140), "--ignore-edge-labels", (1, 30, 20), "0", "0", "--columns from=2,to=3"),
    ("protein1,protein2,source\na,b,x\nb,c,y\nc,a,x\n", "", (1, 3, 3), "0", "0", ""),
    ("drug,target,source\na,b,x\nc,d,x\n", "", (1, 3, 2), "0", "0", "--columns from=1,to=2"),
    ("source,target,from,to\na,b,1,2\na,c,1,2\n", "", (1, 2, 1), "0", "0", "from=1,to=2"),
    ("from,destination,start,end\na,b,1,2\na,c,1,2\n", "", (1, 3, 2), "0", "0", ""),
    ("child,parent\n1,0\n2,0\n", "", (1, 3, 2), "0", "0", ""),
    ("(0, 1)\n(1, 2)\n", "", (1, 4, 2), "0", "0", "brackets"),
    ("% sym signed\n1 2 1\n2 3 -1\n", "", (1, 3, 2), "0", "1 -1", ""),
    ("% sym\n1 2 a\n2 3 b\n", "", (1, 3, 2), "0", "a b", ""),
    (LONG_IDS_AND_TIMES, "", (1, 4, 3), "0", "0", ""),
    ("p sp 3 5\na 1 2 7\n", "--directed", (1, 3, 1), "0", "0", "cut off"),
]


@pytest.mark.parametrize("case", TEXTS, ids=range(len(TEXTS)))
def test_texts(lode, case):
    check(Read(lode, case[0], *case[1].split()), *case[2:])


@pytest.mark.parametrize(
    "source, cause",
    [
        (INPUTS / "brace_alone.dot", "DOT"),
        (INPUTS / "ethanol.mol2", "MOL2"),
        (INPUTS / "invisible_character.csv", "csv:2: 'CCO"),
        ("smiles\nCC\u00a0O\n", "U+00A0"),
        ("/* a\nb */\nstrict graph {\na -- b\n}\n", "DOT"),
        ("1 first\n2 second\n#\n1 2\n", "TGF"),
        ("nodedef>name VARCHAR\na\nedgedef>node1,node2\n", "GDF"),
        ("<!DOCTYPE html>\n<html><body>Not found</body></html>\n", "HTML"),
        ('<?xml version="1.0"?>\n<rdf:RDF></rdf:RDF>\n', "RDF/XML"),
        ("version https://git-lfs.github.com/spec/v1\nsize 12\n", "Git LFS"),
        (RECTANGLE, "--two-mode"),
        (",x,y,z\na,1,0,1\nb,0,1,1\n", "--two-mode"),
        ("<x:a> <x:b> <x:c> .\n<x:a> <x:b> .\n", "input:2:"),
        ("@prefix : <x:> .\n\n:a y:b :c .\n", "input:3:"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]\n", "input:3:"),
        ('{"nodes": [],\n"links": [}\n', "input:2:"),
        ("*Vertices 2\n*Edges\n1 3\n", "input:3:"),
    ],
    ids=range(17),
)
def test_refusals_name_the_cause(lode, source, cause):
    assert cause in Read(lode, source, status=1).messages


@pytest.mark.parametrize(
    "name, text, cause",
    [
        ("dialect.d6", "+A|B|C\n", "digraph6"),
        ("weighted.lgl", "# a\nb 1.5\nc 2.5\n# b\nc 0.5\n", "LGL"),
        ("no_sizes", RECTANGLE.replace("2 3 3", "%2 3 3"), "--input-format edges"),
    ],
    ids=range(3),
)
def test_other_formats_are_not_taken_for_tables(lode, name, text, cause):
    (lode.folder / name).write_text(text)
    assert cause in Read(lode, lode.folder / name, status=1).messages


def test_skipping_is_advised_only_where_the_format_is_certain(lode):
    assert "--skip-invalid" in Read(lode, "from,to\na,b\nc\n", status=1).messages
    prose = "one two\nthree\nfour five six seven\neight\nnine ten\nmore\n"
    assert "--skip-invalid" not in Read(lode, prose, status=1).messages
    assert "only guessed" in Read(lode, prose, "--skip-invalid", status=1).messages


def test_molecules_are_named_by_complete_ids(lode):
    ids = [graph["id"] for graph in Read(lode, INPUTS / "chembl_ids.csv").graphs]
    assert ids == ["CHEMBL9000001", "CHEMBL9000002", "CHEMBL9000003"]
    assert [graph["id"] for graph in Read(lode, INPUTS / "cx_first.smi").graphs] == [
        "m1",
        "m2",
        "m3",
    ]


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_blank_is_no_class_and_a_number_has_one_spelling(lode, ranks):
    (lode.folder / "in.csv").write_text((INPUTS / "blank_class.csv").read_text() + "CC,1.0\n")
    job = ["mine", "in.csv", "-s", 6, "--format", "jsonl", "--distribute", "data"]
    pattern = json.loads((lode.on(ranks) if ranks > 1 else lode)(*job).stdout)
    assert pattern["class_support"] == {"1": 3, "0": 2} and pattern["support"] == 6


def test_a_column_of_the_vertex_table_is_chosen_by_name(lode):
    table = ["--vertex-labels", INPUTS / "node_table.csv"]
    read = Read(lode, INPUTS / "links.csv", *table, "--vertex-attribute", "kind.name")
    check(read, (1, 4, 3), "Paper Radio", "0", "")
    assert "--vertex-attribute" in Read(lode, INPUTS / "links.csv", *table, status=1).messages
    (lode.folder / "own.csv").write_text("gene,family\ns1,a\ns2,a\ns3,b\ns4,b\n")
    assert "a header" in Read(lode, INPUTS / "links.csv", "--vertex-labels", "own.csv").warnings


@pytest.mark.parametrize("suffix", ["gml", "gexf", "graphml", "net", "json", "g6", "s6", "csv"])
def test_what_networkx_writes(lode, suffix):
    nx = pytest.importorskip("networkx")
    writers = {
        "net": nx.write_pajek,
        "json": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph))),
        "g6": nx.write_graph6,
        "s6": nx.write_sparse6,
        "csv": lambda graph, path: path.write_text(
            "".join(",".join(str(int(graph.has_edge(a, b))) for b in graph) + "\n" for a in graph)
        ),
    }
    for size in 4, 8, 16, 63, 200:
        graph = nx.gnm_random_graph(size, 2 * size - 4, seed=size)
        for vertex in graph:
            graph.nodes[vertex]["kind"] = random.Random(vertex).choice(["a & b", 'é "c"'])
        path = lode.folder / "saved"
        (writers.get(suffix) or getattr(nx, f"write_{suffix}"))(graph, path)
        (found,) = Read(lode, path).graphs
        assert {(a, b) for a, b, _ in found["edges"]} == {tuple(sorted(e)) for e in graph.edges}
        if suffix in ("gml", "gexf", "graphml", "json"):
            assert found["vertices"] == [graph.nodes[vertex]["kind"] for vertex in graph]
