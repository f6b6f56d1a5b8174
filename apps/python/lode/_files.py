"""Saves patterns as the program's JSON Lines, loads those, and draws reports."""

from __future__ import annotations

import importlib
import json
import math
import os
from typing import IO, Any

from . import _core
from ._dataset import as_dataset, take_reading
from ._errors import InputError, OutputError, UsageError
from ._job import Job, Path, refuse_unknown
from ._labels import text_of
from ._matching import as_pattern_dataset, defaults_for
from ._names import Names
from ._patterns import Patterns

COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def open_text(path: Path, mode: str, name: Path) -> IO[str]:
    """The ending of `name` says how the file is compressed."""
    module = COMPRESSORS.get(os.path.splitext(name)[1], "io")
    file: IO[str] = importlib.import_module(module).open(path, mode, encoding="utf-8")
    return file


def record_of(patterns: Patterns, position: int) -> dict[str, Any]:
    pattern, origin = patterns[position], patterns._origin
    vertices, edges = patterns._store.pattern(patterns._indices[position])[0]
    record = {"id": position, "support": pattern.support, "vertices": vertices, "edges": edges}
    classes = dict(zip(map(text_of, pattern.class_support), pattern.class_support.values()))
    sizes = zip(classes.items(), origin["class_sizes"])
    optional = {
        "graphs": list(map(text_of, pattern.graphs)),
        "embeddings": [
            {"graph": text_of(graph), "vertices": list(map(text_of, images))}
            for graph, images in pattern.embeddings
        ],
        "class_support": classes,
        "class_share": {
            name: float(f"{count / size:.4g}") for (name, count), size in sizes if size
        },
        "whole_rings": origin["whole_rings"],
        "smarts": pattern.smarts,
        "directed": pattern.directed,
    }
    record.update({key: value for key, value in optional.items() if value})
    if pattern.log10_p is not None:
        odds = pattern.odds_ratio
        record.update(focus=origin["focus"], p_value=pattern.p_value, log10_p=pattern.log10_p)
        record["odds_ratio"] = odds if odds is not None and math.isfinite(odds) else None
    return record if pattern.exact else {**record, "exact": False}


def save(patterns: Patterns, path: Path) -> None:
    if os.fspath(path).endswith((".csv", ".zst")):
        raise UsageError("save() writes JSON Lines; use to_pandas().to_csv(), or mine_to_file()")
    # An older file stays whole until the new one is.
    unfinished = f"{os.fspath(path)}.{os.getpid()}.partial"
    try:
        with open_text(unfinished, "wt", path) as file:
            for position in range(len(patterns)):
                record = record_of(patterns, position)
                file.write(json.dumps(record, ensure_ascii=False, separators=(",", ":")) + "\n")
        os.replace(unfinished, path)
    except OSError as error:
        raise OutputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None
    finally:
        if os.path.exists(unfinished):
            os.remove(unfinished)


class Loader:
    def __init__(self) -> None:
        self.store = _core.PatternStore(b"")
        self.graphs: dict[str, int] = {}
        self.vertices: dict[int, dict[str, int]] = {}
        self.first: dict[str, Any] = {}
        self.class_sizes: dict[str, float] = {}

    def graph(self, name: str) -> int:
        return self.graphs.setdefault(name, len(self.graphs))

    def add(self, record: dict[str, Any]) -> None:
        self.first = self.first or record
        embeddings = []
        for embedding in record.get("embeddings", ()):
            graph = self.graph(embedding["graph"])
            known = self.vertices.setdefault(graph, {})
            embeddings.append(
                (graph, [known.setdefault(v, len(known)) for v in embedding["vertices"]])
            )
        by_class = record.get("class_support", {})
        for name, share in record.get("class_share", {}).items():
            if share > 0:
                self.class_sizes[name] = by_class[name] / share
        log10_p, odds = record.get("log10_p"), record.get("odds_ratio")
        if log10_p is not None and odds is None:
            odds = math.inf if log10_p < 0 else math.nan
        if any(max(edge[:2]) >= len(record["vertices"]) for edge in record["edges"]):
            raise ValueError("an edge does not join two of its vertices")
        self.store.add(
            (
                (record["vertices"], record["edges"]),
                record["support"],
                record.get("exact", True),
                list(map(self.graph, record.get("graphs", ()))),
                embeddings,
                [by_class[name] for name in self.first.get("class_support", ())],
                record.get("smarts", ""),
                log10_p,
                odds,
            )
        )

    def result(self) -> Patterns:
        classes = list(self.first.get("class_support", ()))
        vertex_ids = [list(self.vertices.get(graph, ())) for graph in range(len(self.graphs))]
        names = Names(classes=classes, graph_ids=list(self.graphs), vertex_ids=vertex_ids)
        origin = {
            "complete": True,
            "notes": [],
            "stats": "{}",
            "reading": {},
            "has_embeddings": bool(self.vertices),
            "class_sizes": [self.class_sizes.get(name, 0) for name in classes],
            **{key: self.first.get(key, False) for key in ("directed", "whole_rings", "focus")},
        }
        return Patterns(self.store, range(len(self.store)), names, origin)


def load(path: Path) -> Patterns:
    """Reads the JSON Lines that `Patterns.save` or the program has written.

    Labels and ids are texts. The file does not have the positions of the graphs, so use a
    pattern's `graphs` and not its `occurrences`.
    """
    loader, number = Loader(), 0
    try:
        with open_text(path, "rt", path) as file:
            for number, line in enumerate(file, 1):
                if line.strip():
                    loader.add(json.loads(line))
    except (OSError, EOFError) as error:
        raise InputError(f"cannot read {os.fspath(path)}: {error}") from None
    except (ValueError, LookupError, TypeError, AttributeError, RuntimeError) as error:
        fault = InputError(
            f"{os.fspath(path)}:{number}: this is not a pattern in JSON Lines ({error!r}); give "
            "files of other formats to match(), count() or report() by their paths"
        )
        fault.file, fault.line = os.fspath(path), number
        raise fault from None
    return loader.result()


def report(
    patterns: Any,
    path: Path,
    graphs: Any = None,
    *,
    format: str = "",
    max_patterns: int = 10_000,
    **options: Any,
) -> int:
    """Draws patterns on one web page that works offline, or exports them as DOT or GraphML.

    With the graphs that were mined, a pattern opens to show some that hold it. The options are
    those of `read`. Returns the number of patterns written.
    """
    import tempfile

    job = Job(options)
    reading = take_reading(options)
    refuse_unknown(options, "report")
    defaults = defaults_for(patterns)
    mined = None if graphs is None else as_dataset(graphs, reading, job, defaults)
    shared = {**defaults, **reading, **(mined._reading if mined else {}), "self_loops": "keep"}
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(patterns, Patterns):
            if not patterns:
                raise UsageError("there are no patterns to report; see their notes for the reason")
            save(patterns, source := os.path.join(folder, "patterns.jsonl"))
            patterns = source
        drawn = as_pattern_dataset(patterns, shared, job)._core
    output = os.fsencode(path)
    return job.run(
        job.core.report, drawn, mined._core if mined else None, output, format, max_patterns
    )
