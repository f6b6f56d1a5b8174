"""Compares the pattern files of different miners, whatever their order and vertex numbering."""

import re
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


def from_dfs_code(line: str) -> Pattern:
    """DistGraph's "(FROM TO LABEL LABEL LABEL)...:SUPPORT", or without the support."""
    edges = [edge.split() for edge in re.findall(r"\((.*?)\)", line)]
    ends = [(int(e[vertex]), e[label]) for e in edges for vertex, label in ((0, 2), (1, 4))]
    labels = {vertex: label for vertex, label in ends if label != "-1"}  # -1: as given before.
    return Pattern(
        int(line.partition(":")[2] or 0),
        [labels[v] for v in sorted(labels)],
        [(int(e[0]), int(e[1]), e[3]) for e in edges],
    )


def read_patterns(path: Path) -> Iterator[Pattern]:
    """Reads "t # ID * SUPPORT" headers, Gaston's "# SUPPORT" and T-FSM's "=====" without one."""
    pattern = None
    with path.open() as file:
        for fields in filter(None, map(str.split, file)):
            if fields[0] == "#" or (fields[0] == "t" and "*" in fields):
                if pattern:
                    yield pattern
                pattern = Pattern(int(fields[-1]))
            elif fields[0].startswith("="):
                if pattern:
                    yield pattern
                pattern = Pattern(0)
            elif fields[0].startswith("("):
                yield from_dfs_code(" ".join(fields))
            elif pattern and fields[0] == "v":
                pattern.labels.append(fields[2])
            elif pattern and fields[0] == "e":
                pattern.edges.append((int(fields[1]), int(fields[2]), fields[3]))
    if pattern:
        yield pattern


def fingerprint(pattern: Pattern, with_support: bool, directed: bool = False) -> int:
    """Equal for isomorphic patterns of one support. Others rarely collide."""
    colours = [hash(label) for label in pattern.labels]
    for _ in range(REFINEMENTS):
        sums = list(colours)
        for a, b, label in pattern.edges:
            sums[a] += hash((label, colours[b], False))
            sums[b] += hash((label, colours[a], directed))
        colours = [hash((total,)) for total in sums]
    return hash((pattern.support if with_support else 0, *sorted(colours)))


def fingerprints(
    paths: Iterable[Path], with_supports: bool, directed: bool = False
) -> Counter[int]:
    return Counter(
        fingerprint(p, with_supports, directed)
        for path in paths
        for p in read_patterns(path)
        if p.edges
    )


def verdict(ours: Counter[int], theirs: Counter[int]) -> str:
    """Empty if they agree."""
    differences = [("lacks", ours - theirs), ("adds", theirs - ours)]
    return ", ".join(f"{word} {patterns.total()}" for word, patterns in differences if patterns)
