"""Finds given patterns in graphs."""

from __future__ import annotations

import os
from typing import Any

from . import _core
from ._dataset import Dataset, as_dataset, is_path, take_reading
from ._errors import warn
from ._job import Job, Path, refuse_unknown
from ._labels import NO_LABEL
from ._names import Names
from ._pattern import Embedding, Pattern
from ._patterns import Patterns

MANY_GRAPHS = 20
# These say how labels and edges are taken, so they are for the patterns too.
FOR_PATTERNS = "directed ignore_vertex_labels ignore_edge_labels parallel_edges self_loops".split()


def defaults_for(patterns: Any) -> dict[str, Any]:
    """Graphs are read as those were that the patterns come from."""
    if isinstance(patterns, Patterns):
        return {**patterns._origin["reading"], "directed": patterns._origin["directed"]}
    return {}


def as_pattern_dataset(patterns: Any, reading: dict[str, Any], job: Job) -> Dataset:
    keywords = {name: reading[name] for name in FOR_PATTERNS if name in reading}
    if isinstance(patterns, Dataset):
        return patterns
    if not isinstance(patterns, Patterns):
        items = patterns if isinstance(patterns, (list, tuple)) else [patterns]
        # A graph that the user has made has its labels where the other graphs have theirs.
        if not is_path(patterns) and not any(isinstance(item, Pattern) for item in items):
            for name in ("vertex_attribute", "edge_attribute", "atom_labels"):
                keywords.update({name: reading[name]} if name in reading else {})
        return as_dataset(patterns, keywords, job)
    batch = _core.GraphBatch()
    batch.add_patterns(patterns._store, patterns._indices)
    names = patterns._names
    if names.vertex_labels:
        batch.has_vertex_labels = names.vertex_labels != {NO_LABEL: None}
        batch.has_edge_labels = names.edge_labels != {NO_LABEL: None}
    keywords.update(
        directed=keywords.get("directed", patterns._origin["directed"]), self_loops="keep"
    )
    core = job.run(job.core.make_dataset, batch, _core.ReadOptions(keywords))
    return Dataset(core, Names(names.vertex_labels, names.edge_labels), {}, len(patterns), [])


class Matching:
    def __init__(self, function: str, patterns: Any, graphs: Any, keywords: dict[str, Any]) -> None:
        self.job = Job(keywords)
        reading = take_reading(keywords)
        if isinstance(patterns, Patterns):
            keywords.setdefault("whole_rings", patterns._origin["whole_rings"])
            keywords["warns_of_absent_labels"] = False
        self.options = _core.MatchingOptions(keywords)
        refuse_unknown(keywords, function)
        self.graphs = as_dataset(graphs, reading, self.job, defaults_for(patterns))
        self.patterns = as_pattern_dataset(patterns, self.graphs._reading, self.job)

    def run(self) -> tuple[bytes, bytes, bytes, list[tuple[int, int, list[int]]]]:
        job = self.job
        found = job.run(job.core.match, self.patterns._core, self.graphs._core, self.options)
        if not found[0] and len(self.patterns) > 0 and len(self.graphs) >= MANY_GRAPHS:
            warn("no graph holds any pattern; check that both have the same kind of labels")
        return found


def match(patterns: Any, graphs: Any, *, counts: bool = False, **options: Any) -> Any:
    """Returns a SciPy sparse matrix with a row for each graph and a column for each pattern.

    An entry is 1 if the graph holds the pattern, or with counts=True its number of copies there.
    `patterns` is what `mine` has returned, a path, or graphs. The options are those of `read`, and
    `whole_rings`. By default they are as when the patterns were mined. In memory, a molecule that
    skip_invalid=True passes over keeps its row, which is empty.
    """
    import numpy
    from scipy.sparse import csr_matrix

    matching = Matching("match", patterns, graphs, {"counts": counts, **options})
    *buffers, copies, _ = matching.run()
    ends = [numpy.frombuffer(buffer, numpy.uint32) for buffer in buffers]
    for i, dataset in enumerate((matching.graphs, matching.patterns)):
        if dataset._names.positions is not None:
            ends[i] = numpy.array(dataset._names.positions, numpy.uint32)[ends[i]]
    values = numpy.frombuffer(copies, numpy.uint64) if counts else numpy.ones(len(ends[0]), bool)
    # Sums of smaller or of unsigned numbers would overflow in silence.
    kind = numpy.int64 if values.max(initial=0) < 2**63 else numpy.float64
    shape = matching.graphs._rows, matching.patterns._rows
    return csr_matrix((values.astype(kind), tuple(ends)), shape=shape)


def find(patterns: Any, graphs: Any, embeddings: int = 1, **options: Any) -> list[list[Embedding]]:
    """As `match`, but lists for each pattern up to so many of its embeddings in each graph."""
    matching = Matching("find", patterns, graphs, {"embeddings": embeddings, **options})
    names = matching.graphs._names
    found: list[list[Embedding]] = [[] for _ in range(matching.patterns._rows)]
    for pattern, graph, images in sorted(matching.run()[3]):
        embedding = Embedding(names.graph_id(graph), names.vertices(graph, images))
        found[matching.patterns._names.position(pattern)].append(embedding)
    return found


def match_to_file(patterns: Any, graphs: Any, path: Path, **options: Any) -> None:
    """As `match`, but writes the matches as the program does. It also takes `format`."""
    matching = Matching("match_to_file", patterns, graphs, options)
    job, datasets = matching.job, (matching.patterns._core, matching.graphs._core)
    job.run(job.core.match_to_file, *datasets, matching.options, os.fsencode(path))
