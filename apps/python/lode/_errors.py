"""What lode raises, and what it warns of."""

from __future__ import annotations

import sys
import warnings
from types import FrameType


class Error(Exception):
    """The base of lode's errors. `file` and `line` are None where the fault has no such place."""

    file: str | None = None
    line: int | None = None


class UsageError(Error, ValueError):
    """A keyword makes no sense, by itself, with another, or for this input."""


class InputError(Error, ValueError):
    """The graphs cannot be read, or are malformed."""


class OutputError(Error, OSError):
    """A file cannot be written. An older one of its name is still whole."""


class LimitError(Error, MemoryError):
    """The job cannot fit in memory."""


class Stopped(Error):
    """A limit was reached before there was anything to give."""


class LodeWarning(UserWarning):
    """Something was assumed that may be a mistake."""


class PartialResultWarning(LodeWarning):
    """A limit has cut the result short."""


def warn(text: str, category: type[LodeWarning] = LodeWarning) -> None:
    """Points at the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(text, category, stacklevel=level)
