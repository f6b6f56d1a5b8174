#!/usr/bin/env python3
"""Measures runs under mpiexec: speed, wasted work, memory, bounds, growth and DistGraph's lead."""

import json
import statistics
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import harness
from fingerprints import fingerprints, verdict

WASTE_CASES = [
    ("ca.txt -s 21", "patterns"),
    ("pdb1.lg -s 100", "patterns"),
    ("100-copies -s 20000", "data"),
    ("hiv.txt -s 400", "data"),
    ("400000-graphs -s 1%", "data"),
]
# Each takes five seconds or more in one process.
SPEED_CASES = [
    ("ca.txt -s 19", "patterns"),
    ("pdb1.lg -s 90", "patterns"),
    ("100-copies -s 20000", "data"),
    ("hiv.txt -s 400", "data"),
    ("800000-graphs -s 1%", "data"),
]
MEMORY_CASES = ["200-joined -s 60000", "2000000-power-law -s 60000 --max-edges 3"]
PDB1_VERTICES = 20_226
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
        return [cost.seconds for cost in self.costs(commands, repeats)]

    def costs(self, commands: Sequence[harness.Command], repeats: int = 0) -> list[harness.Cost]:
        runs = [(command, self.scratch / str(i)) for i, command in enumerate(commands)]
        return harness.measure(runs, repeats or self.repeats)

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


def waste(bench: Bench) -> None:
    """Eight ranks on few cores show what a cluster would waste. A run that finds nothing gives the
    cost of starting, which is taken off."""
    columns = ["CPU, one process", "CPU, 8 ranks", "Ratio", "Read by a rank, times 8"]
    harness.print_header(["Case", "Distribute", *columns])
    starts = bench.costs([bench.mine("mutag.txt -s 189", ranks) for ranks in (1, 8)], 5)
    ratios = []
    for case, way in WASTE_CASES:
        costs = bench.costs([bench.mine(case, 1), bench.mine(case, 8, "--distribute", way)])
        one, eight = (cost.cpu_seconds - start.cpu_seconds for cost, start in zip(costs, starts))
        read = max(bench.stats(1)["cluster"]["bytes_read"])
        share = 8 * read / bench.source(case.split()[0]).stat().st_size
        ratios.append(eight / one)
        cells = [f"{one:.2f} s", f"{eight:.2f} s", f"{eight / one:.2f}", f"{share:.2f}"]
        harness.print_row([f"`{case}`", way, *cells])
    print(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f}, most {max(ratios):.2f}.")


def closed(bench: Bench) -> None:
    case = "ca.txt -s 23 --closed"
    runs = [bench.mine(case, ranks, "--distribute", "data") for ranks in (1, 2)]
    times = bench.measure([bench.mine(case, 1), *runs], 7)
    harness.print_header(["Case", "Plain", "`data`, one process", "`data`, 2 ranks"])
    harness.print_row([f"`{case}`", *(f"{seconds:.2f} s" for seconds in times)])


def growth(bench: Bench) -> None:
    """Gives each rank two copies of pdb1, in a partition that cuts every protein."""
    columns = ["Collectives", "Sent by a rank", "Of that, loading", "Read by a rank", "External"]
    harness.print_header(["Ranks", *columns])
    for ranks in 8, 16, 32:
        name, vertices = f"{2 * ranks}-copies", 2 * ranks * PDB1_VERTICES
        parts = bench.scratch / "parts"
        parts.write_text("".join(f"{vertex // 24 % ranks}\n" for vertex in range(vertices)))
        bench.measure([bench.mine(f"{name} -s 0.74%", ranks, "--partition-file", parts)], 1)
        cluster = bench.stats(0)["cluster"]
        loading = cluster["levels"][0]["phases"]["load"]["bytes_sent"] / ranks
        sizes = [sum(cluster["bytes_sent"]) / ranks, loading, max(cluster["bytes_read"])]
        external = max(level["external_vertices"] for level in cluster["levels"])
        cells = [f"{size / 2**20:.1f} MiB" for size in sizes]
        harness.print_row([ranks, f"{cluster['collectives']:,}", *cells, f"{external:,}"])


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
    studies = {study.__name__: study for study in (speed, waste, closed, growth, memory, bounds)}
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
