"""Compares the pattern files of different miners, whatever their order and vertex numbering."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

REFINEMENTS = 3


@dataclass
class Pattern:
    support: int
    labels: list[str] = field(default_factory=list)
    edges: list[tuple[int, int, str]] = field(default_factory=list)


def read_patterns(path: Path) -> Iterator[Pattern]:
    """Reads "t # ID * SUPPORT" headers, and Gaston's "# SUPPORT"."""
    pattern = None
    with path.open() as file:
        for fields in filter(None, map(str.split, file)):
            if fields[0] == "#" or (fields[0] == "t" and "*" in fields):
                if pattern:
                    yield pattern
                pattern = Pattern(int(fields[-1]))
            elif pattern and fields[0] == "v":
                pattern.labels.append(fields[2])
            elif pattern and fields[0] == "e":
                pattern.edges.append((int(fields[1]), int(fields[2]), fields[3]))
    if pattern:
        yield pattern


def fingerprint(pattern: Pattern) -> int:
    """Equal for isomorphic patterns of one support. Others rarely collide."""
    colours = [hash(label) for label in pattern.labels]
    for _ in range(REFINEMENTS):
        sums = list(colours)
        for a, b, label in pattern.edges:
            sums[a] += hash((label, colours[b]))
            sums[b] += hash((label, colours[a]))
        colours = [hash((total,)) for total in sums]
    return hash((pattern.support, *sorted(colours)))


def fingerprints(paths: Iterable[Path]) -> Counter[int]:
    return Counter(fingerprint(p) for path in paths for p in read_patterns(path) if p.edges)


def verdict(ours: Counter[int], theirs: Counter[int]) -> str:
    """Empty if they agree."""
    differences = [("lacks", ours - theirs), ("adds", theirs - ours)]
    return ", ".join(f"{word} {patterns.total()}" for word, patterns in differences if patterns)
