"""Machines made of namespaces, whose traffic cannot leave them and which leave nothing behind."""

import os
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LODE = Path(os.environ.get("LODE", ROOT / "build/lode")).resolve()
PATIENCE_SECONDS = 60


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "the awaited state never came"
        time.sleep(0.05)


def start(*command, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.Popen(
        list(map(str, command)), stdin=subprocess.DEVNULL, encoding="utf-8", **options
    )


def run(*command, status=0, **options):
    """Runs a command to its end. A status of None accepts any."""
    with start(*command, **options) as process:
        try:
            out, err = process.communicate(timeout=PATIENCE_SECONDS)
        finally:
            process.kill()
    assert status in (None, process.returncode), out + err
    return subprocess.CompletedProcess(command, process.returncode, out, err)


class Machine:
    """Has its own network, host name, processes and /proc, and shares the files.

    Its first process waits for the end of a pipe. When that process ends, the kernel kills all the
    others, so they go away even if the tests themselves are killed.
    """

    def __init__(self, name):
        self.name = name
        namespaces = ["--net", "--uts", "--ipc", "--pid", "--fork", "--mount-proc"]
        boot = f"hostname {name} && ip link set lo up && echo up && read -r"
        self.holder = subprocess.Popen(
            ["unshare", *namespaces, "bash", "-c", boot],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        assert self.holder.stdout.readline() == b"up\n", "cannot make namespaces"
        pid = self.holder.pid
        self.network = f"/proc/{pid}/ns/net"
        self.enter = ["nsenter", f"--target={pid}", "--net", "--uts", "--ipc", "--mount"]
        self.enter.append(f"--pid=/proc/{pid}/ns/pid_for_children")

    def start(self, *command, **options):
        return start(*self.enter, "env", "-C", os.getcwd(), *command, **options)

    def run(self, *command, **options):
        return run(*self.enter, "env", "-C", os.getcwd(), *command, **options)

    def open_files(self):
        return self.run("sh", "-c", "readlink /proc/[0-9]*/fd/*", status=None).stdout.splitlines()

    def power_off(self):
        self.holder.stdin.close()
        self.holder.wait(PATIENCE_SECONDS)
        self.holder.stdout.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.power_off()
