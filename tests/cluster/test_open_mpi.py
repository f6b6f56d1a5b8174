"""A build against Open MPI. Only the module lode-mpi.so uses MPI, so only that is built again."""

import shutil
from pathlib import Path

import pytest
from machines import LODE, ROOT, Machine, run

OPEN_MPI = [
    *["mpiexec.openmpi", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none"],
    *["--mca", "pml", "ob1", "--mca", "btl", "self,vader", "-n", 3],
]
MPICH = ["mpiexec.mpich", "-n", 3]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    build = tmp_path_factory.mktemp("build")
    options = ["-DCMAKE_BUILD_TYPE=Release", "-DMPI_EXECUTABLE_SUFFIX=.openmpi", "-DLODE_TESTS=OFF"]
    run("cmake", "-S", ROOT, "-B", build, "-G", "Ninja", *options)
    run("cmake", "--build", build, "--target", "lode-mpi")
    libraries = run("ldd", build / "lode-mpi.so").stdout
    assert "libopen-pal" in libraries and "libmpich" not in libraries

    folder = tmp_path_factory.mktemp("program")
    for path in LODE, *LODE.parent.glob("liblode.so*"), build / "lode-mpi.so":
        shutil.copy(path, folder, follow_symlinks=False)
    return folder / LODE.name


@pytest.fixture
def machine():
    with Machine("localhost") as machine:
        yield machine


@pytest.mark.parametrize("distribute", ["data", "patterns"])
def test_three_ranks_find_the_patterns_of_one_process(machine, program, job, distribute):
    options = ["--distribute", distribute, "-o", "out"]
    assert "3 ranks" in machine.run(*OPEN_MPI, program, *job.arguments, *options).stderr
    job.check("out")


def test_a_failure_ends_all_ranks_with_one_message(machine, program):
    failed = machine.run(*OPEN_MPI, program, "mine", "missing", "-s", 1, status=1)
    assert failed.stderr.count("missing: cannot open") == 1


def test_a_checkpoint_passes_from_one_mpi_to_the_other(machine, program, network):
    arguments = [*network.arguments, "--checkpoint", "saved"]
    machine.run(*MPICH, LODE, *arguments, "--count-only")
    Path("saved/level-4.gz").unlink()
    assert "Resumed from level 3" in machine.run(*OPEN_MPI, program, *arguments, "-o", "out").stderr
    network.check("out")


def test_each_build_refuses_the_launcher_of_the_other(machine, program, database):
    for launch in [*OPEN_MPI, LODE], [*MPICH, program]:
        refused = machine.run(*launch, *database.arguments, "-o", "out", status=2)
        assert "another MPI" in refused.stderr and not Path("out").exists()
