"""Takes the graphs of other libraries by their attributes, and so imports none of them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Callable, Sequence

from ._errors import InputError, UsageError, warn
from ._labels import is_missing

LABEL_NAMES = ("label", "type", "element", "relation", "kind")
END_NAMES = (("source", "target"), ("from", "to"), ("src", "dst"), ("head", "tail"), ("u", "v"))
Columns = dict[Any, Callable[[], list[Any]]]


@dataclass
class PlainGraph:
    """Its attributes are made only when they are needed, with None where one is missing."""

    ids: Sequence[Any]
    sources: list[int]
    targets: list[int]
    vertex_columns: Columns = field(default_factory=dict)
    edge_columns: Columns = field(default_factory=dict)
    directed: bool | None = None
    graph_class: Any = None


def columns_of(records: list[dict[Any, Any]]) -> Columns:
    def column(name: Any) -> Callable[[], list[Any]]:
        return lambda: [record.get(name) for record in records]

    return {name: column(name) for name in set().union(*records)}


def from_networkx(graph: Any) -> PlainGraph:
    place = {vertex: i for i, vertex in enumerate(graph)}
    edges = list(graph.edges(data=True))
    return PlainGraph(
        list(place),
        [place[edge[0]] for edge in edges],
        [place[edge[1]] for edge in edges],
        columns_of([data for _, data in graph.nodes(data=True)]),
        columns_of([edge[2] for edge in edges]),
        graph.is_directed(),
        graph.graph.get("class"),
    )


def from_igraph(graph: Any) -> PlainGraph:
    def columns(items: Any) -> Columns:
        return {name: items[name].copy for name in items.attributes()}

    edges = graph.get_edgelist()
    return PlainGraph(
        graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount()),
        [edge[0] for edge in edges],
        [edge[1] for edge in edges],
        columns(graph.vs),
        columns(graph.es),
        graph.is_directed(),
        graph["class"] if "class" in graph.attributes() else None,
    )


def from_sparse_matrix(matrix: Any, directed: bool | None) -> PlainGraph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the matrix has the shape {matrix.shape}; give a square one")
    summed = matrix.tocsr(copy=True)
    summed.sum_duplicates()
    summed.eliminate_zeros()
    entries = summed.tocoo()
    is_triangular = (entries.row <= entries.col).all() or (entries.row >= entries.col).all()
    if directed is None and not is_triangular and (summed != summed.T).nnz > 0:
        warn("the matrix is not symmetric, and is taken as undirected; give directed=True or False")
    ends = entries.row.tolist(), entries.col.tolist()
    return PlainGraph(range(matrix.shape[0]), *ends, {}, {"value": entries.data.tolist})


def from_edge_table(table: Any, columns: Any) -> PlainGraph:
    names = {str(name).lower(): name for name in table.columns}
    known = [(names[a], names[b]) for a, b in END_NAMES if a in names and b in names]
    ends = columns.split(",") if isinstance(columns, str) else columns
    if ends is None:
        ends = known[0] if known else list(table.columns[:2])
        if not known and len(table.columns) > 2:
            warn(f"the columns {ends} are taken as the ends of the edges; give columns=(from, to)")
    if len(ends) != 2 or any(name not in table.columns for name in ends):
        raise UsageError(f"columns: give the two ends of the edges, of {list(table.columns)}")
    place: dict[Any, int] = {}
    pairs = []
    for row, *pair in zip(table.index, *(table[name].tolist() for name in ends)):
        if is_missing(pair[0]) or is_missing(pair[1]):
            raise InputError(f"the edge in row {row!r} lacks an end; drop that row")
        pairs += [place.setdefault(pair[0], len(place)), place.setdefault(pair[1], len(place))]
    others = {name: table[name].tolist for name in table.columns if name not in ends}
    return PlainGraph(list(place), pairs[::2], pairs[1::2], {}, others)


def label_of_features(row: Any) -> Any:
    """A row of features is a label as it stands, and a one-hot row stands for its position."""
    if not isinstance(row, list):
        return row
    if len(row) == 1:
        return row[0]
    return row.index(1) if row.count(1) == 1 and row.count(0) == len(row) - 1 else tuple(row)


def from_geometric(data: Any) -> PlainGraph:
    """For the Data of PyTorch Geometric. An undirected edge is listed both ways there."""

    def columns(names: Sequence[str]) -> Columns:
        def column(tensor: Any) -> Callable[[], list[Any]]:
            return lambda: list(map(label_of_features, tensor.tolist()))

        found = {n: column(getattr(data, n)) for n in names if getattr(data, n, None) is not None}
        return {"label": next(iter(found.values())), **found} if found else {}

    sources, targets = data.edge_index.tolist()
    target: Any = getattr(data, "y", None)
    classes = target.reshape(-1).tolist() if hasattr(target, "reshape") else [target]
    return PlainGraph(
        range(data.num_nodes),
        sources,
        targets,
        columns(("node_type", "z", "x")),
        columns(("edge_type", "edge_attr")),
        graph_class=classes[0] if len(classes) == 1 else None,
    )


def as_plain_graph(item: Any, keywords: dict[str, Any]) -> PlainGraph | None:
    """None if the item is not one graph."""
    if isinstance(item, PlainGraph):
        return item
    if hasattr(item, "_as_plain_graph"):
        return as_plain_graph(item._as_plain_graph(), keywords)
    if hasattr(item, "columns") and hasattr(item, "iloc"):
        return from_edge_table(item, keywords.get("columns"))
    if hasattr(item, "adjacency") and hasattr(item, "nodes"):
        return from_networkx(item)
    if hasattr(item, "get_edgelist"):
        return from_igraph(item)
    if hasattr(item, "tocoo"):
        return from_sparse_matrix(item, keywords.get("directed"))
    # A dataset of PyTorch Geometric has the edges of all its graphs as an attribute too.
    if not hasattr(item, "indices") and hasattr(item, "edge_index"):
        return from_geometric(item)
    return None


def choose_attribute(kind: str, columns: list[Columns], wanted: Any, is_network: bool) -> Any:
    """As for files: one that is named like a label, or else the only one that is text."""
    names = sorted({name for some in columns for name in some}, key=str)
    if wanted is not None:
        if wanted not in names:
            raise UsageError(f"{kind}_attribute: no {kind} has {wanted!r}; give one of {names}")
        return wanted

    def values(name: Any) -> list[Any]:
        return next(some[name] for some in columns if name in some)()

    named = [name for like in LABEL_NAMES for name in names if str(name).lower() == like]
    choices = named[:1] or [
        name
        for name in names
        if name not in ("name", "id", "_nx_name") and any(isinstance(v, str) for v in values(name))
    ]
    if len(choices) > 1:
        warn(f"any of {choices} may be the {kind} labels, so none is used; give {kind}_attribute")
    if len(choices) != 1:
        return None
    found = values(choices[0])
    if is_network and len(found) >= 10 and len(set(map(repr, found))) > 0.9 * len(found):
        warn(
            f"{choices[0]!r} differs for nearly every {kind}, so it is not taken as a label; "
            f"to use it, give {kind}_attribute={choices[0]!r}"
        )
        return None
    if any(
        isinstance(v, float) and not v.is_integer() and v == v
        for row in found
        for v in (row if isinstance(row, tuple) else [row])
    ):
        warn(f"the {kind} labels are fractions, which seldom repeat; see ignore_{kind}_labels")
    return choices[0]
