"""The result of mining, which stays in the library's memory until it is touched."""

from __future__ import annotations

import json
import operator
from array import array
from typing import Any, Callable, Iterator, Sequence, overload

from . import _core
from ._drawing import to_grid
from ._errors import UsageError
from ._job import Path
from ._names import Names
from ._pattern import Pattern, make_pattern

PICKLE_VERSION = 1
MOST_DRAWN = 24


class Patterns(Sequence[Pattern]):
    """A sequence of patterns. A slice, a list of positions or a mask of booleans gives another."""

    def __init__(
        self,
        store: _core.PatternStore,
        indices: Sequence[int],
        names: Names,
        origin: dict[str, Any],
    ) -> None:
        """Private: `mine` and `load` make these. `origin` has the run's summary and options."""
        self._store = store
        self._indices = indices
        self._names = names
        self._origin = origin

    @property
    def partial(self) -> bool:
        """Whether a limit has cut the search short. Each pattern is right all the same."""
        return not self._origin["complete"]

    @property
    def threshold(self) -> int | None:
        """The least support that was asked for or chosen, as a count."""
        return self._origin.get("support")

    @property
    def tests(self) -> int | None:
        """With `significant`: the number of patterns that were tested."""
        return self._origin.get("tests")

    @property
    def level(self) -> float | None:
        """With `significant`: the p value that a pattern had to reach."""
        return self._origin.get("level")

    @property
    def notes(self) -> list[str]:
        """What the program would have said: what it assumed, and why there is no pattern."""
        return list(self._origin["notes"])

    @property
    def stats(self) -> dict[str, Any]:
        """The figures of the run, as the program's --stats gives them."""
        return dict(json.loads(self._origin["stats"]))

    def __len__(self) -> int:
        return len(self._indices)

    def __iter__(self) -> Iterator[Pattern]:
        return map(self._pattern, self._indices)

    @overload
    def __getitem__(self, key: int) -> Pattern:
        ...

    @overload
    def __getitem__(self, key: slice | Sequence[int]) -> Patterns:
        ...

    def __getitem__(self, key: Any) -> Pattern | Patterns:
        if isinstance(key, slice):
            return self._with(self._indices[key])
        if not hasattr(key, "__len__"):
            return self._pattern(self._indices[operator.index(key)])
        keys = key.tolist() if hasattr(key, "tolist") else key
        if not keys or not isinstance(keys[0], bool):
            return self._with(array("I", map(self._indices.__getitem__, keys)))
        if len(keys) != len(self):
            raise IndexError(f"the mask has {len(keys)} entries for {len(self)} patterns")
        return self._with(array("I", (i for i, keeps in zip(self._indices, keys) if keeps)))

    def filter(
        self,
        test: Callable[[Pattern], object] | None = None,
        *,
        support: int = 0,
        min_edges: int = 0,
        max_edges: int | None = None,
    ) -> Patterns:
        """Those with at least that support and within the bounds, for which the test is true."""
        store = self._store
        sizes = range(min_edges, 2**32 if max_edges is None else max_edges + 1)
        kept = (i for i in self._indices if store.support(i) >= support and store.edges(i) in sizes)
        return self._with(array("I", (i for i in kept if test is None or test(self._pattern(i)))))

    def sorted(
        self, key: Callable[[Pattern], Any] | None = None, reverse: bool = False
    ) -> Patterns:
        """By the key, or else by edges and then by falling support, the same on every run."""
        order = array("I", self._store.sorted(self._indices))
        if key is None:
            return self._with(order[::-1] if reverse else order)
        keys = dict(zip(order, map(key, self._with(order))))
        by_key = sorted(order, key=keys.__getitem__, reverse=reverse)
        return self._with(array("I", by_key))

    def to_pandas(self) -> Any:
        """A data frame with a row for each pattern: sizes, support, class figures and SMARTS."""
        import pandas

        table = pandas.DataFrame(list(map(_row_of, self)))
        return table if len(self) else pandas.DataFrame(columns=["support", "vertices", "edges"])

    def save(self, path: Path) -> None:
        """Writes JSON Lines, as the program does, for `lode.load` and for all of lode's commands.

        Labels and ids become texts. A pickle keeps them as they are.
        """
        from ._files import save

        save(self, path)

    def __repr__(self) -> str:
        return f"<lode.Patterns: {self._describe()}>"

    def _repr_html_(self) -> str:
        rest = f", of which these are the first {MOST_DRAWN}" if len(self) > MOST_DRAWN else ""
        return to_grid(list(self[:MOST_DRAWN]), self._describe() + rest)

    def __getstate__(self) -> dict[str, Any]:
        return {
            "version": PICKLE_VERSION,
            "patterns": self._store.dump(self._indices),
            "names": self._names.as_plain_data(self._origin["has_embeddings"]),
            "origin": self._origin,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > PICKLE_VERSION:
            raise UsageError("these patterns were pickled by a later version of lode; install that")
        self._store = _core.PatternStore(state["patterns"])
        self._indices = range(len(self._store))
        self._names = Names(**state["names"])
        self._origin = state["origin"]

    def _describe(self) -> str:
        return f"{len(self):,} patterns" + (" of a partial run" if self.partial else "")

    def _pattern(self, index: int) -> Pattern:
        return make_pattern(self._store.pattern(index), self._names, self._origin["directed"])

    def _with(self, indices: Sequence[int]) -> Patterns:
        return Patterns(self._store, indices, self._names, self._origin)


def _row_of(pattern: Pattern) -> dict[str, Any]:
    row: dict[str, Any] = {
        "support": pattern.support,
        "vertices": len(pattern.vertices),
        "edges": len(pattern.edges),
    }
    row.update({f"support_{name}": count for name, count in pattern.class_support.items()})
    if pattern.log10_p is not None:
        row.update(p_value=pattern.p_value, log10_p=pattern.log10_p, odds_ratio=pattern.odds_ratio)
    if pattern.smarts:
        row["smarts"] = pattern.smarts
    else:
        row.update(vertex_labels=pattern.vertices, edge_list=pattern.edges)
    if pattern.graphs:
        row["graphs"] = pattern.graphs
    return row
