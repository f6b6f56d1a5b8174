import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def run(*command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", Path(os.environ["LODE"]).parent, "--prefix", folder)
    return folder


def test_the_example_builds_outside_the_tree(prefix, tmp_path):
    shutil.copytree(ROOT / "docs/example", tmp_path / "source")
    run("cmake", "-GNinja", tmp_path / "source", "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path)
    found = ["".join(sorted(line.split()[0])) for line in run(tmp_path / "example").splitlines()]
    assert sorted(found) == ["CC", "CCO", "CO"]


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
