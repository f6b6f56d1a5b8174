"""Finds frequent patterns."""

from __future__ import annotations

import os
from typing import Any, Iterator

from . import _core
from ._dataset import SHARED_KEYWORDS, Dataset, as_dataset, is_path, take_reading
from ._errors import UsageError
from ._job import SHARES, Call, Job, Path, convert_quantity, refuse_unknown
from ._labels import text_of
from ._names import Names
from ._pattern import Pattern, make_pattern
from ._patterns import Patterns

HELD_WHILE_STREAMING = 4096


class Mining:
    """Checks the keywords, and then reads the graphs."""

    def __init__(self, function: str, graphs: Any, keywords: dict[str, Any]) -> None:
        self.job = Job(keywords)
        setting = keywords.pop("setting", None) if isinstance(graphs, Dataset) else None
        reading = take_reading(keywords)
        keywords["setting"] = setting
        convert_quantity(keywords, "significant", SHARES, "5%")
        if keywords.get("focus") is not None:
            keywords["focus"] = text_of(keywords["focus"])
        if keywords.get("containing") is not None and not is_path(keywords["containing"]):
            known = graphs._reading if isinstance(graphs, Dataset) else reading
            keywords["containing_graph"] = self.read_fragment(keywords.pop("containing"), known)
        self.keywords = dict(keywords)
        self.options = _core.MiningOptions(keywords)
        refuse_unknown(keywords, function)
        _core.ReadOptions({}).prepare(self.options)
        self.dataset = as_dataset(graphs, reading, self.job, {"vertex_ids": False}, self.options)
        self.names = self.dataset._names
        is_split = reading.get("distribute") == "data" or self.keywords.get("checkpoint")
        self.class_sizes = (
            self.dataset._core.class_sizes() if self.names.classes and not is_split else []
        )
        if not self.keywords.get("occurrences") and not self.keywords.get("embeddings"):
            # The result need not keep the graphs alive.
            self.names = Names(self.names.vertex_labels, self.names.edge_labels, self.names.classes)

    def read_fragment(self, fragment: Any, reading: dict[str, Any]) -> _core.Graph:
        if isinstance(fragment, Pattern):
            return fragment._as_texts()
        shared = {name: reading[name] for name in SHARED_KEYWORDS if name in reading}
        return as_dataset([fragment], shared, self.job)._core.graph(0)

    def result(self, store: _core.PatternStore, summary: dict[str, Any]) -> Patterns:
        core = self.dataset._core
        info = core.info()
        origin = {
            **self.job.finish(summary),
            "directed": info["directed"],
            "reading": self.dataset._reading,
            "has_embeddings": bool(self.keywords.get("embeddings")),
            "whole_rings": bool(self.keywords.get("whole_rings")),
            "class_sizes": self.class_sizes,
        }
        return Patterns(store, range(len(store)), self.names, origin)


def mine(graphs: Any, support: int | float | str | None = None, **options: Any) -> Patterns:
    """Finds the frequent patterns of a database of graphs, or of one network.

    Args:
        graphs: Whatever `read` takes or gives.
        support: A count such as 7, or a share such as 0.05 or "5%".
        options: Those of `lode mine`, such as closed=True, max_edges=4, top=100, by="p-value",
            significant=0.05, whole_rings=True, occurrences=True, threads=2 or time_limit=60, and
            those of `read`. `containing` may also be a graph, a molecule or a pattern.

    Returns:
        The patterns, in no fixed order unless sorted=True. After a limit they are marked as
        `partial`, with a warning.
    """
    is_sorted = options.pop("sorted", False)
    mining = Mining("mine", graphs, {"support": support, **options})
    job = mining.job
    summary = job.run(job.core.mine, mining.dataset._core, mining.options, 0)
    patterns = mining.result(job.core.take_patterns(0), summary)
    return patterns.sorted() if is_sorted else patterns


def iter_mine(
    graphs: Any, support: int | float | str | None = None, **options: Any
) -> Iterator[Pattern]:
    """As `mine`, but yields the patterns as they are found, in bounded memory.

    The search waits for the loop, and ends when that is left.
    """
    if options.pop("sorted", False):
        raise UsageError("sorted needs all the patterns; use mine(), or leave it out")
    return _stream(Mining("iter_mine", graphs, {"support": support, **options}))


def _stream(mining: Mining) -> Iterator[Pattern]:
    job, dataset = mining.job, mining.dataset._core
    directed = dataset.info()["directed"]
    call = Call(job.core, lambda: job.core.mine(dataset, mining.options, HELD_WHILE_STREAMING))
    try:
        call.start()
        has_ended = False
        while not has_ended:
            has_ended = call.ended.is_set()
            store = job.core.take_patterns(0 if has_ended else HELD_WHILE_STREAMING)
            job.pass_messages()
            for index in range(len(store)):
                yield make_pattern(store.pattern(index), mining.names, directed)
    finally:
        call.cancel()
    job.finish(call.result())


def mine_to_file(
    graphs: Any, path: Path, support: int | float | str | None = None, **options: Any
) -> int:
    """As `mine`, but writes the patterns as the program does, and returns their number.

    It also takes `format` and `count_only`, and holds no pattern in memory.
    """
    mining = Mining("mine_to_file", graphs, {"support": support, **options})
    job = mining.job
    summary = job.run(
        job.core.mine_to_file, mining.dataset._core, mining.options, os.fsencode(path)
    )
    return int(job.finish(summary)["patterns"])
