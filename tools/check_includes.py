#!/usr/bin/env python3
"""Checks that includes point one way, and that each confined library stays in its place.

It also checks that the library names no command-line flag.
"""

import re
import sys
from pathlib import Path

# What each folder may include besides itself, and whatever those may.
USES: dict[str, list[str]] = {
    "runtime": [],
    "core/base": ["runtime"],
    "core/graph": ["core/base"],
    "core/pattern": ["core/graph"],
    "core/io": ["core/pattern"],
    "core/mining": ["core/pattern"],
    "core/database": ["core/mining"],
    "core/network": ["core/mining"],
    "core/counting": ["core/mining"],
    "core/api/include": [],
    "core/cluster": ["core/database", "core/network", "core/counting", "core/io"],
    "core/api": ["core/api/include", "core/cluster"],
    "apps": ["core/api/include"],
}
CONFINED = {
    "mpi.h": "runtime/mpi/",
    "GraphMol/": "core/io/chemistry/rdkit_module",
    "graphviz/": "core/io/report/graphviz_module",
    "archive.h": "core/io/streams/archive_module",
    "serd/": "core/io/readers/graphs/rdf",
    "metis.h": "core/graph/partition/metis",
    "CLI/": "apps/cli/options/command_line",
}


def layer_of(path: str) -> str:
    return next((folder for folder in USES if path.startswith(folder + "/")), "")


def may_use(layer: str, other: str) -> bool:
    return layer == other or any(may_use(lower, other) for lower in USES[layer])


def faults_in(path: str, text: str) -> list[str]:
    if not layer_of(path):
        return [f"{path} is in no layer"]
    own = re.findall(r'#include "(?!lode/)(.*/.*)"', text)
    own += [f"core/api/include/{header}" for header in re.findall(r'#include ["<](lode/.*).', text)]
    wrong = [header for header in own if not may_use(layer_of(path), layer_of(header))]
    for library, home in CONFINED.items():
        if f"#include <{library}" in text and not path.startswith(home):
            wrong.append(library)
    faults = [f"{path} may not include {header}" for header in wrong]
    # Only the program may spell an option as a flag. Checkpoints have such names as their keys.
    if not path.startswith(("apps/", "core/cluster/checkpoint/")):
        flags = re.findall(r'^[^"/\n]*"[^"\n]*?(--(?!mpi=)[a-z][a-z-]+)', text, re.MULTILINE)
        faults += [f"{path} names the flag {flag}; use option_name()" for flag in flags]
    return faults


def main() -> int:
    root = Path(__file__).resolve().parent.parent
    faults = [
        fault
        for top in ("apps", "core", "runtime")
        for path in sorted((root / top).rglob("*"))
        if path.suffix in (".h", ".cpp")
        for fault in faults_in(str(path.relative_to(root)), path.read_text())
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
