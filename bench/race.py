#!/usr/bin/env python3
"""Races lode against other miners on one thread, compares their answers, and prints a table.

The exit status is 1 if a peer reports a pattern or a support that lode does not.
"""

import statistics
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import harness
from fingerprints import fingerprints, verdict


@dataclass(frozen=True)
class Case:
    file: str
    support: int

    def __str__(self) -> str:
        return f"{Path(self.file).stem} -s {self.support}"


DATABASE_CASES = [
    Case("pte.txt", 7),
    Case("ca.txt", 25),
    Case("hiv.txt", 2056),
    Case("mutag.txt", 19),
    Case("enzymes.txt", 420),
    Case("cslogs.txt", 30),
]


def lode_arguments(case: Case, source: Path, output: Path) -> harness.Command:
    return ["mine", source, "-s", case.support, "-t", 1, "-o", output]


def gaston_arguments(case: Case, source: Path, output: Path) -> harness.Command:
    return [case.support, source, output]


def gbolt_arguments(case: Case, source: Path, output: Path) -> harness.Command:
    with source.open() as file:
        graphs = sum(line.startswith("t") for line in file)
    share = (case.support + 0.5) / graphs  # gBolt rounds down.
    return ["-i", source, "-s", share, "-o", output, "-d"]


Arguments = Callable[[Case, Path, Path], harness.Command]
PEERS: dict[str, Arguments] = {"Gaston": gaston_arguments, "gBolt": gbolt_arguments}


def main() -> int:
    parser = harness.argument_parser(__doc__)
    for name in PEERS:
        parser.add_argument(f"--{name.lower()}", type=Path, help=f"the {name} program")
    parser.add_argument("--only", default="", help="only the cases whose name holds this")
    options = parser.parse_args()
    peers = [name for name in PEERS if getattr(options, name.lower())]
    cases = [case for case in DATABASE_CASES if options.only in str(case)]
    if not peers or not cases:
        parser.error("give the path of at least one peer, and leave at least one case")
    programs: dict[str, tuple[Path, Arguments]] = {"lode": (options.lode, lode_arguments)}
    programs |= {name: (getattr(options, name.lower()), PEERS[name]) for name in peers}

    harness.print_header(["Case", "Patterns", *programs, "Against the fastest", "Answers"])
    ratios = []
    status = 0
    for case in cases:
        with harness.scratch_folder() as scratch:
            source = harness.plain_input(options.data, case.file, scratch)
            runs = [
                (
                    [
                        "env",
                        "OMP_NUM_THREADS=1",
                        path,
                        *arguments(case, source, scratch / name / "out"),
                    ],
                    scratch / name,
                )
                for name, (path, arguments) in programs.items()
            ]
            costs = harness.measure(runs, options.repeats)
            ours, *theirs = (fingerprints(folder.iterdir()) for _, folder in runs)
        notes = [f"{name} {text}" for name, t in zip(peers, theirs) if (text := verdict(ours, t))]
        status |= any(answer - ours for answer in theirs)
        ratios.append(min(cost.seconds for cost in costs[1:]) / costs[0].seconds)
        answers = "; ".join(notes) or "agree"
        harness.print_row([case, f"{ours.total():,}", *costs, f"{ratios[-1]:.1f}x", answers])
    print(f"\nGeometric mean {statistics.geometric_mean(ratios):.1f}x, least {min(ratios):.1f}x.")
    return status


if __name__ == "__main__":
    sys.exit(main())
