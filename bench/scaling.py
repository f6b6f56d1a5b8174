#!/usr/bin/python3
"""Measures how the whole process scales, with an output file, and prints a table.

Speed-ups on 32 and 128 workers are simulated from one-thread traces. Two checks on real threads
stand beside them: the time on two, and the time in which only one of many is runnable.
"""

import json
import mmap
import os
import statistics
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

import harness

CASES = [
    "mine hiv.txt -s 400 -o out",
    "mine ca.txt -s 21 -o out",
    "mine ca.txt -s 21 -o out.gz",
    "mine 400000-graphs -s 1% -o out",
    "mine pdb1.lg -s 100 -o out",
    "mine 100-joined -s 20000 -o out",
    "count email-Enron.txt --template u12-2.txt --iterations 40 -o out",
]
WORKERS = [1, 2, 32, 128]
# With many threads for each core, two are runnable whenever there is work for two.
MANY_THREADS = 8


def warm_memory(gibibytes: int) -> None:
    """Some virtual machines hand free pages back to their host within seconds. Touching one then
    takes milliseconds, which a trace would record as work that cannot be split."""
    if gibibytes > 0:
        with mmap.mmap(-1, gibibytes << 30, flags=mmap.MAP_PRIVATE) as memory:
            memory.madvise(mmap.MADV_HUGEPAGE)
            memory[:: mmap.PAGESIZE] = bytes(len(memory) // mmap.PAGESIZE)


def runnable_threads(process: int) -> int:
    states = []
    for task in Path(f"/proc/{process}/task").iterdir():
        try:
            states.append((task / "stat").read_text().rpartition(") ")[2][0])
        except (FileNotFoundError, ProcessLookupError):
            continue
    return states.count("R")


def serial_seconds(command: harness.Command, outputs: Path) -> float:
    """The time from start to exit in which at most one thread is runnable, by sampling."""
    last = time.perf_counter()
    serial = 0.0
    with subprocess.Popen(["nice", "-n", "19", *map(str, command)], cwd=outputs) as process:
        while process.poll() is None:
            is_serial = runnable_threads(process.pid) <= 1
            now = time.perf_counter()
            serial += now - last if is_serial else 0
            last = now
            time.sleep(0.0005)
    return serial


def simulate(lode: Path, command: harness.Command, outputs: Path) -> list[float]:
    """The seconds on each number of workers, and last the trace's seconds outside all loops."""
    harness.run_once([*command, "-t", 1, "--trace", "trace"], outputs)
    workers = ",".join(map(str, WORKERS))
    simulation = [lode, "simulate", "-q", outputs / "trace", "--json", "-t", workers]
    lines = subprocess.check_output(list(map(str, simulation)), text=True).splitlines()
    with (outputs / "trace").open() as trace:
        serial = next(int(line.split()[1]) for line in trace if line.startswith("serial "))
    return [json.loads(line)["seconds"]["total"] for line in lines] + [serial / 1e9]


def measure_once(lode: Path, command: harness.Command, outputs: Path, warm: int) -> list[float]:
    def prepared() -> Path:
        harness.empty_folder(outputs)
        warm_memory(warm)
        return outputs

    one, two = (harness.run_once([*command, "-t", t], prepared()) for t in (1, 2))
    on_1, on_2, on_32, on_128, traced_serial = simulate(lode, command, prepared())
    serial = serial_seconds([*command, "-t", MANY_THREADS], prepared())
    real = [one.seconds, one.seconds / two.seconds, two.cpu_seconds / two.seconds]
    return [*real, on_1 / on_32, on_1 / on_128, on_2 / two.seconds, traced_serial, serial]


def command_of(case: str, lode: Path, data: Path, scratch: Path) -> Sequence[object]:
    job, name, *options = case.split()
    inputs = [harness.input_for(o, lode, data, scratch) if ".txt" in o else o for o in options]
    return [lode, job, harness.input_for(name, lode, data, scratch), *inputs, "-q"]


def main() -> None:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--only", default="", help="run the cases that hold this text")
    parser.add_argument("--warm", type=int, default=0, help="GiB to touch before each run")
    options = parser.parse_args()
    heads = ["Case", "1 thread", "2 threads", "Cores busy", "32, simulated", "128, simulated"]
    harness.print_header([*heads, "Error at 2", "Serial, traced", "Serial, sampled"])
    rows = []
    with harness.scratch_folder() as scratch:
        for case in (case for case in CASES if options.only in case):
            command = command_of(case, options.lode, options.data, scratch)
            os.sync()
            runs = [
                measure_once(options.lode, command, scratch / "outputs", options.warm)
                for _ in range(options.repeats)
            ]
            medians: list[float] = [statistics.median(column) for column in zip(*runs)]
            one, two, busy, on_32, on_128, error, traced, serial = medians
            cells = [
                f"{one:.2f} s",
                f"{two:.2f}x",
                f"{busy:.2f}",
                f"{on_32:.1f}x",
                f"{on_128:.0f}x",
            ]
            checks = [f"{error - 1:+.0%}", f"{1000 * traced:.0f} ms", f"{1000 * serial:.0f} ms"]
            harness.print_row([f"`{case}`", *cells, *checks])
            rows.append((two, on_32, on_128))
    for speed_ups in zip(*rows):
        harness.print_summary(speed_ups)


if __name__ == "__main__":
    main()
