import csv
import json
import os
import subprocess
from pathlib import Path

import networkx
import pytest

DATA = Path(__file__).resolve().parents[1] / "data"


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def solvents():
    return DATA / "solvents.csv"


@pytest.fixture
def rows(solvents):
    return list(csv.DictReader(solvents.open()))


@pytest.fixture
def smiles(rows):
    return [row["smiles"] for row in rows]


@pytest.fixture
def classes(rows):
    return [row["class"] for row in rows]


@pytest.fixture
def endless():
    """Two graphs with more common patterns than any run can list."""
    return [networkx.grid_2d_graph(6, 6)] * 2


@pytest.fixture
def program():
    """Runs the program, and parses its JSON Lines."""

    def run(*arguments):
        out = subprocess.check_output([os.environ["LODE"], *map(str, arguments), "-q"], text=True)
        return [json.loads(line) for line in out.splitlines()]

    return run
