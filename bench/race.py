#!/usr/bin/env python3
"""Races lode against other miners on one thread, compares their answers, and prints a table.

The exit status is 1 if a peer reports a pattern or a support that lode does not.
"""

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
    max_vertices: int | None = None

    def options(self) -> list[str]:
        bound = ["--max-vertices", str(self.max_vertices)] if self.max_vertices else []
        return ["-s", str(self.support), *bound]

    def __str__(self) -> str:
        return " ".join([Path(self.file).stem, *self.options()])


CASES = {
    "database": [
        Case("pte.txt", 7),
        Case("ca.txt", 25),
        Case("hiv.txt", 2056),
        Case("mutag.txt", 19),
        Case("enzymes.txt", 420),
        Case("cslogs.txt", 30),
    ],
    "network": [
        Case("citeseer.lg", 100, 6),
        Case("pdb1.lg", 200),
        Case("hprd.lg", 100, 6),
        Case("yeast.lg", 100, 6),
        Case("wordnet.lg", 2000, 5),
    ],
}


def gbolt_arguments(case: Case, source: Path) -> harness.Command:
    with source.open() as file:
        graphs = sum(line.startswith("t") for line in file)
    share = (case.support + 0.5) / graphs  # gBolt rounds down.
    return ["-i", source, "-s", share, "-o", "out", "-d"]


def tfsm_arguments(case: Case, source: Path) -> harness.Command:
    bound = ["-maxNodes", case.max_vertices] if case.max_vertices else []
    return ["-file", source, "-freq", case.support, *bound]


@dataclass(frozen=True)
class Miner:
    """Each writes its patterns into the folder that it runs in."""

    name: str
    setting: str
    arguments: Callable[[Case, Path], harness.Command]
    gives_supports: bool = True
    takes_bounds: bool = True


LODE = Miner(
    "lode", "", lambda case, source: ["mine", source, *case.options(), "-t", 1, "-o", "out"]
)
PEERS = [
    Miner("Gaston", "database", lambda case, source: [case.support, source, "out"]),
    Miner("gBolt", "database", gbolt_arguments),
    Miner("T-FSM", "network", tfsm_arguments, gives_supports=False),
    Miner(
        "DistGraph",
        "network",
        lambda case, source: ["-txt", source, case.support, "out"],
        takes_bounds=False,
    ),
]


def race(case: Case, programs: dict[Miner, Path], data: Path, repeats: int) -> tuple[float, bool]:
    """Prints a row. Returns lode's lead over the fastest peer, and whether it lacks a pattern."""
    miners = [miner for miner in programs if miner.takes_bounds or not case.max_vertices]
    with harness.scratch_folder() as scratch:
        source = harness.plain_input(data, case.file, scratch)
        runs = [
            (harness.on_one_core([programs[m], *m.arguments(case, source)]), scratch / m.name)
            for m in miners
        ]
        costs = dict(zip(miners, harness.measure(runs, repeats)))
        notes = []
        lacks = False
        for peer in miners[1:]:
            ours, theirs = (
                fingerprints((scratch / m.name).iterdir(), peer.gives_supports)
                for m in (LODE, peer)
            )
            lacks |= bool(theirs - ours)
            if text := verdict(ours, theirs):
                notes.append(f"{peer.name} {text}")
    lead = min(costs[peer].seconds for peer in miners[1:]) / costs[LODE].seconds
    cells = [costs.get(miner, "-") for miner in programs]
    harness.print_row(
        [case, f"{ours.total():,}", *cells, f"{lead:.1f}x", "; ".join(notes) or "agree"]
    )
    return lead, lacks


def main() -> int:
    parser = harness.argument_parser(__doc__)
    for peer in PEERS:
        flag = "--" + peer.name.lower().replace("-", "")
        parser.add_argument(flag, dest=peer.name, type=harness.absolute_path, help="its program")
    parser.add_argument("--only", default="", help="only the cases whose name holds this")
    options = parser.parse_args()
    results = []
    for setting, all_cases in CASES.items():
        peers = {p: path for p in PEERS if p.setting == setting and (path := vars(options)[p.name])}
        cases = [
            case
            for case in all_cases
            if options.only in str(case)
            and any(p.takes_bounds or not case.max_vertices for p in peers)
        ]
        if not cases:
            continue
        programs = {LODE: options.lode} | peers
        harness.print_header(["Case", "Patterns", *(m.name for m in programs), "Lead", "Answers"])
        leads, lacks = zip(*(race(case, programs, options.data, options.repeats) for case in cases))
        harness.print_summary(leads)
        results.append(any(lacks))
    if not results:
        parser.error("give the path of at least one peer, and leave it at least one case")
    return int(any(results))


if __name__ == "__main__":
    sys.exit(main())
