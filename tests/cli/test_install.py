import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "docs/example"


def run(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", Path(os.environ["LODE"]).parent, "--prefix", folder)
    return folder


@pytest.fixture(scope="module")
def built_examples(prefix, tmp_path_factory):
    """The folder of their executables, built outside the tree against the installation."""
    folder = tmp_path_factory.mktemp("examples")
    shutil.copytree(EXAMPLES, folder / "source")
    run("cmake", "-GNinja", folder / "source", "-B", folder, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", folder)
    return folder


@pytest.fixture
def run_example(built_examples, tmp_path):
    """Runs an example by name in a copy of the examples' data, and returns what it printed."""
    shutil.copytree(EXAMPLES / "data", tmp_path, dirs_exist_ok=True)
    return lambda name: run(built_examples / name, cwd=tmp_path)


def test_the_example_on_molecules(run_example):
    *fragments, matches, paths = run_example("molecules").splitlines()
    # C-O is in all six, the carboxyl group in the three acids, and C-C-O in five.
    assert sorted(int(line.split()[-1]) for line in fragments) == [3, 5, 6]
    assert matches == "14 matches"
    # Each atom of degree d is the middle of d(d - 1) / 2 paths.
    assert float(paths.split()[0]) == pytest.approx(1 + 3 + 8 + 3 + 4 + 11, rel=0.03)


def test_the_example_on_files(run_example, lode, tmp_path):
    drawn = int(run_example("files").split()[0])
    expected = lode("mine", "molecules.csv", "-s", 3, "--sorted", "--format", "jsonl").stdout
    assert (tmp_path / "patterns.jsonl").read_text() == expected
    assert drawn == expected.count("\n") > 0
    assert (tmp_path / "features.csv").read_text() == lode(
        "match", "patterns.jsonl", "molecules.csv"
    ).stdout
    assert (tmp_path / "molecules.graphml").read_text().count("<graph ") == 6


def test_the_example_on_limits(run_example):
    assert run_example("limits") == "1000 before the stop\n"


def test_the_example_on_tools(run_example, tmp_path):
    assert [line.split()[0] for line in run_example("tools").splitlines()[:2]] == ["1", "8"]
    assert set((tmp_path / "network.part").read_text().split()) == {"0", "1", "2", "3"}


def test_the_example_on_ranks(run_example, built_examples, lode, tmp_path):
    alone = run_example("ranks")
    assert (
        alone
        == lode("mine", "molecules.csv", "-s", 3, "--count-only").stdout.strip() + " patterns\n"
    )
    assert run(*lode.on(3).launcher, built_examples / "ranks", cwd=tmp_path) == alone


def test_the_example_with_one_call(run_example):
    found = ["".join(sorted(line.split()[0])) for line in run_example("one_call").splitlines()]
    assert sorted(found) == ["CC", "CCO", "CO"]


def test_the_manual_shows_the_examples_as_they_are():
    page = (ROOT / "docs/library.md").read_text()
    sources = [re.sub(r"\s+", " ", path.read_text()) for path in EXAMPLES.glob("*.cpp")]
    blocks = re.findall(r"```cpp\n(.*?)```", page, re.DOTALL)
    assert len(blocks) >= len(sources)
    for block in blocks:
        assert any(re.sub(r"\s+", " ", block).strip() in source for source in sources), block


def test_the_installed_program_finds_the_library_relative_to_itself(prefix):
    assert "runpath: [$ORIGIN/../lib" in run("readelf", "--dynamic", prefix / "bin/lode")
    library = re.search(r"liblode\.so\.1 => (\S+)", run("ldd", prefix / "bin/lode"))[1]
    assert Path(library).resolve().is_relative_to(prefix.resolve())


def test_the_installed_program_finds_its_modules(prefix, lode, sample):
    job = ["mine", ROOT / "tests/data/solvents.csv", "-s", 5, "--sorted"]
    expected = lode(*job).stdout
    for installed in (lode, lode.on(2)):
        installed.program = prefix / "bin/lode"
        assert installed(*job).stdout == expected
    assert "<svg" in lode("report", sample).stdout


def test_the_man_page_and_the_completion_know_the_options(prefix):
    assert r"\-\-closed" in (prefix / "share/man/man1/lode.1").read_text()

    def complete(*words):
        script = f'source {prefix}/share/bash-completion/completions/lode; COMP_WORDS=(lode "$@")'
        script += '; COMP_CWORD=$#; _lode lode "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"'
        return run("bash", "-c", script + '; echo "${COMPREPLY[@]}"', "bash", *words).split()

    assert complete("m") == ["mine", "match"]
    assert complete("mine", "in", "--clo") == ["--closed"]
    assert complete("mine", "--shape", "") == ["graphs", "trees", "paths"]
    assert complete("mine", "") == []
