#!/usr/bin/env python3
"""Races lode against other miners on one thread, compares their answers, and prints a table.

Further network cases, which are beyond the peers, run with --further, or against an older lode with
--baseline. The exit status is 1 if a peer reports a pattern or a support that lode does not, or if
the baseline's answer differs at all.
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
    directed: bool = False

    def options(self) -> list[str]:
        bound = ["--max-vertices", str(self.max_vertices)] if self.max_vertices else []
        return ["-s", str(self.support), *bound, *(["--directed"] if self.directed else [])]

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
# Neither network peer reads directed graphs, and neither finishes the second case in a minute.
FURTHER_CASES = [
    Case("wn18rr_train.txt", 500, 5, directed=True),
    Case("pdb1.lg", 100),
]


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


def run_further(case: Case, lodes: dict[str, Path], data: Path, repeats: int) -> bool:
    """Prints a row for lode and any baseline. Returns whether their answers differ."""
    with harness.scratch_folder() as scratch:
        arguments = LODE.arguments(case, harness.plain_input(data, case.file, scratch))
        runs = [(harness.on_one_core([lodes[name], *arguments]), scratch / name) for name in lodes]
        costs = harness.measure(runs, repeats)
        answers = [fingerprints(folder.iterdir(), True, case.directed) for _, folder in runs]
    difference = verdict(answers[0], answers[-1])
    cells = [case, f"{answers[0].total():,}", *costs]
    if len(lodes) > 1:
        gain = costs[1].seconds / costs[0].seconds
        cells += [f"{gain:.1f}x", f"baseline {difference}" if difference else "agree"]
    harness.print_row(cells)
    return bool(difference)


def main() -> int:
    parser = harness.argument_parser(__doc__)
    for peer in PEERS:
        flag = "--" + peer.name.lower().replace("-", "")
        parser.add_argument(flag, dest=peer.name, type=harness.absolute_path, help="its program")
    parser.add_argument("--further", action="store_true", help="run the further network cases")
    parser.add_argument("--baseline", type=harness.absolute_path, help="an older lode for those")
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
    further = [case for case in FURTHER_CASES if options.only in str(case)]
    if further and (options.further or options.baseline):
        lodes = {"lode": options.lode} | (
            {"Baseline": options.baseline} if options.baseline else {}
        )
        comparison = ["Gain", "Answers"] if options.baseline else []
        harness.print_header(["Case", "Patterns", *lodes, *comparison])
        results += [run_further(case, lodes, options.data, options.repeats) for case in further]
    if not results:
        parser.error("give a peer's path, --further or --baseline, and leave at least one case")
    return int(any(results))


if __name__ == "__main__":
    sys.exit(main())
