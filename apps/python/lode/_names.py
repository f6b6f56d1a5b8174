"""The way back from the library's texts and positions to the user's own objects."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, Sequence

from . import _core


@dataclass
class Names:
    # By text. Labels of a file stay texts.
    vertex_labels: dict[str, Any] = field(default_factory=dict)
    edge_labels: dict[str, Any] = field(default_factory=dict)
    classes: list[Any] = field(default_factory=list)
    # By the dataset's graph, where invalid ones were left out: its position among those given.
    positions: list[int] | None = None
    # By the dataset's graph. Where these are None, `source` is asked.
    graph_ids: Sequence[Any] | None = None
    vertex_ids: Sequence[Sequence[Any]] | None = None
    are_molecules: bool = False  # In memory. An atom's id is then its index.
    source: _core.Dataset | None = None

    def position(self, graph: int) -> int:
        return graph if self.positions is None else self.positions[graph]

    def graph_id(self, graph: int) -> Any:
        if self.graph_ids is not None:
            return self.graph_ids[graph]
        assert self.source is not None
        return self.source.graph_id(graph)

    def vertices(self, graph: int, vertices: Sequence[int]) -> tuple[Any, ...]:
        if self.vertex_ids is not None:
            return tuple(self.vertex_ids[graph][vertex] for vertex in vertices)
        assert self.source is not None
        texts = (self.source.vertex_id(graph, vertex) for vertex in vertices)
        return tuple(map(int, texts) if self.are_molecules else texts)

    def as_plain_data(self, has_vertices: bool) -> dict[str, Any]:
        """For a pickle, which cannot hold the source."""
        data = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "source"}
        if (source := self.source) is not None:
            graphs = range(source.info()["graphs"])
            data["graph_ids"] = list(map(self.graph_id, graphs))
            if has_vertices and self.vertex_ids is None:
                sizes = self.vertex_counts(source)
                data["vertex_ids"] = [self.vertices(g, range(sizes[g])) for g in graphs]
        return data

    @staticmethod
    def vertex_counts(source: _core.Dataset) -> list[int]:
        return [len(source.graph(graph)[0]) for graph in range(source.info()["graphs"])]
