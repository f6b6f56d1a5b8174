"""Counts the copies of templates."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._dataset import Dataset, as_dataset, take_reading
from ._errors import UsageError
from ._job import SHARES, Job, convert_quantity, refuse_unknown
from ._matching import as_pattern_dataset, defaults_for
from ._patterns import Patterns

METHODS = ("auto", "sampling", "colours", "exact")


@dataclass(frozen=True)
class Count:
    """The copies of one template.

    Attributes:
        standard_error: 0 for an exact count. It is None, as may be the interval, if too little was
            seen.
        iterations: The samples or the colourings.
        partial: Whether a limit has ended the count before it reached its error.
        given_up: Whether sampling could not reach it.
        per_vertex: If asked for, the copies that hold each vertex, by its id. With several graphs,
            the keys are pairs of a graph's id and a vertex's.
    """

    template: str
    estimate: float
    standard_error: float | None
    interval: tuple[float, float] | None
    method: str
    iterations: int
    automorphisms: int
    partial: bool
    given_up: bool
    edges: tuple[tuple[int, int], ...] = field(repr=False)
    per_vertex: dict[Any, float] = field(repr=False, hash=False)

    @property
    def exact(self) -> bool:
        """Whether the estimate is the count itself."""
        return self.method == "exact"


def vertex_keys(network: Dataset) -> list[Any]:
    names = network._names
    sizes = names.vertex_counts(network._core) if len(network) > 1 else [network.info["vertices"]]
    ids = [names.vertices(graph, range(size)) for graph, size in enumerate(sizes)]
    if len(ids) == 1:
        return list(ids[0])
    return [(names.graph_id(graph), vertex) for graph, some in enumerate(ids) for vertex in some]


def make_count(fields: tuple[Any, ...], keys: list[Any], partial: bool) -> Count:
    (
        name,
        estimate,
        error,
        interval,
        method,
        samples,
        symmetries,
        given_up,
        graph,
        by_vertex,
    ) = fields
    return Count(
        template=name,
        estimate=estimate,
        standard_error=error,
        interval=(interval[0], interval[1]) if interval else None,
        method=METHODS[method],
        iterations=samples,
        automorphisms=int(symmetries),
        partial=partial,
        given_up=given_up,
        edges=tuple(edge[:2] for edge in graph[1]),
        per_vertex=dict(zip(keys, by_vertex)),
    )


def count(
    network: Any, template: Any = None, *, all_trees: int | None = None, **options: Any
) -> Any:
    """Counts the copies of a template in a network, exactly or with an error bar.

    Args:
        network: Whatever `read` takes or gives.
        template: "path:N", "star:N", "cycle:N" or "clique:N"; a graph or a pattern; or a path, a
            list or a result of `mine` that has several.
        all_trees: In place of a template, every tree of so many vertices.
        options: Those of `lode count`, such as error=0.01, method="exact", seed=2 or
            per_vertex=True, and those of `read`.

    Returns:
        A `Count`, or a list of them if the templates are a list, a result or a file of several.
    """
    if (template is None) == (all_trees is None):
        raise UsageError("say what to count with one of template and all_trees")
    job = Job(options)
    reading = take_reading(options)
    for name in ("error", "confidence"):
        convert_quantity(options, name, SHARES, "5%")
    per_vertex = bool(options.get("per_vertex"))
    counting = _core.CountingOptions(options)
    refuse_unknown(options, "count")
    defaults = {**defaults_for(template), "setting": "network", "vertex_ids": per_vertex}
    dataset = as_dataset(network, reading, job, defaults)
    is_list = isinstance(template, (Patterns, list, tuple))
    if all_trees is not None:
        templates, is_list = _core.Templates.all_trees(all_trees), True
    elif isinstance(template, str) and re.match("(path|star|cycle|clique):", template):
        templates = _core.Templates(template)
    elif is_list and len(template) == 0:
        return []
    else:
        graphs = as_pattern_dataset(template, dataset._reading, job)
        templates, is_list = _core.Templates(graphs._core), is_list or len(graphs) > 1
    summary = job.finish(job.run(job.core.count, dataset._core, templates, counting))
    keys = vertex_keys(dataset) if per_vertex else []
    results = [make_count(fields, keys, not summary["complete"]) for fields in summary["counts"]]
    return results if is_list else results[0]
