"""One pattern, as plain Python values."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _core
from ._drawing import to_svg
from ._errors import UsageError
from ._graphs import PlainGraph
from ._labels import NO_LABEL, text_of
from ._names import Names


class Embedding(NamedTuple):
    """A place where a pattern occurs: a graph's id, and its vertex for each of the pattern's."""

    graph: Any
    vertices: tuple[Any, ...]


@dataclass(frozen=True)
class Pattern:
    """A connected graph with its figures. Labels and ids are the user's own objects.

    Attributes:
        vertices: A label for each vertex, which is None in graphs without labels.
        edges: Triples of two positions in `vertices` and a label.
        exact: False if the support is a lower bound.
        occurrences: With occurrences=True, the positions of the graphs that hold it.
        graphs: The ids of those.
        class_support: By class, the number of graphs that hold it.
        smarts: For molecules.
        log10_p: If classes were tested. It holds p values that are too small for `p_value`.
    """

    vertices: tuple[Any, ...]
    edges: tuple[tuple[int, int, Any], ...]
    support: int = 0
    directed: bool = False
    exact: bool = True
    occurrences: tuple[int, ...] = field(default=(), repr=False)
    graphs: tuple[Any, ...] = field(default=(), repr=False)
    embeddings: tuple[Embedding, ...] = field(default=(), repr=False)
    class_support: dict[Any, int] = field(default_factory=dict, hash=False)
    smarts: str | None = None
    log10_p: float | None = None
    odds_ratio: float | None = None

    @property
    def p_value(self) -> float | None:
        """That of Fisher's exact test, if classes were tested."""
        return None if self.log10_p is None else float(10**self.log10_p)

    def to_networkx(self) -> Any:
        """A networkx graph with the attribute "label". It is a multigraph only if it must be."""
        import networkx

        pairs = {(a, b) if self.directed else frozenset((a, b)) for a, b, _ in self.edges}
        kind = ("Multi" if len(pairs) < len(self.edges) else "") + ("Di" if self.directed else "")
        graph = getattr(networkx, kind + "Graph")(support=self.support)
        graph.add_nodes_from((i, _attributes(label)) for i, label in enumerate(self.vertices))
        graph.add_edges_from((a, b, _attributes(label)) for a, b, label in self.edges)
        return graph

    def to_igraph(self) -> Any:
        """An igraph graph with the attribute "label"."""
        import igraph

        graph = igraph.Graph(len(self.vertices), [e[:2] for e in self.edges], self.directed)
        graph["support"] = self.support
        for items, labels in ((graph.vs, self.vertices), (graph.es, [e[2] for e in self.edges])):
            if any(label is not None for label in labels):
                items["label"] = list(labels)
        return graph

    def to_rdkit(self) -> Any:
        """A query molecule, which RDKit finds in exactly the molecules that were counted."""
        if not self.smarts:
            raise UsageError("this pattern is not of molecules; use to_networkx()")
        from rdkit import Chem

        return Chem.MolFromSmarts(self.smarts)

    def to_scipy(self) -> Any:
        """Its sparse adjacency matrix, with the number of edges on each pair."""
        from scipy.sparse import csr_matrix

        pairs = [(a, b) for a, b, _ in self.edges]
        pairs += [(b, a) for a, b in pairs if a != b and not self.directed]
        ends = [a for a, _ in pairs], [b for _, b in pairs]
        return csr_matrix(([1] * len(pairs), ends), shape=(len(self.vertices),) * 2)

    def _repr_svg_(self) -> str:
        return to_svg(self)

    def _as_texts(self) -> _core.Graph:
        def texts(labels: list[Any]) -> list[str]:
            has_any = any(label is not None for label in labels)
            return list(map(text_of, labels)) if has_any else [NO_LABEL] * len(labels)

        edges = zip(self.edges, texts([edge[2] for edge in self.edges]))
        return texts(list(self.vertices)), [(a, b, text) for (a, b, _), text in edges]

    def _as_plain_graph(self) -> PlainGraph:
        labels = [list(self.vertices), [edge[2] for edge in self.edges]]
        columns = [{"label": some.copy} if set(some) - {None} else {} for some in labels]
        ends = [edge[0] for edge in self.edges], [edge[1] for edge in self.edges]
        return PlainGraph(
            range(len(self.vertices)), *ends, {**columns[0]}, {**columns[1]}, self.directed
        )


def _attributes(label: Any) -> dict[str, Any]:
    return {} if label is None else {"label": label}


def make_pattern(stored: _core.StoredPattern, names: Names, directed: bool) -> Pattern:
    (labels, edges), support, exact, graphs, embeddings, by_class, smarts, log10_p, odds = stored
    return Pattern(
        tuple(names.vertex_labels.get(label, label) for label in labels),
        tuple((a, b, names.edge_labels.get(label, label)) for a, b, label in edges),
        support,
        directed,
        exact,
        tuple(map(names.position, graphs)),
        tuple(map(names.graph_id, graphs)),
        tuple(Embedding(names.graph_id(g), names.vertices(g, images)) for g, images in embeddings),
        dict(zip(names.classes, by_class)),
        smarts or None,
        log10_p,
        odds,
    )
