#!/usr/bin/env python3
"""Times lode count to a given error, races it against peers, and measures how it scales."""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import harness

COLOURINGS = {"email-Enron.txt": 10, "facebook_combined.txt": 50}
ERROR_CASES = [
    ("email-Enron.txt", "u12-2.txt", "1%"),
    ("facebook_combined.txt", "u12-2.txt", "1%"),
    ("pdb1.lg", "u12-2.txt", "2%"),
    ("citeseer.lg", "u12-2.txt", "5%"),
    ("citeseer.lg", "u7-2.txt", "1%"),
    ("grid.txt", "u7-2.txt", "1%"),
]
TEMPLATES = ["u7-2.txt", "u10-2.txt", "u12-2.txt"]


def with_counts(source: Path, target: Path) -> Path:
    """The peer's format: the numbers of vertices and edges, and then each edge once."""
    rows = [line.split() for line in source.open() if line.strip() and line[0] != "#"]
    edges = sorted({(min(pair), max(pair)) for pair in ([int(a), int(b)] for a, b in rows)})
    lines = [f"{max(b for _, b in edges) + 1}", f"{len(edges)}", *(f"{a} {b}" for a, b in edges)]
    target.write_text("\n".join(lines) + "\n")
    return target


def read_json(path: Path) -> Any:
    return json.loads(path.read_text())


def race(options: Any, network: str, name: str, scratch: Path) -> float:
    graph = harness.plain_input(options.data, network, scratch)
    tree = harness.plain_input(options.data, name, scratch)
    colourings = COLOURINGS[network]
    ours = [options.lode, "count", graph, "--template", tree, "--iterations", colourings, "-t", 1]
    files = with_counts(graph, scratch / "graph"), with_counts(tree, scratch / "tree")
    theirs = [options.subgraph2vec, *files, colourings, 1, 0, 0, 1, 1]
    runs = [
        (harness.on_one_core([*ours, "--json", "-o", "out", "--stats", "stats"]), scratch / "lode"),
        (harness.on_one_core(["sh", "-c", '"$@" > log', "sh", *theirs]), scratch / "peer"),
    ]
    lode, peer = harness.measure(runs, options.repeats)
    result, stats = read_json(scratch / "lode/out"), read_json(scratch / "lode/stats")
    embeddings = float(re.findall(r"Final count is (\S+)", (scratch / "peer/log").read_text())[-1])
    rate = colourings / stats["seconds"]["search"] / 1e9
    work = stats["each_colouring"]
    harness.print_row(
        [
            f"{Path(network).stem}, {Path(name).stem}",
            colourings,
            lode,
            peer,
            f"{peer.seconds / lode.seconds:.1f}x",
            f"{embeddings / result['automorphisms'] / result['estimate']:.2f}",
            f"{work['operations'] * rate:.1f}",
            f"{work['bytes_moved'] * rate:.0f}",
        ]
    )
    return peer.seconds / lode.seconds


def to_an_error(options: Any, scratch: Path) -> None:
    """The rival is an older lode if one is given, and otherwise this one's colour coding."""
    rival = (
        [options.baseline, "count"]
        if options.baseline
        else [options.lode, "count", "--method", "colours"]
    )
    harness.print_header(["Case", "Error", "Method", "lode", "Colour coding", "Lead"])
    side = 200
    pairs = [(v, v + step) for v in range(side * side) for step in (1, side)]
    edges = [(a, b) for a, b in pairs if b < side * side and (b % side > 0 or b - a > 1)]
    (scratch / "grid.txt").write_text("".join(f"{a} {b}\n" for a, b in edges))
    for network, name, error in ERROR_CASES:
        graph = harness.plain_input(
            scratch if network == "grid.txt" else options.data, network, scratch
        )
        job = [graph, "--template", harness.plain_input(options.data, name, scratch)]
        job += ["--error", error, "--json", "-t", 1, "-o", "out"]
        commands = [[options.lode, "count", *job], [*rival, *job]]
        runs = [(harness.on_one_core(c), scratch / str(i)) for i, c in enumerate(commands)]
        ours, theirs = harness.measure(runs, options.repeats)
        case = f"{Path(network).stem}, {Path(name).stem}"
        method = read_json(scratch / "0/out")["method"]
        harness.print_row(
            [case, error, method, ours, theirs, f"{theirs.seconds / ours.seconds:.1f}x"]
        )
    print()


