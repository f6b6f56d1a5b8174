"""A Slurm of one node, with its own configuration and folders, on a network of its own."""

import os
import re
from pathlib import Path

import pytest
from conftest import Job
from machines import LODE, ROOT, Machine, run, wait_until

SAMPLE = ROOT / "tests/data/molecules.txt"

# Nothing outside the machine's namespace can reach the daemons, so they need no authentication.
CONFIGURATION = """\
ClusterName=lode
SlurmctldHost=node(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthType=auth/none
CredType=cred/none
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
{node} NodeAddr=127.0.0.1
PartitionName=all Nodes=node Default=YES State=UP
"""


@pytest.fixture(scope="module")
def slurm(tmp_path_factory):
    """Runs a command on the node, with the program on its PATH."""
    folder = tmp_path_factory.mktemp("slurm")
    environment = {name: text for name, text in os.environ.items() if "SLURM" not in name}
    environment["SLURM_CONF"] = str(folder / "slurm.conf")
    environment["PATH"] = f"{LODE.parent}:{os.environ['PATH']}:/usr/sbin"
    environment["UCX_TLS"] = "tcp,self"
    with Machine("node") as node:

        def on_node(*command, **options):
            return node.run(*command, env=environment, **options)

        # Slurm resolves no address on a machine that has only 127.0.0.1.
        on_node("ip", "address", "add", "10.0.0.1/32", "dev", "lo")
        hardware = on_node("slurmd", "-C").stdout.splitlines()[0]
        (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder, node=hardware))
        for name in "state", "spool":
            (folder / name).mkdir()
        on_node("slurmctld")
        on_node("slurmd")
        wait_until(lambda: on_node("sinfo", "--noheader", "--format=%t").stdout == "idle\n")
        yield on_node


def test_the_job_script_of_the_manual(slurm):
    page = (ROOT / "docs/cluster.md").read_text()
    script = re.search(r"```sh\n(#!/bin/bash\n#SBATCH.*?)```", page, re.DOTALL)[1]
    Path("job.sh").write_text(script)
    # With so many labels, few patterns reach the script's low support.
    shape = ["--vertices", 2000, "--vertex-alphabet", 40]
    run(LODE, "generate", "geometric", *shape, "-o", "huge.lg")
    run(LODE, "partition", "huge.lg", "-k", 2, "-o", "huge.part")
    expected = Job("huge.lg", "-s", re.search(r" -s (\S+)", script)[1])

    sizes = ["--nodes=1", "--ntasks-per-node=2", "--cpus-per-task=1"]
    for is_repeat in False, True:
        status = slurm("sbatch", "--wait", *sizes, "--output=log", "job.sh", status=None).returncode
        log = Path("log").read_text()
        assert status == 0 and "2 ranks" in log, log
        assert ("Resumed from level" in log) == is_repeat
        expected.check("out.txt")
        os.remove("out.txt")


@pytest.mark.parametrize("distribute", ["data", "patterns"])
def test_two_tasks_find_the_patterns_of_one_process(slurm, job, distribute):
    options = ["--distribute", distribute, "-o", "out"]
    assert "2 ranks" in slurm("srun", "--mpi=pmi2", "-n2", "lode", *job.arguments, *options).stderr
    job.check("out")


@pytest.mark.parametrize("mpi", [[], ["--mpi=pmi2"]], ids=["plain", "pmi2"])
def test_every_task_of_a_farm_writes_its_file(slurm, mpi):
    run(LODE, "convert", SAMPLE, "-o", "plain.txt")
    slurm("srun", *mpi, "-n2", "sh", "-c", 'lode convert "$0" -o task$SLURM_PROCID.txt', SAMPLE)
    for task in 0, 1:
        assert Path(f"task{task}.txt").read_text() == Path("plain.txt").read_text() != ""


def test_tasks_without_mpi_are_refused(slurm, database):
    refused = slurm("srun", "-n2", "lode", *database.arguments, "-o", "out", status=2)
    assert "--alone" in refused.stderr and "--mpi=pmi2" in refused.stderr
    assert not Path("out").exists()


@pytest.mark.parametrize("tasks", [1, 2])
def test_a_second_run_in_one_task(slurm, database, tasks):
    def twice(second_options, status):
        script = f'lode "$@" -o first; lode "$@" {second_options}'
        command = ["sh", "-c", script, "sh", *database.arguments]
        return slurm("srun", "--mpi=pmi2", f"-n{tasks}", *command, status=status)

    if tasks == 1:
        twice("-o second0", status=0)  # A single task never starts MPI.
    else:
        assert "--alone" in twice("-o second", status=2).stderr
        assert not Path("second").exists()
        twice("--alone -o second$SLURM_PROCID", status=0)
    for name in "first", *(f"second{task}" for task in range(tasks)):
        database.check(name)
