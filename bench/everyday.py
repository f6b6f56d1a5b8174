#!/usr/bin/env python3
"""Times what surrounds a search: start-up, loading, closed patterns, matching, classes and reports.

The exit status is 1 if matching mined patterns does not give back their supports.
"""

import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import harness
from fingerprints import read_patterns
from race import CASES

SAMPLE = Path(__file__).resolve().parent.parent / "tests/data/molecules.txt"


class Everyday:
    def __init__(self, options: Any, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch

    def input(self, name: str) -> Path:
        return harness.input_for(name, self.options.lode, self.options.data, self.scratch)

    def make(self, name: str, *arguments: object) -> Path:
        command = [self.options.lode, *arguments, "-q", "-o", self.scratch / name]
        subprocess.run(list(map(str, command)), check=True)
        return self.scratch / name

    def time(self, *commands: harness.Command) -> list[harness.Cost]:
        runs = [
            (harness.on_one_core([self.options.lode, *c, "-o", "out"]), self.scratch / "run")
            for c in commands
        ]
        return harness.measure(runs, self.options.repeats)

    def loading(self) -> None:
        (tiny,) = self.time(["mine", SAMPLE, "-s", "75%"])
        harness.print_row(["Mine the bundled sample", f"{1000 * tiny.seconds:.0f} ms"])
        network = self.input("1000000-power-law")
        unlabelled = ["--ignore-vertex-labels", "--ignore-edge-labels"]
        for name, path in (
            ("t/v/e text of 300,000 graphs", self.input("300000-graphs")),
            ("t/v/e text of a network", network),
            (
                "an edge list of a random network",
                self.make("edges.tsv", "convert", self.input("1000000-gnm"), *unlabelled),
            ),
        ):
            (cost,) = self.time(["info", path])
            harness.print_row(
                [f"Load {name}", f"{path.stat().st_size / cost.seconds / 1e6:.0f} MB/s"]
            )

    def closed(self) -> None:
        for case in CASES["database"][:2]:
            mine = ["mine", self.input(case.file), *case.options()]
            full, closed = self.time(mine, [*mine, "--closed"])
            harness.print_row(
                [
                    f"{case} --closed",
                    f"{closed}: {closed.seconds / full.seconds:.2f} of the full run",
                ]
            )

    def matching(self) -> bool:
        jobs = [(case.file, case.options()) for case in CASES["database"]]
        agrees = True
        for file, options in [*jobs, ("imdb.txt", ["-s", "900", "--max-edges", "6"])]:
            patterns = self.make("patterns", "mine", self.input(file), *options)
            mining, cost = self.time(
                ["mine", self.input(file), *options, "--occurrences"],
                ["match", patterns, self.input(file), "--format", "mtx"],
            )
            with (self.scratch / "run/out").open() as matrix:
                found = Counter(line.split()[1] for number, line in enumerate(matrix) if number > 1)
            same = all(found[str(i)] == p.support for i, p in enumerate(read_patterns(patterns), 1))
            harness.print_row(
                [
                    f"Match the {len(found):,} patterns of {Path(file).stem}",
                    f"{cost}: {cost.seconds / mining.seconds:.1f} of mining" if same else "WRONG",
                ]
            )
            agrees &= same
        return agrees

    def classes(self) -> None:
        best = "molecules_HIV.csv --focus 1 --top 100 --by p-value --closed"
        for case in (
            best,
            best + " --whole-rings",
            "molecules_HIV.csv --significant 0.05 --max-edges 8",
            "MUTAG --significant 0.05",
            "MUTAG -s 13",
        ):
            name, *options = case.split()
            harness.print_row([case, *self.time(["mine", self.input(name), *options])])

    def report(self) -> None:
        patterns = self.make("patterns", "mine", self.input("ca.txt"), "--top", 5000)
        harness.print_row(
            ["Report the 5,000 commonest patterns of ca", *self.time(["report", patterns])]
        )


def main() -> int:
    options = harness.argument_parser(__doc__).parse_args()
    with harness.scratch_folder() as scratch:
        everyday = Everyday(options, scratch)
        harness.print_header(["On one thread", "Whole process"])
        everyday.loading()
        everyday.closed()
        agrees = everyday.matching()
        everyday.classes()
        everyday.report()
    return int(not agrees)


if __name__ == "__main__":
    sys.exit(main())
