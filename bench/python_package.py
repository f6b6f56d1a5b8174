#!/usr/bin/python3
"""Times the Python package against the program, and against gspan-mining."""

import csv
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import harness
from race import CASES


def timed(options: Any, setup: str, call: str) -> float:
    """The seconds of one statement, in a fresh interpreter."""
    code = f"import time\n{setup}\nstart = time.perf_counter()\n{call}\n"
    code += "print(time.perf_counter() - start)"
    paths = [options.lode.parent / "python", options.gspan_mining or ""]
    variables = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, paths))}
    command = list(map(str, harness.on_one_core([sys.executable, "-c", code])))
    return float(subprocess.check_output(command, env=variables).splitlines()[-1])


def against_the_program(options: Any, scratch: Path) -> None:
    harness.print_header(["Case", "`lode.mine(path)`", "The program", "Ratio"])
    ratios = []
    for case in CASES["database"]:
        source = harness.plain_input(options.data, case.file, scratch)
        program = [options.lode, "mine", source, *case.options(), "-t", 1, "-o", "out"]
        call = f"lode.mine({str(source)!r}, {case.support}, threads=1)"
        rounds = [
            (
                timed(options, "import lode", call),
                harness.run_once(harness.on_one_core(program), scratch / "run").seconds,
            )
            for _ in range(options.repeats)
        ]
        ours, theirs = (statistics.median(pair[i] for pair in rounds) for i in (0, 1))
        ratios.append(ours / theirs)
        harness.print_row([case, f"{ours:.2f} s", f"{theirs:.2f} s", f"{ratios[-1]:.2f}"])
    print(f"\nGeometric mean {statistics.geometric_mean(ratios):.2f}, most {max(ratios):.2f}.\n")


def hand_over(options: Any, scratch: Path) -> None:
    sys.path.insert(0, str(options.lode.parent / "python"))
    import lode
    from rdkit import Chem

    with harness.plain_input(options.data, "molecules_HIV.csv", scratch).open() as file:
        molecules = [Chem.MolFromSmiles(row["Smiles"]) for row in csv.DictReader(file)]
    start = time.perf_counter()
    lode.read(molecules, threads=1)
    print(f"Handing over {len(molecules):,} molecules: {time.perf_counter() - start:.2f} s")


def against_gspan_mining(options: Any, scratch: Path) -> None:
    source = str(harness.plain_input(options.data, "pte.txt", scratch))
    ours = timed(options, "import lode", f"lode.mine({source!r}, 34, threads=1)")
    setup = "import warnings; warnings.simplefilter('ignore'); from gspan_mining import gSpan"
    theirs = timed(options, setup, f"gSpan({source!r}, 34, 2).run()")
    print(f"pte -s 34: lode {ours:.3f} s, gspan-mining {theirs:.1f} s, {theirs / ours:.0f}x")


def main() -> None:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--gspan-mining", help="the folder that has its package")
    options = parser.parse_args()
    with harness.scratch_folder() as scratch:
        against_the_program(options, scratch)
        seconds = statistics.median(timed(options, "", "import lode") for _ in range(5))
        print(f"import lode: {1000 * seconds:.0f} ms")
        hand_over(options, scratch)
        if options.gspan_mining:
            against_gspan_mining(options, scratch)


if __name__ == "__main__":
    main()
