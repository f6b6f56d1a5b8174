"""What the benchmark scripts share: finding data, timing whole processes, and printing tables."""

import argparse
import gzip
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[object]


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float
    cpu_seconds: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.mebibytes:.0f} MiB"


def absolute_path(text: str) -> Path:
    return Path(text).absolute()


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    built = Path(__file__).resolve().parent.parent / "build/lode"
    parser.add_argument("--lode", type=absolute_path, default=built)
    parser.add_argument(
        "--data", type=absolute_path, required=True, help="a folder that holds the inputs"
    )
    parser.add_argument("--repeats", type=int, default=3, help="the median run counts")
    return parser


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="lode-bench-") as folder:
        yield Path(folder)


def plain_input(data: Path, name: str, scratch: Path) -> Path:
    """Finds a file anywhere under `data`, and unpacks it if need be, as peers read plain text."""
    for path in data.rglob(name):
        return path
    for path in data.rglob(name + ".gz"):
        with gzip.open(path) as packed, (scratch / name).open("wb") as plain:
            shutil.copyfileobj(packed, plain)
        return scratch / name
    sys.exit(f"{name} is not under {data}; see docs/performance.md for the data sets")


def input_for(name: str, lode: Path, data: Path, scratch: Path) -> Path:
    """A file of the data, or a generated one: N-graphs, N-copies or N-joined copies of pdb1, or
    N-MODEL for a network of N vertices."""
    count, _, kind = name.partition("-")
    if not count.isdigit():
        return plain_input(data, name, scratch)
    model: list[str | Path] = [kind, "--vertices", count]
    if kind == "graphs":
        model = ["--graphs", count]
    elif kind in ("copies", "joined"):
        model = ["copies", "--copies", count, "--of", plain_input(data, "pdb1.lg", scratch)]
        model += ["--joined"] if kind == "joined" else []
    if not (scratch / name).exists():
        subprocess.run([lode, "generate", "-q", *model, "-o", scratch / name], check=True)
    return scratch / name


def empty_folder(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()


def run_once(command: Command, outputs: Path) -> Cost:
    """Runs in `outputs`, emptied first so that no run pays for deleting the last one's files."""
    empty_folder(outputs)
    # time(1) reports the memory, because a child of Python would inherit Python's own peak.
    timed = ["/usr/bin/time", "-f", "\n%U %S %M", *map(str, command)]
    start = time.perf_counter()
    run = subprocess.run(
        timed, cwd=outputs, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
    seconds = time.perf_counter() - start
    if run.returncode != 0:
        sys.exit(f"{' '.join(timed[3:])} failed:\n{run.stderr}")
    user, system, kibibytes = map(float, run.stderr.split()[-3:])
    return Cost(seconds, kibibytes / 1024, user + system)


def measure(runs: Sequence[tuple[Command, Path]], repeats: int) -> list[Cost]:
    """Takes the commands in turn, so that a slow spell of the machine falls on all of them."""
    rounds = [[run_once(command, outputs) for command, outputs in runs] for _ in range(repeats)]
    return [
        Cost(
            statistics.median(c.seconds for c in costs),
            max(c.mebibytes for c in costs),
            statistics.median(c.cpu_seconds for c in costs),
        )
        for costs in zip(*rounds)
    ]


def on_one_core(command: Command) -> Command:
    """Cores of one machine can differ by half, so rivals on one thread get the same one."""
    return ["taskset", "-c", max(os.sched_getaffinity(0)), *command]


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(cells: Sequence[str]) -> None:
    print_row(cells)
    print("|" + "---|" * len(cells))


def print_summary(leads: Sequence[float]) -> None:
    print(f"\nGeometric mean {statistics.geometric_mean(leads):.1f}x, least {min(leads):.1f}x.\n")
