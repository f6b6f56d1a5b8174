#!/usr/bin/env python3
"""Measures runs under mpiexec: speed, memory a rank, what the bounds save, and DistGraph's lead."""

import json
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import harness
from fingerprints import fingerprints, verdict

SPEED_CASES = [
    ("ca.txt -s 23", "patterns"),
    ("pdb1.lg -s 150", "patterns"),
    ("hiv.txt -s 1000", "data"),
    ("50-copies -s 15000", "data"),
    ("50-copies -s 7500", "data"),
]
MEMORY_CASES = ["200-joined -s 60000", "2000000-power-law -s 60000 --max-edges 3"]
BOUNDS_CASES = ["pdb1.lg -s 150", "hprd.lg -s 100 --max-vertices 6"]


@dataclass
class Bench:
    lode: Path
    data: Path
    scratch: Path
    repeats: int

    def source(self, name: str) -> Path:
        return harness.input_for(name, self.lode, self.data, self.scratch)

    def mine(self, case: str, ranks: int, *options: object) -> harness.Command:
        name, *rest = case.split()
        launcher = ["mpiexec", "-n", ranks] if ranks > 1 else []
        files = ["-o", "out", "--stats", "stats"]
        return [*launcher, self.lode, "mine", self.source(name), *rest, "-t", 1, *files, *options]

    def measure(self, commands: Sequence[harness.Command], repeats: int = 0) -> list[float]:
        runs = [(command, self.scratch / str(i)) for i, command in enumerate(commands)]
        return [cost.seconds for cost in harness.measure(runs, repeats or self.repeats)]

    def stats(self, run: int) -> Any:
        figures = json.loads((self.scratch / str(run) / "stats").read_text())
        if run > 0 and figures["patterns"] != self.stats(0)["patterns"]:
            sys.exit("two runs of one case found different numbers of patterns")
        return figures

    def partition(self, name: str, parts: int) -> Path:
        path = self.scratch / "parts"
        command = [self.lode, "partition", "-q", self.source(name), "-k", parts, "-o", path]
        subprocess.run(list(map(str, command)), check=True)
        return path


def speed(bench: Bench) -> None:
    harness.print_header(["Case", "Patterns", "Distribute", "One process", "2 ranks", "Speed-up"])
    for case, way in SPEED_CASES:
        one, two = bench.measure([bench.mine(case, 1), bench.mine(case, 2, "--distribute", way)])
        times = [f"{one:.2f} s", f"{two:.2f} s", f"{one / two:.2f}x"]
        harness.print_row([f"`{case}`", f"{bench.stats(1)['patterns']:,}", way, *times])


def memory(bench: Bench) -> None:
    columns = ["One process", "Largest of 4 ranks", "Share", "External vertices", "Sent"]
    harness.print_header(["Case", *columns])
    for case in MEMORY_CASES:
        bench.measure([bench.mine(case, 1), bench.mine(case, 4, "--distribute", "data")], 1)
        whole, cluster = bench.stats(0)["peak_memory_bytes"], bench.stats(1)["cluster"]
        largest = max(cluster["peak_memory_bytes"])
        external = max(level["external_vertices"] for level in cluster["levels"])
        sizes = [f"{whole >> 20} MiB", f"{largest >> 20} MiB", f"{largest / whole:.0%}"]
        sent = f"{sum(cluster['bytes_sent']) / 2**20:.1f} MiB"
        harness.print_row([f"`{case}`", *sizes, f"{external:,}", sent])


def bounds(bench: Bench) -> None:
    choices = ["none", "upper", "both"]
    harness.print_header(["Case, 2 ranks, METIS", *(f"`--bounds {name}`" for name in choices)])
    for case in BOUNDS_CASES:
        parts = ["--partition-file", str(bench.partition(case.split()[0], 2))]
        times = bench.measure([bench.mine(case, 2, *parts, "--bounds", name) for name in choices])
        sent = [sum(bench.stats(i)["cluster"]["bytes_sent"]) for i in range(len(choices))]
        cells = [f"{seconds:.2f} s, {size / 2**20:.1f} MiB" for seconds, size in zip(times, sent)]
        harness.print_row([f"`{case}`", *cells])


def write_adjacency(source: Path, target: Path) -> None:
    """DistGraph's input: each vertex's line has its label, then neighbours and labels, from 1."""
    rows: list[list[int]] = []
    edges = 0
    for kind, *fields in filter(None, map(str.split, source.read_text().splitlines())):
        if kind == "v":
            rows.append([int(fields[1]) + 1])
        elif kind == "e":
            edges += 1
            for a, b in fields[:2], fields[1::-1]:
                rows[int(a)] += [int(b) + 1, int(fields[2]) + 1]
    lines = [f"{len(rows)} {edges} 011", *(" ".join(map(str, row)) for row in rows)]
    target.write_text("\n".join(lines) + "\n")


def race(bench: Bench, distgraph: Path) -> None:
    parts, adjacency = bench.partition("pdb1.lg", 2), bench.scratch / "adjacency"
    write_adjacency(bench.source("pdb1.lg"), adjacency)
    launcher = ["env", "OMP_NUM_THREADS=1", "mpiexec", "-n", "2"]
    peer = [*launcher, distgraph, "-adjp", adjacency, 200, 2, "-p", parts, "-o", "out"]
    ours, theirs = bench.measure([bench.mine("pdb1.lg -s 200", 2, "--partition-file", parts), peer])
    found = [fingerprints((bench.scratch / run).glob("out*"), False) for run in "01"]
    harness.print_header(["Case, 2 ranks, METIS", "lode", "DistGraph", "Lead", "Patterns"])
    times = [f"{ours:.2f} s", f"{theirs:.2f} s", f"{theirs / ours:.1f}x"]
    harness.print_row(["`pdb1.lg -s 200`", *times, verdict(*found) or "agree"])


def main() -> None:
    studies = {study.__name__: study for study in (speed, memory, bounds)}
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--study", choices=studies, action="append", help="default: all")
    parser.add_argument("--distgraph", type=harness.absolute_path, help="its MPI program")
    options = parser.parse_args()
    with harness.scratch_folder() as scratch:
        bench = Bench(options.lode, options.data, scratch, options.repeats)
        for name in options.study or studies:
            studies[name](bench)
            print()
        if options.distgraph:
            race(bench, options.distgraph)


if __name__ == "__main__":
    main()
