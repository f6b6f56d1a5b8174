"""How the program tells the ranks of one job from separate runs, under each kind of launcher."""

import os
import shlex
import shutil

import pytest
from conftest import Lode

SLURM_TASK = {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "1"}
DISTRIBUTIONS = ["data", "patterns"]


@pytest.fixture(autouse=True)
def molecules(sample, tmp_path):
    shutil.copy(sample, tmp_path / "in")


@pytest.fixture
def expected(lode):
    patterns = lode("mine", "in", "-s", 4, "--sorted").stdout
    assert patterns
    return patterns


@pytest.fixture
def script(lode):
    """Runs a shell script on each of two ranks. In it, `lode` is the program."""
    shell = lode.on(2)
    shell.program = "sh"
    define = f'lode() {{ {shlex.quote(lode.program)} "$@"; }}; '
    return lambda text, **options: shell("-c", define + text, **options)


def test_ranks_with_different_options_are_refused(script, tmp_path):
    run = script("lode mine in -s $((2 + 3 * PMI_RANK)) -o out$PMI_RANK", status=2)
    assert "another --support" in run.stderr and run.stderr.count("error") == 1
    assert not list(tmp_path.glob("*out*"))


def test_ranks_that_run_alone_may_have_different_options(lode, script, tmp_path):
    script("lode mine in -s $((4 + PMI_RANK)) --sorted --alone -o out$PMI_RANK")
    for rank in 0, 1:
        alone = lode("mine", "in", "-s", 4 + rank, "--sorted").stdout
        assert (tmp_path / f"out{rank}").read_text() == alone


@pytest.mark.parametrize("distribute", DISTRIBUTIONS)
@pytest.mark.parametrize("graphs", [1, 2], ids=["network", "database"])
def test_inputs_of_one_size_with_other_edges_are_refused(script, tmp_path, distribute, graphs):
    for rank, edges in enumerate(["e 0 1 x\ne 1 2 x\n", "e 0 1 x\ne 0 2 x\n"]):
        text = "".join(f"t # {graph}\nv 0 A\nv 1 B\nv 2 C\n{edges}" for graph in range(graphs))
        (tmp_path / f"in{rank}").write_text(text)
    run = script(f"lode mine in$PMI_RANK -s 1 --distribute {distribute} -o out", status=1)
    assert "rank 1 reads other content" in run.stderr and run.stderr.count("error") == 1
    assert not list(tmp_path.glob("*out*"))


@pytest.mark.parametrize("distribute", DISTRIBUTIONS)
def test_equal_copies_may_have_different_names(script, expected, tmp_path, distribute):
    for rank in 0, 1:
        shutil.copy(tmp_path / "in", tmp_path / f"in{rank}")
    run = script(f"lode mine in$PMI_RANK -s 4 --sorted --distribute {distribute}")
    assert run.stdout == expected and "2 ranks" in run.stderr


def test_a_launcher_that_gives_only_a_port_starts_one_job(lode, expected, tmp_path):
    mpiexec, *size = lode.on(2).launcher
    run = Lode(tmp_path, [mpiexec, "-pmi-port", *size])("mine", "in", "-s", 4, "--sorted")
    assert run.stdout == expected
    assert run.stderr.count("Found") == 1 and "2 ranks" in run.stderr


@pytest.mark.parametrize("task", [SLURM_TASK, {"PMIX_RANK": "1"}], ids=["slurm", "pmix"])
def test_a_task_that_reaches_no_others_mines_only_alone(lode, expected, task):
    lode.on(2)  # Skips in a build without MPI.
    job = ["mine", "in", "-s", 4, "--sorted"]
    environment = {**os.environ, **task}
    refused = lode(*job, env=environment, status=2)
    assert "--alone" in refused.stderr and refused.stdout == ""
    assert lode(*job, "--alone", env=environment).stdout == expected
    assert lode(*job, env={**environment, "LODE_ALONE": "1"}).stdout == expected


def test_every_task_of_a_farm_converts_its_file(lode, tmp_path):
    lode("convert", "in", "-o", "plain.txt")
    lode("convert", "in", "-o", "task.txt", env={**os.environ, **SLURM_TASK})
    assert (tmp_path / "task.txt").read_text() == (tmp_path / "plain.txt").read_text() != ""


def test_a_second_run_under_one_launch_is_refused(script, expected, tmp_path):
    run = script("lode mine in -s 4 --sorted -o first; lode mine in -s 4 -o second", status=2)
    assert "serves one MPI program" in run.stderr and "--alone" in run.stderr
    assert (tmp_path / "first").read_text() == expected and not (tmp_path / "second").exists()


def test_a_second_run_under_one_launch_works_alone(script, expected, tmp_path):
    job = "lode mine in -s 4 --sorted"
    script(f"{job} -o first; {job} --alone -o second$PMI_RANK")
    for name in "first", "second0", "second1":
        assert (tmp_path / name).read_text() == expected