def queries(options: Any, scratch: Path) -> None:
    """The word after each query's id is its exact number of embeddings."""
    file = options.data / "queries/yeast.txt"
    exact = [float(line.split()[3]) for line in file.open() if line.startswith("t")]
    network = harness.plain_input(options.data, "yeast.lg", scratch)
    ours = [options.lode, "count", network, "--template", file, "--error", "10%", "--json"]
    runs = [(harness.on_one_core([*ours, "-t", 1, "-o", "out"]), scratch / "lode")]
    if options.fastest:
        runs.append((harness.on_one_core(["sh", "-c", options.fastest]), scratch / "peer"))
    costs = harness.measure(runs, options.repeats)
    results = [json.loads(line) for line in (scratch / "lode/out").open()]
    held = [
        result["interval"][0] <= count / result["automorphisms"] <= result["interval"][1]
        for result, count in zip(results, exact)
        if result["interval"]
    ]
    counted = sum(result["exact"] for result in results)
    print(f"{len(exact)} queries of yeast: {counted} exact; {sum(held)} intervals hold the count.")
    print(
        "; ".join(f"{name}: {cost}" for name, cost in zip(("lode", "FaSTest"), costs)), end="\n\n"
    )


def scale(options: Any, scratch: Path) -> None:
    tree = harness.plain_input(options.data, "u12-2.txt", scratch)
    enron = harness.plain_input(options.data, "email-Enron.txt", scratch)
    small, large = (
        harness.input_for(f"{n}-geometric", options.lode, options.data, scratch)
        for n in (100_000, 1_000_000)
    )

    def count(network: Path, colourings: int, threads: int) -> list[Any]:
        return [
            options.lode,
            "count",
            network,
            "--template",
            tree,
            "--iterations",
            colourings,
            "-t",
            threads,
        ]

    commands = [
        count(enron, 40, 1),
        count(enron, 40, 2),
        *(harness.on_one_core(count(network, 3, 1)) for network in (small, large)),
    ]
    one, two, few, many = harness.measure([(c, scratch / "out") for c in commands], options.repeats)
    stats = scratch / "stats"
    command = ["mpiexec", "-n", 4, *count(large, 1, 1), "--distribute", "data", "--stats", stats]
    subprocess.run(list(map(str, command)), check=True, capture_output=True)
    rank = max(read_json(stats)["cluster"]["peak_memory_bytes"]) / 2**20
    harness.print_header(["u12-2", "First", "Second", "Ratio"])
    harness.print_row(
        ["email-Enron, 1 and 2 threads", one, two, f"{one.seconds / two.seconds:.2f}x"]
    )
    harness.print_row(
        ["Geometric, 0.4 and 4 million edges", few, many, f"{many.seconds / few.seconds:.1f}x"]
    )
    harness.print_row(
        [
            "The larger, alone and on 4 ranks",
            f"{many.mebibytes:.0f} MiB",
            f"{rank:.0f} MiB",
            f"{rank / many.mebibytes:.0%}",
        ]
    )


def main() -> int:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--subgraph2vec", type=harness.absolute_path, help="its program")
    parser.add_argument("--baseline", type=harness.absolute_path, help="an older lode")
    parser.add_argument("--fastest", help="a shell command that runs FaSTest on the same queries")
    options = parser.parse_args()
    with harness.scratch_folder() as scratch:
        to_an_error(options, scratch)
        queries(options, scratch)
        if options.subgraph2vec:
            harness.print_header(
                [
                    "Case",
                    "Colourings",
                    "lode",
                    "SubGraph2Vec",
                    "Lead",
                    "Its estimate / lode's",
                    "Gflop/s",
                    "GB/s",
                ]
            )
            leads = [
                race(options, network, name, scratch)
                for network in COLOURINGS
                for name in TEMPLATES
            ]
            harness.print_summary(leads)
        scale(options, scratch)
    return 0


if __name__ == "__main__":
    sys.exit(main())
