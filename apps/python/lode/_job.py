"""Runs the library on a thread of its own, so that the caller can take Ctrl-C and show progress."""

from __future__ import annotations

import atexit
import os
import re
import sys
import threading
import time
from typing import Any, Callable, Generic, Iterable, TypeVar, Union

from . import _core
from ._errors import PartialResultWarning, UsageError, warn

Result = TypeVar("Result")
Path = Union[str, "os.PathLike[str]"]

SECONDS = {"": 1, "ms": 0.001, "s": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
BYTES = {p + end: 1024 ** (i + 1) for i, p in enumerate("kmgt") for end in ("", "b", "ib")}
SHARES = {"": 1, "%": 0.01}
# In the order of lode::Progress::Stage.
STAGES = (
    "|reading|finding the best|mining|mining|matching|counting|drawing||||writing|counting tests"
)


def convert_quantity(
    keywords: dict[str, Any], name: str, units: dict[str, Any], example: str
) -> None:
    """Turns a text with a unit into a number."""
    text = keywords.get(name)
    if not isinstance(text, str):
        return
    parts = re.fullmatch(r"(\d+\.?\d*|\.\d+) *(\D*)", text.lower())
    if not parts or parts[2] not in units:
        raise UsageError(f"{name}: {text!r} is not allowed; give a number, or such as {example!r}")
    number = float(parts[1]) * units[parts[2]]
    keywords[name] = int(number) if units is BYTES else number


def refuse_unknown(keywords: Iterable[str], function: str) -> None:
    for name in keywords:
        raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")


class Call(threading.Thread, Generic[Result]):
    """One call of the library, which may not outlive the interpreter."""

    running: set[Call[Any]] = set()

    def __init__(self, job: _core.Job, function: Callable[[], Result]) -> None:
        super().__init__(name="lode", daemon=True)
        self.job = job
        self.function = function
        self.ended = threading.Event()
        self.results: list[Result] = []
        self.error: BaseException | None = None

    def run(self) -> None:
        Call.running.add(self)
        try:
            self.results.append(self.function())
        except BaseException as error:
            self.error = error
        finally:
            self.ended.set()
            Call.running.discard(self)

    def cancel(self) -> None:
        if not self.ended.is_set():
            self.job.stop()
        if self.is_alive():
            self.join()

    def result(self) -> Result:
        if self.error is not None:
            raise self.error
        return self.results[0]


@atexit.register
def _cancel_calls() -> None:
    for call in list(Call.running):
        call.cancel()


os.register_at_fork(after_in_child=Call.running.clear)


class Job:
    """The threads, limits and messages of one of the package's functions."""

    def __init__(self, keywords: dict[str, Any]) -> None:
        """Takes its own keywords out of the dictionary."""
        convert_quantity(keywords, "time_limit", SECONDS, "30s")
        convert_quantity(keywords, "memory_limit", BYTES, "4G")
        self.listener: bool | Callable[[str], object] | None = keywords.pop("progress", None)
        if self.listener is None:
            is_terminal = sys.stderr is not None and sys.stderr.isatty()
            self.listener = is_terminal or "ipykernel" in sys.modules
        self.is_traced = keywords.get("trace") is not None
        self.core = _core.Job(_core.RunOptions(keywords))
        self.notes: list[str] = []
        self.start = time.monotonic()
        self.shown = 0

    def run(self, function: Callable[..., Result], *arguments: object) -> Result:
        call = Call(self.core, lambda: function(*arguments))
        try:
            call.start()
            while not call.ended.wait(0.2):
                self.attend()
        finally:
            call.cancel()
            self.erase_progress()
        self.pass_messages()
        return call.result()

    def attend(self) -> None:
        self.pass_messages()
        seconds = time.monotonic() - self.start
        stage, patterns, support, templates, error = self.core.progress()
        if not self.listener or seconds < 1 or stage == 0:
            return
        parts = [
            f"{patterns:,} patterns" if patterns else "",
            f"support {support:,} or more" if support else "",
            f"{templates:,} templates left" if templates > 1 else "",
            f"error {error:.2%}" if error else "",
            f"{seconds:.0f} s",
        ]
        line = f"lode is {STAGES.split('|')[stage]}: {', '.join(filter(None, parts))}"
        if callable(self.listener):
            self.listener(line)
        else:
            print("\r" + line.ljust(self.shown), end="", file=sys.stderr, flush=True)
            self.shown = len(line)

    def erase_progress(self) -> None:
        if self.shown:
            print("\r" + " " * self.shown + "\r", end="", file=sys.stderr, flush=True)
        self.shown = 0

    def pass_messages(self) -> None:
        for is_warning, text in self.core.take_messages():
            if is_warning:
                self.erase_progress()
                warn(text)
            else:
                self.notes.append(text)

    def finish(self, summary: dict[str, Any]) -> dict[str, Any]:
        """Completes the summary of mining or counting, and warns if that was cut short."""
        if self.is_traced:
            self.run(self.core.write_trace)
        if not summary["complete"]:
            warn(" ".join(summary["notes"]), PartialResultWarning)
        return {**summary, "notes": self.notes + summary["notes"]}
