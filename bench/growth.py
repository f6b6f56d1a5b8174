#!/usr/bin/env python3
"""Measures how lode's time and memory change with threads, input size and output size."""

from pathlib import Path

import harness

# Each study compares two runs of `lode mine`: a file and its options, twice.
STUDIES = {
    "threads": [
        ("ca.txt -s 23 -t 1", "ca.txt -s 23 -t 2"),
        ("hiv.txt -s 1000 -t 1", "hiv.txt -s 1000 -t 2"),
        ("pdb1.lg -s 150 -t 1", "pdb1.lg -s 150 -t 2"),
    ],
    "tbb": [
        ("ca.txt -s 25 -t 2 --queue tbb", "ca.txt -s 25 -t 2"),
        ("hiv.txt -s 2056 -t 2 --queue tbb", "hiv.txt -s 2056 -t 2"),
        ("cslogs.txt -s 30 -t 2 --queue tbb", "cslogs.txt -s 30 -t 2"),
    ],
    "input": [("100000-graphs -s 0.5% -t 1", "1000000-graphs -s 0.5% -t 1")],
    "copies": [("50-copies -s 15000 -t 1", "500-copies -s 150000 -t 1")],
    "output": [("pte.txt -s 7 -t 1", "pte.txt -s 5 -t 1")],
    "dense": [("imdb.txt -s 900 --max-edges 6 -t 1", "imdb.txt -s 900 --max-edges 9 -t 1")],
}


def count_patterns(path: Path) -> int:
    with path.open("rb") as file:
        return sum(line.startswith(b"t") for line in file)


def main() -> None:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--study", choices=STUDIES, action="append", help="default: all")
    options = parser.parse_args()
    harness.print_header(["Run", "Patterns", "Cost", "Against the run above"])
    for pair in (pair for study in options.study or STUDIES for pair in STUDIES[study]):
        with harness.scratch_folder() as scratch:
            runs = []
            for i, (name, *rest) in enumerate(map(str.split, pair)):
                source = harness.input_for(name, options.lode, options.data, scratch)
                folder = scratch / str(i)
                command = [options.lode, "mine", source, *rest, "-o", folder / "out"]
                is_serial = all(run.endswith("-t 1") for run in pair)
                runs.append((harness.on_one_core(command) if is_serial else command, folder))
            first, second = harness.measure(runs, options.repeats)
            counts = [f"{count_patterns(folder / 'out'):,}" for _, folder in runs]
        slower = second.seconds / first.seconds
        time = f"{slower:.2f}x the time" if slower > 1 else f"{1 / slower:.2f}x as fast"
        memory = f"{second.mebibytes / first.mebibytes:.1f}x the memory"
        harness.print_row([f"`{pair[0]}`", counts[0], first, ""])
        harness.print_row([f"`{pair[1]}`", counts[1], second, f"{time}, {memory}"])


if __name__ == "__main__":
    main()
