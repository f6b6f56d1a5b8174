"""Turns whatever the user gives into the library's dataset."""

from __future__ import annotations

import os
from array import array
from dataclasses import dataclass
from typing import Any, Sequence

from . import _core
from ._errors import InputError, UsageError, warn
from ._graphs import PlainGraph, as_plain_graph, choose_attribute
from ._job import Job, Path, refuse_unknown
from ._labels import NO_LABEL, Labels, is_missing, text_of
from ._molecules import add_molecules, is_molecule, parses_smiles_itself
from ._names import Names

# Graphs that patterns are matched in are by default read with these as the mined ones were.
SHARED_KEYWORDS = (
    "directed ignore_vertex_labels ignore_edge_labels parallel_edges self_loops atom_labels "
    "vertex_attribute edge_attribute"
).split()
READ_KEYWORDS = (
    SHARED_KEYWORDS
    + (
        "classes setting vertex_ids input_format encoding skip_invalid columns separator header "
        "two_mode vertex_labels distribute balance partitions partition_file"
    ).split()
)


@dataclass(frozen=True, repr=False, eq=False)
class Dataset:
    """Graphs that were read once, for any number of jobs. `read` makes it."""

    _core: _core.Dataset
    _names: Names
    _reading: dict[str, Any]
    _rows: int  # With the invalid graphs that were given in memory.
    notes: list[str]

    @property
    def info(self) -> dict[str, Any]:
        """Its format, its setting, and its numbers of graphs, vertices, edges and labels."""
        return {**self._core.info(), "classes": list(self._names.classes)}

    def __len__(self) -> int:
        return int(self._core.info()["graphs"])

    def __repr__(self) -> str:
        sizes = "{setting} of {graphs:,} graphs, {vertices:,} vertices and {edges:,} edges"
        return f"<lode.Dataset: {sizes.format(**self.info)}>"

    def save(self, path: Path, format: str = "") -> None:
        """Writes the graphs as `lode convert` does, by default in the format of the file's name."""
        job = Job({})
        job.run(job.core.convert, self._core, os.fsencode(path), format)


def read(graphs: Any, **options: Any) -> Dataset:
    """Reads graphs once, to mine, match or count them many times.

    `graphs` is a path; one networkx or igraph graph, SciPy sparse matrix or data frame of edges; or
    a sequence of graphs, RDKit molecules or SMILES. The options are the program's for its input,
    and `classes`, which has one for each graph in memory.
    """
    job = Job(options)
    reading = take_reading(options)
    refuse_unknown(options, "read")
    return as_dataset(graphs, reading, job)


def take_reading(keywords: dict[str, Any]) -> dict[str, Any]:
    given = {name: keywords.pop(name, None) for name in READ_KEYWORDS}
    return {name: value for name, value in given.items() if value is not None}


def is_path(item: Any) -> bool:
    return isinstance(item, (str, bytes, os.PathLike))


def as_dataset(
    graphs: Any,
    reading: dict[str, Any],
    job: Job,
    defaults: dict[str, Any] | None = None,
    mining: _core.MiningOptions | None = None,
) -> Dataset:
    if isinstance(graphs, Dataset):
        for name in reading:
            raise UsageError(f"{name} is for reading, which is done; give it to lode.read()")
        return graphs
    keywords = {**(defaults or {}), **reading}
    shared = {name: keywords[name] for name in SHARED_KEYWORDS if name in keywords}
    if is_path(graphs):
        if keywords.pop("classes", None) is not None:
            raise UsageError(
                "classes is for graphs in memory; for a file, give columns='class=NAME'"
            )
        options = _core.ReadOptions(keywords)
        if mining is not None:
            options.prepare(mining)
        core = job.run(job.core.read, os.fsencode(graphs), options)
        names = Names(classes=core.info()["classes"], source=core)
        return Dataset(core, names, shared, core.info()["graphs"], list(job.notes))
    copy = InMemory(keywords)
    core = copy.make(graphs, job, mining)
    shared["directed"] = core.info()["directed"]
    return Dataset(core, copy.names, shared, copy.rows, list(job.notes))


