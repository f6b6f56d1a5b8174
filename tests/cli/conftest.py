import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Lode:
    """Runs the program in a scratch folder."""

    def __init__(self, folder, launcher=()):
        self.folder = folder
        self.launcher = launcher
        self.program = os.environ.get("LODE", str(ROOT / "build/lode"))

    def on(self, ranks):
        mpiexec = os.environ.get("MPIEXEC", "mpiexec")
        if not mpiexec:
            pytest.skip("this build does not run on ranks")
        return Lode(self.folder, [mpiexec, "-n", str(ranks)])

    def start(self, *arguments, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        command = [*self.launcher, self.program, *map(str, arguments)]
        return subprocess.Popen(command, cwd=self.folder, encoding="utf-8", **options)

    def __call__(self, *arguments, status=0, text="", **options):
        with self.start(*arguments, stdin=subprocess.PIPE, **options) as process:
            try:
                out, err = process.communicate(text, timeout=120)
            finally:
                process.kill()
        assert process.returncode == status, err
        return subprocess.CompletedProcess(arguments, status, out, err)


@pytest.fixture
def lode(tmp_path):
    return Lode(tmp_path)


@pytest.fixture
def sample():
    return ROOT / "tests/data/molecules.txt"


@pytest.fixture
def endless(tmp_path):
    """Two grids, whose common subgraphs no run will ever finish listing."""
    vertices = "".join(f"v {v} A\n" for v in range(36))
    pairs = [(v, v + 1) for v in range(36) if v % 6 < 5] + [(v, v + 6) for v in range(30)]
    edges = "".join(f"e {a} {b} x\n" for a, b in pairs)
    path = tmp_path / "endless.txt"
    path.write_text(f"t # 0\n{vertices}{edges}t # 1\n{vertices}{edges}")
    return path
