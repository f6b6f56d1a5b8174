"""The library compares labels as texts. This keeps the way back to the user's own objects."""

from __future__ import annotations

import numbers
from typing import Any

from ._errors import InputError

NO_LABEL = "0"


def is_missing(value: Any) -> bool:
    """None, NaN, or one of pandas' marks for no value."""
    if isinstance(value, numbers.Real):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def text_of(value: Any) -> str:
    """Objects that are equal, such as 1 and 1.0, get one text."""
    if hasattr(value, "tolist") and not isinstance(value, str):
        value = value.tolist()
    if isinstance(value, (tuple, list)):
        parts = (repr(part) if isinstance(part, str) else text_of(part) for part in value)
        return f"({', '.join(parts)})"
    if isinstance(value, bool) or (isinstance(value, float) and value.is_integer()):
        return str(int(value))
    return "None" if is_missing(value) else str(value)


class Labels(dict[Any, int]):
    """Maps an object to its position in `texts`, which several kinds of label may share."""

    def __init__(self, kind: str, texts: list[str]) -> None:
        super().__init__()
        self.kind = kind
        self.texts = texts
        self.objects: dict[str, Any] = {}
        self.positions: dict[str, int] = {}

    def __missing__(self, value: Any) -> int:
        text = text_of(value)
        plain = None if is_missing(value) else value
        known = self.objects.setdefault(text, plain)
        if isinstance(known, str) != isinstance(plain, str):
            raise InputError(
                f"the {self.kind} {known!r} and {plain!r} differ, but have one text; "
                "give them all one type"
            )
        if text not in self.positions:
            self.positions[text] = len(self.texts)
            self.texts.append(text)
        # No NaN equals another, so each would stay here.
        if plain is value:
            self[value] = self.positions[text]
        return self.positions[text]

    def positions_of(self, values: list[Any]) -> list[int]:
        try:
            return list(map(self.__getitem__, values))
        except TypeError:
            lists = (v.tolist() if hasattr(v, "tolist") else v for v in values)
            return [self[tuple(v) if isinstance(v, list) else v] for v in lists]
