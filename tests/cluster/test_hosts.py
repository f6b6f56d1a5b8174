"""Four hosts that share a file system, and talk over TCP through a bridge."""

import os
import re
import shlex
from contextlib import ExitStack
from pathlib import Path

import pytest
from conftest import Job
from machines import LODE, PATIENCE_SECONDS, ROOT, Machine, run, start, wait_until

SUBNET = "10.0.0"


class Cluster:
    """The head machine holds the bridge and mpiexec, which starts the ranks as if by rsh."""

    def __init__(self, machines, folder):
        self.head = machines.enter_context(Machine("head"))
        self.hosts = [machines.enter_context(Machine(f"host{i}")) for i in range(1, 5)]
        # This enters the network alone, so that the hosts' namespaces can still be named.
        self.on_head = ["nsenter", f"--net={self.head.network}"]
        self.ip("link add switch type bridge")
        self.ip(f"address add {SUBNET}.254/24 dev switch")
        self.ip("link set switch up")
        self.addresses = {host: f"{SUBNET}.{i}" for i, host in enumerate(self.hosts, 1)}
        cases = ""
        for host, address in self.addresses.items():
            self.ip(f"link add {host.name} type veth peer name eth0 netns {host.holder.pid}")
            self.ip(f"link set {host.name} master switch up")
            host.run("ip", "address", "add", f"{address}/24", "dev", "eth0")
            host.run("ip", "link", "set", "eth0", "up")
            cases += f'{address}) shift; exec {shlex.join(host.enter)} sh -c "$*" ;;\n'
        self.rsh = folder / "rsh"
        self.rsh.write_text(f'#!/bin/sh\ncase "$1" in\n{cases}esac\nexit 1\n')
        self.rsh.chmod(0o755)

    def ip(self, command):
        run(*self.on_head, "ip", *command.split())

    def command(self, *arguments):
        addresses = ",".join(self.addresses[host] for host in self.hosts)
        return [
            *[*self.on_head, "mpiexec.mpich", "-launcher", "rsh", "-launcher-exec", self.rsh],
            *["-localhost", f"{SUBNET}.254", "-hosts", addresses, "-n", len(self.hosts)],
            *["-genv", "UCX_TLS", "tcp,self", "-genv", "UCX_NET_DEVICES", "eth0"],
            *[LODE, *arguments, "--threads", 2],
        ]

    def lose(self, host):
        self.ip(f"link set {host.name} down")
        host.power_off()
        self.hosts.remove(host)


@pytest.fixture
def cluster(tmp_path_factory):
    with ExitStack() as machines:
        yield Cluster(machines, tmp_path_factory.mktemp("launcher"))


@pytest.fixture
def background():
    """Starts a command that is killed at the end of the test."""
    with ExitStack() as processes:

        def start_one(*command):
            process = processes.enter_context(start(*command))
            processes.callback(process.kill)
            return process

        yield start_one


def hidden_files():
    return list(Path().glob(".lode-*"))


@pytest.mark.parametrize("distribute", ["data", "patterns"])
def test_four_hosts_find_the_patterns_of_one_process(cluster, job, distribute):
    arguments = [*job.arguments, "--distribute", distribute]
    assert "4 ranks" in run(*cluster.command(*arguments, "-o", "out")).stderr
    job.check("out")
    run(*cluster.command(*arguments, "--sorted", "-o", "sorted"))
    assert Path("sorted").read_text() == job.sorted_output
    assert not hidden_files()


@pytest.mark.parametrize("distribute", ["data", "patterns"])
@pytest.mark.parametrize("name", ["out", "out.gz"])
def test_many_blocks_from_four_hosts_make_one_file(cluster, grids, distribute, name):
    job = Job(grids, "-s", 2, "--max-edges", 13)
    run(*cluster.command(*job.arguments, "--distribute", distribute, "-o", name))
    if name == "out.gz":
        run("gzip", "--decompress", name)
    job.check("out")


def test_every_one_of_many_short_jobs_ends(cluster):
    """Over TCP, MPICH 4.0's MPI_Finalize can hang if one rank enters it ahead of another."""
    job = ["mine", ROOT / "tests/data/molecules.txt", "-s", 4, "--count-only"]
    expected = run(LODE, *job).stdout
    for distribute in ["data", "patterns"] * 15:
        assert run(*cluster.command(*job, "--distribute", distribute)).stdout == expected


def test_other_hosts_open_the_output_by_a_hidden_name(cluster, background, grids):
    Path("out").write_text("an earlier result")
    job = ["mine", grids, "-s", 2, "--distribute", "patterns", "--time-limit", "3s"]
    process = background(*cluster.command(*job, "-o", "out"))

    def all_have_it_open():
        assert process.poll() is None, process.stderr.read()
        names = {str(path.resolve()) for path in hidden_files()}
        return all(names & set(host.open_files()) for host in cluster.hosts[1:])

    wait_until(all_have_it_open)
    assert Path("out").read_text() == "an earlier result"
    assert process.wait(PATIENCE_SECONDS) == 3
    assert not hidden_files()
    with open("out") as out:
        assert out.readline().startswith("t # ")
    os.remove("out")


@pytest.mark.parametrize("setting, lost", [("database", 2), ("network", 2), ("database", 0)])
def test_a_job_that_loses_a_host_resumes_on_three(cluster, background, grids, setting, lost):
    job = Job(grids, "-s", 2, "--setting", setting, "--max-edges", 10)
    arguments = [*job.arguments, "--checkpoint", "saved"]
    # A pipe that nobody reads keeps the run from ending before the loss.
    os.mkfifo("stalled")
    with open("stalled", "r+b", buffering=0):
        process = background(*cluster.command(*arguments, "-o", "stalled"))
        wait_until(lambda: Path("saved/level-3.gz").exists() or process.poll() is not None)
        assert process.poll() is None, process.stderr.read()
        cluster.lose(cluster.hosts[lost])
        # A silent host looks like a slow one, so it is for a scheduler or the user to end the job.
        process.kill()
        for host in cluster.hosts:
            wait_until(lambda: "lode" not in host.run("ps", "-e", "-o", "comm=").stdout.split())
    last_level = len(list(Path("saved").glob("level-*.gz")))
    assert 3 <= last_level < 10

    resumed = run(*cluster.command(*arguments, "-o", "out")).stderr
    assert re.search(rf"Resumed from level {last_level}\b", resumed) and "3 ranks" in resumed
    job.check("out")
