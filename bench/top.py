#!/usr/bin/env python3
"""Races lode against Minting for the K most frequent patterns of a network, on one thread.

The two may break ties differently, so their supports are compared and their patterns are not. The
exit status is 1 if the supports differ.
"""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

import harness
from fingerprints import read_patterns


@dataclass(frozen=True)
class Case:
    file: str
    k: int

    def __str__(self) -> str:
        return f"{Path(self.file).stem} --top {self.k}"


CASES = [
    Case("citeseer.lg", 50),
    Case("citeseer.lg", 100),
    Case("hprd.lg", 50),
    Case("pdb1.lg", 100),
    Case("wordnet.lg", 10),
]


def write_gfu(source: Path, target: Path) -> None:
    """Converts one graph in t/v/e text, with integer edge labels, to the format of Minting."""
    with source.open() as file:
        rows = [fields for line in file if (fields := line.split())]
    vertices = [row for row in rows if row[0] == "v"]
    number = {row[1]: i for i, row in enumerate(vertices)}
    labels = [row[2] for row in vertices]
    edges = [f"{number[row[1]]} {number[row[2]]} {row[3]}" for row in rows if row[0] == "e"]
    target.write_text("\n".join(["#0", str(len(labels)), *labels, str(len(edges)), *edges, ""]))


def race(case: Case, lode: Path, minting: Path, data: Path, repeats: int) -> tuple[float, bool]:
    """Prints a row. Returns lode's lead, and whether the supports agree."""
    with harness.scratch_folder() as scratch:
        source = harness.plain_input(data, case.file, scratch)
        write_gfu(source, scratch / "input.gfu")
        ours = [lode, "mine", source, "--top", case.k, "--no-ties", "-t", 1, "-o", "out"]
        # Minting prints its answer, and the harness discards what is printed.
        to_file = ["sh", "-c", 'exec "$@" > out', "sh"]
        theirs = [*to_file, minting, "-d", scratch / "input.gfu", "-k", case.k]
        runs = [
            (harness.on_one_core(ours), scratch / "lode"),
            (harness.on_one_core(theirs), scratch / "minting"),
        ]
        costs = harness.measure(runs, repeats)
        supports = sorted(pattern.support for pattern in read_patterns(scratch / "lode/out"))
        printed = re.findall(r"^MNI (\d+)$", (scratch / "minting/out").read_text(), re.MULTILINE)
    agree = supports == sorted(map(int, printed))
    lead = costs[1].seconds / costs[0].seconds
    harness.print_row(
        [case, f"{supports[0]:,}", *costs, f"{lead:.1f}x", "agree" if agree else "differ"]
    )
    return lead, agree


def main() -> int:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--minting", type=harness.absolute_path, required=True, help="its program")
    parser.add_argument("--only", default="", help="only the cases whose name holds this")
    options = parser.parse_args()
    cases = [case for case in CASES if options.only in str(case)]
    if not cases:
        parser.error(f"no case's name holds '{options.only}'")
    harness.print_header(["Case", "Least support", "lode", "Minting", "Lead", "Supports"])
    leads, agreements = zip(
        *(
            race(case, options.lode, options.minting, options.data, options.repeats)
            for case in cases
        )
    )
    harness.print_summary(leads)
    return int(not all(agreements))


if __name__ == "__main__":
    sys.exit(main())
