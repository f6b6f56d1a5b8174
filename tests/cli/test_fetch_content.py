"""An outside project that builds lode as a part of itself."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
MAIN = ROOT / "docs/example/molecules.cpp"

PROJECT = """
cmake_minimum_required(VERSION 3.25)
project(outside LANGUAGES CXX)

include(FetchContent)
FetchContent_Declare(lode GIT_REPOSITORY "{url}" GIT_TAG main)
FetchContent_MakeAvailable(lode)

add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE lode::lode)
"""


def run(*command, **options):
    return subprocess.check_output(command, text=True, **options)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Its source folder. It fetches a scratch repository of the working tree's tracked files."""
    if not (ROOT / ".git").exists():
        pytest.skip("the source is not a git checkout")
    repository = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-z", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (repository / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, repository / name)
    # Neither the user's settings nor the variables of a calling git hook may reach this git.
    environment = {"PATH": os.environ["PATH"]}
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in ["init", "-b", "main"], ["add", "--all"], ["commit", "-m", "Copy the tree"]:
        run(*git, *command, cwd=repository, env=environment)

    source = tmp_path_factory.mktemp("project")
    (source / "CMakeLists.txt").write_text(PROJECT.format(url=repository.as_uri()))
    shutil.copy(MAIN, source / "main.cpp")
    return source


def configure(project, build, *options):
    without_cli11 = ["-DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON", "--no-warn-unused-cli"]
    return run("cmake", "-GNinja", "-S", project, "-B", build, *without_cli11, *options)


def test_without_a_build_type_only_lode_is_optimised(project, tmp_path):
    options = ["-DCMAKE_BUILD_TYPE=", "-DCMAKE_CXX_FLAGS=", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"]
    configure(project, tmp_path, *options)
    entries = json.loads((tmp_path / "compile_commands.json").read_text())
    flags = {Path(entry["file"]).name: entry["command"].split() for entry in entries}
    own_flags = flags.pop("main.cpp")
    assert [flag for flag in own_flags if flag.startswith(("-O", "-W", "-D", "-f"))] == []
    assert all({"-O3", "-DNDEBUG"} <= set(lode_flags) for lode_flags in flags.values())
    assert any(name.startswith("unity_") for name in flags)
    assert "CMAKE_BUILD_TYPE:STRING=\n" in (tmp_path / "CMakeCache.txt").read_text()
    assert list(tmp_path.rglob("CPack*")) == []


def test_it_builds_without_the_dependencies_of_the_program(project, tmp_path):
    build = tmp_path / "build"
    log = configure(project, build, "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_CXX_FLAGS_DEBUG=-O0")
    # Every search leaves an entry in the cache. Lines that start with "//" are only help texts.
    cache = (build / "CMakeCache.txt").read_text().splitlines()
    assert [line for line in cache if "jemalloc" in line and not line.startswith("//")] == []
    assert "jemalloc" not in log + (build / "build.ninja").read_text()

    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    subprocess.run(["cmake", "--build", build, "--parallel", jobs], check=True)
    libraries = run("ldd", build / "outside")
    assert "liblode.so.1" in libraries and "jemalloc" not in libraries

    assert "14 matches" in run(build / "outside", cwd=MAIN.parent / "data")
