"""Patterns as features for scikit-learn."""

from __future__ import annotations

from typing import Any

import numpy
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from ._errors import UsageError, warn
from ._matching import match
from ._mining import mine
from ._pattern import Pattern

__all__ = ["SubgraphFeatures"]


class SubgraphFeatures(TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """Turns graphs, molecules or SMILES into a sparse matrix with a column for each pattern.

    `fit` mines the training graphs alone, and `transform` matches those patterns in any graphs. The
    parameters are the keywords of `lode.mine`.

    Args:
        support: By default 10%, unless `top`, `significant` or `focus_support` is given.
        significant: Keeps the patterns that are tied to the classes `y`. So do `focus`, and `top`
            with by="p-value".
        counts: Gives each pattern's number of copies, in place of 0 or 1.
        options: Any further keywords of `lode.mine`.

    Attributes:
        patterns_: The columns, in an order that is the same on every run.
    """

    def __init__(
        self,
        support: int | float | str | None = None,
        *,
        top: int | None = None,
        by: str | None = None,
        closed: bool = False,
        maximal: bool = False,
        shape: str | None = None,
        min_edges: int | None = None,
        max_edges: int | None = None,
        max_vertices: int | None = None,
        whole_rings: bool = False,
        significant: float | None = None,
        focus: Any = None,
        focus_support: int | float | str | None = None,
        other_support: int | float | str | None = None,
        atom_labels: str | None = None,
        vertex_attribute: str | None = None,
        edge_attribute: str | None = None,
        ignore_vertex_labels: bool = False,
        ignore_edge_labels: bool = False,
        skip_invalid: bool = False,
        counts: bool = False,
        threads: int | None = None,
        options: dict[str, Any] | None = None,
    ) -> None:
        self.support = support
        self.top = top
        self.by = by
        self.closed = closed
        self.maximal = maximal
        self.shape = shape
        self.min_edges = min_edges
        self.max_edges = max_edges
        self.max_vertices = max_vertices
        self.whole_rings = whole_rings
        self.significant = significant
        self.focus = focus
        self.focus_support = focus_support
        self.other_support = other_support
        self.atom_labels = atom_labels
        self.vertex_attribute = vertex_attribute
        self.edge_attribute = edge_attribute
        self.ignore_vertex_labels = ignore_vertex_labels
        self.ignore_edge_labels = ignore_edge_labels
        self.skip_invalid = skip_invalid
        self.counts = counts
        self.threads = threads
        self.options = options

    def fit(self, X: Any, y: Any = None) -> SubgraphFeatures:
        """Mines the graphs `X`. Their classes `y` are used only if a parameter asks for that."""
        keywords = self.get_params(deep=False)
        del keywords["counts"]
        keywords.update(keywords.pop("options") or {})
        choosing = ("support", "top", "significant", "focus_support")
        if all(keywords[name] is None for name in choosing):
            keywords["support"] = "10%"
        if (
            self.significant is not None
            or self.focus is not None
            or self.by not in (None, "support")
        ):
            if y is None:
                raise UsageError("significant, focus and by need the classes; give y to fit()")
            keywords["classes"] = y
        self.patterns_ = mine(_as_rows(X), **keywords).sorted()
        if not self.patterns_:
            warn("there are no features. " + " ".join(self.patterns_.notes[-1:]))
        return self

    def transform(self, X: Any) -> Any:
        """Returns a sparse matrix with a row for each graph."""
        check_is_fitted(self)
        options = {"skip_invalid": self.skip_invalid, "threads": self.threads}
        return match(self.patterns_, _as_rows(X), counts=self.counts, **options)

    def get_feature_names_out(self, input_features: Any = None) -> Any:
        """The SMARTS of each pattern, or else its edges."""
        check_is_fitted(self)
        return numpy.array([p.smarts or _spell(p) for p in self.patterns_], dtype=object)


def _as_rows(X: Any) -> Any:
    """A ColumnTransformer may hand over a table of one column."""
    if len(getattr(X, "shape", ())) == 2 and X.shape[1] == 1:
        return X.iloc[:, 0] if hasattr(X, "iloc") else X[:, 0]
    return X


def _spell(pattern: Pattern) -> str:
    names = [
        f"{i}" if label is None else f"{i}:{label}" for i, label in enumerate(pattern.vertices)
    ]
    tip = ">" if pattern.directed else ""
    edges = [
        f"{names[a]} -{'' if label is None else label}-{tip} {names[b]}"
        for a, b, label in pattern.edges
    ]
    return "; ".join(edges or names)
