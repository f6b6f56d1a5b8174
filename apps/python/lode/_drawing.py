"""Draws patterns for notebooks, as pictures that need no script."""

from __future__ import annotations

import cmath
import html
import zlib
from typing import TYPE_CHECKING

from . import _core
from ._errors import Error

if TYPE_CHECKING:
    from ._pattern import Pattern

COLOURS = {"N": "#2050d0", "O": "#d02020", "S": "#a08000", "P": "#d06000", "Cl": "#108020"}
# How far each line of a bond lies to the side.
OFFSETS = {"double": (-0.08, 0.08), "triple": (-0.14, 0.0, 0.14)}


def places_of(graph: _core.Graph) -> list[complex]:
    try:
        points = _core.lay_out(graph)
    except Error:  # A build without RDKit or Graphviz.
        points = []
    size = len(graph[0])
    circle = [cmath.rect(max(0.5, size / 6), cmath.tau * i / size) for i in range(size)]
    return [complex(x, y) for x, y in points] or circle


def line(a: complex, b: complex, style: str = "") -> str:
    return f'<path d="M{a.real:.2f},{a.imag:.2f}L{b.real:.2f},{b.imag:.2f}" {style}/>'


def text(place: complex, words: str, size: float, colour: str = "#222") -> str:
    printable = "".join(c if c.isprintable() else "\ufffd" for c in words[:16])
    return (
        f'<text transform="translate({place.real:.2f},{place.imag:.2f}) scale({size / 10})" '
        f'y="3.5" font-size="10" fill="{colour}" stroke="none">{html.escape(printable)}</text>'
    )


def draw_molecule(graph: _core.Graph, places: list[complex]) -> list[str]:
    labels, bonds = graph
    gaps = [0 if label in ("C", "c") and bonds else 0.28 for label in labels]
    parts = []
    for a, b, bond in bonds:
        step = (places[b] - places[a]) / (abs(places[b] - places[a]) or 1)
        start, end = places[a] + gaps[a] * step, places[b] - gaps[b] * step
        parts += [line(start + o * 1j * step, end + o * 1j * step) for o in OFFSETS.get(bond, [0])]
        if bond == "aromatic":
            beside = [v for c, d, kind in bonds if kind == bond and {c, d} & {a, b} for v in (c, d)]
            side = sum(((places[v] - places[a]) / (step or 1)).imag for v in beside)
            shift = step * (-0.18j if side < 0 else 0.18j)
            dashes = 'stroke-dasharray="0.09 0.11"'
            parts.append(line(start + shift + 0.15 * step, end + shift - 0.15 * step, dashes))
    for place, gap, label in zip(places, gaps, map(str.capitalize, labels)):
        if gap:
            parts.append(
                text(place, label, 0.48, COLOURS.get(label.rstrip("+-0123456789"), "#222"))
            )
    return parts


def draw_graph(pattern: Pattern, places: list[complex]) -> list[str]:
    parts = []
    on_pair: dict[frozenset[int], int] = {}
    for a, b, label in pattern.edges:
        turn = on_pair[frozenset((a, b))] = on_pair.get(frozenset((a, b)), -1) + 1
        middle = places[a] - 0.5j - 0.25j * turn
        if a == b:
            parts.append(
                f'<circle cx="{places[a].real:.2f}" cy="{places[a].imag - 0.3:.2f}" r="0.17"/>'
            )
        else:
            step = (places[b] - places[a]) / (abs(places[b] - places[a]) or 1)
            shift = 0.14j * turn * (step if a < b else -step)
            tip = places[b] - 0.24 * step + shift
            parts.append(line(places[a] + shift, tip))
            if pattern.directed:
                parts += [line(tip, tip - step * complex(0.14, side)) for side in (-0.08, 0.08)]
            middle = (places[a] + places[b]) / 2 + 2 * shift
        if label is not None:
            parts.append(text(middle, str(label), 0.2, "#8a3b00"))
    for place, label in zip(places, pattern.vertices):
        colour = f"hsl({zlib.crc32(str(label).encode()) % 360},65%,82%)"
        centre = f'cx="{place.real:.2f}" cy="{place.imag:.2f}"'
        parts.append(f'<circle {centre} r="0.22" fill="{colour}" stroke="none"/>')
        if label is not None:
            parts.append(text(place, str(label), 0.22))
    return parts


def to_svg(pattern: Pattern) -> str:
    graph = pattern._as_texts()
    places = places_of(graph)
    low = complex(min(p.real for p in places), min(p.imag for p in places))
    high = complex(max(p.real for p in places), max(p.imag for p in places))
    size = complex(max((high - low).real + 1.4, 3.3), max((high - low).imag + 1.4, 2.5))
    corner = (low + high - size) / 2
    parts = draw_molecule(graph, places) if pattern.smarts else draw_graph(pattern, places)
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" width="190" height="140" style="background:white" '
        f'viewBox="{corner.real:.2f} {corner.imag:.2f} {size.real:.2f} {size.imag:.2f}" '
        'fill="none" stroke="#39424e" stroke-width="0.045" stroke-linecap="round" '
        f'text-anchor="middle" font-family="sans-serif">{"".join(parts)}</svg>'
    )


def to_grid(patterns: list[Pattern], caption: str) -> str:
    cards = []
    for position, pattern in enumerate(patterns):
        facts = f"{position}: support {pattern.support:,}"
        if pattern.log10_p is not None:
            facts += f", log<sub>10</sub> p = {pattern.log10_p:.1f}"
        cards.append(f'<div style="text-align:center">{to_svg(pattern)}<br>{facts}</div>')
    grid = f'<div style="display:flex;flex-wrap:wrap;gap:10px">{"".join(cards)}</div>'
    return f"<p>{html.escape(caption)}</p>{grid}"