class InMemory:
    """Copies the objects of other libraries."""

    def __init__(self, keywords: dict[str, Any]) -> None:
        self.keywords = keywords
        self.batch = _core.GraphBatch()
        self.names = Names()
        self.rows = 0

    def make(self, graphs: Any, job: Job, mining: _core.MiningOptions | None) -> _core.Dataset:
        items, ids = self.list_items(graphs)
        self.rows = len(items)
        own_classes: list[Any] = []
        added: Sequence[int] = range(self.rows)
        if not any(isinstance(item, str) or is_molecule(item) for item in items):
            own_classes = self.add_graphs(items, ids)
        elif all(isinstance(item, str) for item in items) and parses_smiles_itself():
            self.batch.smiles = items
        else:
            added = add_molecules(self.batch, items, ids, self.keywords.get("skip_invalid", False))
        self.names.are_molecules = self.names.vertex_ids is None
        classes = self.add_classes(own_classes, added)
        # With skipping, the ids tell which graphs the library has kept.
        may_skip = bool(self.keywords.get("skip_invalid"))
        self.batch.ids = [str(i if may_skip else ids[i]) for i in added]
        options = _core.ReadOptions(dict(self.keywords))
        if mining is not None:
            options.prepare(mining)
        core = self.names.source = job.run(job.core.make_dataset, self.batch, options)
        self.names.classes = [classes.objects[text] for text in core.info()["classes"]]
        self.names.graph_ids = ids
        if (kept := core.info()["graphs"]) < self.rows:
            self.names.positions = [int(core.graph_id(graph)) for graph in range(kept)]
            self.names.graph_ids = [ids[position] for position in self.names.positions]
        return core

    def list_items(self, graphs: Any) -> tuple[list[Any], Sequence[Any]]:
        if hasattr(graphs, "columns") and (
            smiles := [name for name in graphs.columns if str(name).lower() == "smiles"]
        ):
            graphs = graphs[smiles[0]]
        if hasattr(graphs, "to_data_list"):
            graphs = graphs.to_data_list()
        if is_molecule(graphs):
            graphs = [graphs]
        if (network := as_plain_graph(graphs, self.keywords)) is not None:
            self.keywords.setdefault("setting", "network")
            return [network], range(1)
        self.keywords.setdefault("setting", "database")
        if hasattr(graphs, "items"):  # A dictionary, or a column of a data frame.
            pairs = list(graphs.items())
            return [pair[1] for pair in pairs], [pair[0] for pair in pairs]
        try:
            iterator = iter(graphs)
        except TypeError:
            kind = type(graphs).__name__
            raise TypeError(f"a {kind} is no graph; give a path, a graph, or a sequence") from None
        items = list(iterator)
        return items, range(len(items))

    def add_graphs(self, items: list[Any], ids: Sequence[Any]) -> list[Any]:
        """Returns the graphs' own classes."""
        graphs: list[PlainGraph] = []
        for name, item in zip(ids, items):
            if (graph := as_plain_graph(item, self.keywords)) is None:
                raise InputError(f"graph {name} is a {type(item).__name__}; give a graph or SMILES")
            graphs.append(graph)
        self.keywords.pop("columns", None)
        self.settle_direction(graphs, ids)
        if (given := self.keywords.pop("vertex_labels", None)) is not None:
            self.add_label_column(graphs, given)
        texts = [NO_LABEL]
        vertices, edges = Labels("vertex labels", texts), Labels("edge labels", texts)
        vertex_labels = self.labels_of("vertex", graphs, ids, vertices)
        edge_labels = self.labels_of("edge", graphs, ids, edges)
        for i, graph in enumerate(graphs):
            numbers = array("I", bytes(12 * len(graph.sources)))
            numbers[0::3], numbers[1::3] = array("I", graph.sources), array("I", graph.targets)
            if edge_labels:
                numbers[2::3] = array("I", edge_labels[i])
            labels = array("I", vertex_labels[i] if vertex_labels else bytes(4 * len(graph.ids)))
            self.batch.add_graph(labels, numbers, texts)
        self.batch.has_vertex_labels = bool(vertex_labels)
        self.batch.has_edge_labels = bool(edge_labels)
        self.names.vertex_labels = vertices.objects or {NO_LABEL: None}
        self.names.edge_labels = edges.objects or {NO_LABEL: None}
        self.names.vertex_ids = [graph.ids for graph in graphs]
        return [graph.graph_class for graph in graphs]

    def settle_direction(self, graphs: list[PlainGraph], ids: Sequence[Any]) -> None:
        directions = [graph.directed for graph in graphs]
        wanted = self.keywords.setdefault("directed", True in directions)
        if wanted and False in directions:
            raise InputError(
                f"graph {ids[directions.index(False)]} is undirected, and the others or the "
                "patterns are not; make all alike, or give directed=False"
            )

    def add_label_column(self, graphs: list[PlainGraph], given: Any) -> None:
        if len(graphs) != 1 or is_path(given):
            raise UsageError(
                "vertex_labels: in memory, it is for one graph; give a mapping or list"
            )
        ids = graphs[0].ids
        labels = list(map(given.get, ids)) if hasattr(given, "get") else list(given)
        if len(labels) != len(ids):
            raise UsageError(f"vertex_labels: there are {len(labels)} for {len(ids)} vertices")
        graphs[0].vertex_columns = {"label": labels.copy}
        self.keywords["vertex_attribute"] = "label"

    def labels_of(
        self, kind: str, graphs: list[PlainGraph], ids: Sequence[Any], labels: Labels
    ) -> list[list[int]]:
        """By graph. It is empty if there are no labels of this kind."""
        wanted = self.keywords.pop(f"{kind}_attribute", None)
        sizes = [len(g.ids if kind == "vertex" else g.sources) for g in graphs]
        if self.keywords.get(f"ignore_{kind}_labels") or not any(sizes):
            return []
        columns = [g.vertex_columns if kind == "vertex" else g.edge_columns for g in graphs]
        name = choose_attribute(kind, columns, wanted, len(graphs) == 1)
        if name is None:
            return []
        result = []
        for graph, some, size in zip(ids, columns, sizes):
            had_none = "None" in labels.objects
            result.append(labels.positions_of(some[name]() if name in some else [None] * size))
            if not had_none and labels.objects.get("None", "") is None:
                warn(f"a {kind} of graph {graph} lacks {name!r}, so its label is None")
        return result

    def add_classes(self, own_classes: list[Any], added: Sequence[int]) -> Labels:
        given = self.keywords.pop("classes", None)
        values = own_classes if given is None else list(given)
        if given is not None and len(values) != self.rows:
            raise UsageError(f"classes: there are {len(values)} for {self.rows} graphs")
        classes = Labels("classes", [])
        classes.positions_of([value for value in values if not is_missing(value)])
        if values:
            self.batch.classes = [
                "" if is_missing(values[i]) else text_of(values[i]) for i in added
            ]
        return classes
