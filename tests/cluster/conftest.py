import re
from pathlib import Path

import pytest

pytest.register_assert_rewrite("machines")

from machines import LODE, ROOT, run  # noqa: E402


class Job:
    """The arguments of a run, and the patterns that one process finds with them."""

    def __init__(self, *arguments):
        self.arguments = ["mine", *arguments]
        self.sorted_output = run(LODE, *self.arguments, "--sorted").stdout
        assert self.sorted_output

    def check(self, path):
        """The file must hold the same patterns, in any order and under any numbers."""
        found, expected = (
            sorted(re.split(r"^t # \d+", text, flags=re.MULTILINE))
            for text in (Path(path).read_text(), self.sorted_output)
        )
        is_same = found == expected  # Spares pytest a comparison of megabytes.
        assert is_same, f"{len(found) - 1} patterns, and one process finds {len(expected) - 1}"


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def database():
    return Job(ROOT / "tests/data/molecules.txt", "-s", 1, "--max-edges", 12, "--occurrences")


@pytest.fixture
def network():
    run(LODE, "generate", "geometric", "--vertices", 300, "--vertex-alphabet", 3, "-o", "network")
    return Job("network", "-s", 60, "--max-edges", 4)


@pytest.fixture(params=["database", "network"])
def job(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def grids():
    """Two grids, with so many common subgraphs that only a bound ends a run."""
    vertices = "".join(f"v {v} A\n" for v in range(36))
    pairs = [(v, v + 1) for v in range(36) if v % 6 < 5] + [(v, v + 6) for v in range(30)]
    edges = "".join(f"e {a} {b} x\n" for a, b in pairs)
    Path("grids").write_text(f"t # 0\n{vertices}{edges}t # 1\n{vertices}{edges}")
    return "grids"
