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
    if (EXAMPLES / "data").exists():
        shutil.copytree(EXAMPLES / "data", tmp_path, dirs_exist_ok=True)
    return lambda name: run(built_examples / name, cwd=tmp_path)


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.cpp")))
def test_an_example_runs(run_example, name):
    run_example(name)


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
