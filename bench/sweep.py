#!/usr/bin/python3
"""Sweeps queue model x order x split policy x threads, and writes CSV files and SVG plots.

Up to this machine's cores, each run is real and simulated too. Past them, it is only simulated.
"""

import csv
import itertools
import json
import os
import statistics
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import harness
import plots
from plots import Point, Setup

STRONG_CASES = ["pte.txt -s 5", "ca.txt -s 21", "hiv.txt -s 400"]
MODEL_CASES = ["cslogs.txt -s 30", "ca.txt -s 25"]
QUEUES = ["distributed", "global", "hierarchical", "tbb"]
ORDERS = ["lifo", "fifo"]
SPLITS = ["dynamic", "full", "level:1", "level:5", "level:10"]
WORKERS = [1, 2, 4, 8, 16, 32, 64, 128]
WEAK_GRAPHS = 500
TOPOLOGY = "pack:2 [numa] l3:8 core:8 pu:1"

Figures = dict[str, Any]


@dataclass
class Laboratory:
    lode: Path
    data: Path
    scratch: Path
    repeats: int
    topology: str

    def lode_output(self, *arguments: object) -> str:
        command = [str(self.lode), *map(str, arguments), "--quiet"]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout

    def mine(self, case: str, *options: object, output: Path = Path(os.devnull)) -> Figures:
        name, *rest = case.split()
        source = self.scratch / name
        if not source.exists():
            source = harness.plain_input(self.data, name, self.scratch)
        stats = self.scratch / "stats.json"
        self.lode_output("mine", source, *rest, *options, "-o", output, "--stats", stats)
        if output.is_file():
            output.unlink()
        return dict(json.loads(stats.read_text()))

    def record(self, case: str, split: str = "dynamic", output: Path = Path(os.devnull)) -> Path:
        trace = self.scratch / "trace"
        self.mine(case, "-t", 1, "--split", split, "--trace", trace, output=output)
        return trace

    def simulate(self, trace: Path, setup: Setup, workers: Sequence[int]) -> list[Figures]:
        machine = ["--topology", self.topology, "-t", ",".join(map(str, workers))]
        text = self.lode_output("simulate", trace, *setup.options(), *machine, "--json")
        return [json.loads(line) for line in text.splitlines()]


def point_of(study: str, case: str, setup: Setup, runs: Sequence[Figures]) -> Point:
    """The medians of repeated runs. Real runs get their speed-ups later."""

    def median(group: str, key: str) -> float:
        return round(statistics.median(float(run.get(group, {}).get(key, 0)) for run in runs), 5)

    return Point(
        study,
        case,
        **asdict(setup),
        threads=runs[0]["threads"],
        kind="simulated" if runs[0].get("simulated") else "measured",
        mining_seconds=median("seconds", "search"),
        process_seconds=median("seconds", "total"),
        mining_speed_up=median("speed_up", "search"),
        process_speed_up=median("speed_up", "total"),
        tasks=sum(worker["tasks"] for worker in runs[0]["workers"]),
    )


def real_threads() -> list[int]:
    return [count for count in WORKERS if count <= len(os.sched_getaffinity(0))]


def strong_scaling(lab: Laboratory) -> Iterator[Point]:
    """Each repeat records a new trace beside its real runs, so both meet the same machine."""
    for case in STRONG_CASES:
        rounds = []
        for _ in range(lab.repeats):
            simulated = lab.simulate(lab.record(case), Setup(), WORKERS)
            rounds.append(simulated + [lab.mine(case, "-t", count) for count in real_threads()])
        yield from (point_of("strong", case, Setup(), runs) for runs in zip(*rounds))
        trace = lab.record(case, output=lab.scratch / "patterns")
        yield from (
            point_of("file", case, Setup(), [run]) for run in lab.simulate(trace, Setup(), WORKERS)
        )


def weak_scaling(lab: Laboratory) -> Iterator[Point]:
    for workers in WORKERS:
        graphs = ["--graphs", WEAK_GRAPHS * workers, "--vertex-alphabet", 8, "--edge-alphabet", 2]
        lab.lode_output("generate", *graphs, "-o", lab.scratch / "generated")
        case = "generated -s 0.5%"
        runs = lab.simulate(lab.record(case), Setup(), [workers])
        if workers in real_threads():
            runs.append(lab.mine(case, "-t", workers))
        yield from (point_of("weak", case, Setup(), [run]) for run in runs)


def models(lab: Laboratory) -> Iterator[Point]:
    """A hand-over costs less where there are many, so each policy gets a trace of its own."""
    for case in MODEL_CASES:
        patterns = lab.mine(case)["patterns"]
        for split in SPLITS:
            trace = lab.record(case, split)
            for setup in (
                Setup(queue, order, split) for queue, order in itertools.product(QUEUES, ORDERS)
            ):
                runs = [lab.mine(case, "-t", count, *setup.options()) for count in real_threads()]
                if any(run["patterns"] != patterns for run in runs):
                    raise SystemExit(f"{case} gives another answer with {setup}")
                if setup.queue != "tbb":
                    runs += lab.simulate(trace, setup, WORKERS)
                yield from (point_of("models", case, setup, [run]) for run in runs)


def task_sizes(lab: Laboratory) -> Iterator[plots.TaskSize]:
    trace = lab.record(MODEL_CASES[0])
    for split in ("level:3", "dynamic"):
        for size in lab.simulate(trace, Setup(split=split), [32])[0]["task_sizes"]:
            yield plots.TaskSize(MODEL_CASES[0], split, size["under_microseconds"], size["tasks"])


def fill_in_real_speed_ups(points: Sequence[Point]) -> None:
    measured = [point for point in points if point.kind == "measured" and point.study != "weak"]
    serial = {(p.study, p.case): p for p in measured if p.threads == 1 and p.setup() == Setup()}
    for point in measured:
        base = serial[point.study, point.case]
        point.mining_speed_up = round(base.mining_seconds / point.mining_seconds, 3)
        point.process_speed_up = round(base.process_seconds / point.process_seconds, 3)


def write_csv(path: Path, rows: Sequence[Any]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(asdict(rows[0])), lineterminator="\n")
        writer.writeheader()
        writer.writerows(map(asdict, rows))


def main() -> None:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--output", type=Path, required=True, help="a folder for the results")
    parser.add_argument("--topology", default=TOPOLOGY, help="simulated, with 128 threads or more")
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    with harness.scratch_folder() as scratch:
        lab = Laboratory(options.lode, options.data, scratch, options.repeats, options.topology)
        points = []
        for point in itertools.chain(strong_scaling(lab), weak_scaling(lab), models(lab)):
            points.append(point)
            print(*asdict(point).values(), sep="\t", flush=True)
        sizes = list(task_sizes(lab))
    fill_in_real_speed_ups(points)
    write_csv(options.output / "sweep.csv", points)
    write_csv(options.output / "task-sizes.csv", sizes)
    plots.draw_all(points, sizes, options.output)


if __name__ == "__main__":
    main()
