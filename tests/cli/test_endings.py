"""Runs that end early: what they say, and what they leave on the disk."""

import os
import pty
import resource
import signal
import subprocess

import pytest


def test_bad_input_leaves_an_older_output_whole(lode, sample, tmp_path):
    (tmp_path / "out.txt").write_text("older")
    run = lode("mine", "-", "-s", 2, "-o", "out.txt", text=sample.read_text() + "e 1", status=1)
    assert "cut off" in run.stderr
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"out.txt": "older"}


def test_missing_files(lode, sample):
    assert "absent.txt: cannot open" in lode("mine", "absent.txt", "-s", 1, status=1).stderr
    assert "no/out: cannot create" in lode("mine", sample, "-s", 1, "-o", "no/out", status=1).stderr


def test_a_full_device(lode, endless):
    assert "No space left" in lode("mine", endless, "-s", 2, "-o", "/dev/full", status=1).stderr


def test_a_disk_that_fills_leaves_an_older_output_whole(lode, endless, tmp_path):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    (tmp_path / "out.txt").write_text("older")
    run = lode("mine", endless, "-s", 2, "-o", "out.txt", preexec_fn=limit_file_size, status=1)
    assert "out.txt: cannot write" in run.stderr
    assert (tmp_path / "out.txt").read_text() == "older"
    assert sorted(p.name for p in tmp_path.iterdir()) == ["endless.txt", "out.txt"]


def test_a_closed_pipe_ends_the_run_quietly(lode, endless):
    with lode.start("mine", endless, "-s", 2, "--quiet") as process:
        assert process.stdout.readline().startswith("t # 0")
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (0, "")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_whole_patterns(lode, endless, number):
    with lode.start("mine", endless, "-s", 2, "-t", 3) as process:
        first = process.stdout.readline()
        process.send_signal(number)
        patterns = (first + process.stdout.read()).split("\n\n")
        assert process.wait(60) == 128 + number
        summary = process.stderr.read()
    assert patterns.pop() == ""
    assert all(
        p.startswith(f"t # {i} * 2\nv 0 A\n") and p.endswith(" x") for i, p in enumerate(patterns)
    )
    assert f"Found {len(patterns)} pattern" in summary and "partial" in summary


def test_a_signal_ends_a_run_whose_reader_has_stalled(lode, endless):
    with lode.start("mine", endless, "-s", 2, "-t", 3) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGTERM)
        assert process.wait(60) == 143
        assert process.stdout.read().endswith(" x\n\n")
        assert "partial" in process.stderr.read()


def test_standard_input_is_not_overwritten(lode, endless):
    with endless.open() as file, lode.start("info", "-", "-o", endless, stdin=file) as process:
        assert process.wait(60) == 2


def signal_while_mining(lode, endless, number):
    """Waits for the progress line to count patterns, which also shows that a terminal gets one."""
    screen, terminal = pty.openpty()
    with lode.start("mine", endless, "-s", 2, "-o", "out.txt", stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"patterns, up to" not in shown.replace(b" 0 patterns", b""):
            shown += os.read(screen, 4096)
        process.send_signal(number)
        status = process.wait(60)
    os.close(screen)
    return status


def test_an_interrupted_run_never_replaces_an_older_output(lode, endless, tmp_path):
    assert signal_while_mining(lode, endless, signal.SIGINT) == 130
    older = (tmp_path / "out.txt").read_bytes()
    assert older.endswith(b" x\n\n")
    (tmp_path / "out.txt.partial").write_text("taken")
    assert signal_while_mining(lode, endless, signal.SIGINT) == 130
    assert (tmp_path / "out.txt").read_bytes() == older
    assert (tmp_path / "out.txt.partial").read_text() == "taken"
    assert (tmp_path / "out.txt.partial2").read_bytes().endswith(b" x\n\n")


def test_a_killed_run_leaves_no_output(lode, endless, tmp_path):
    assert signal_while_mining(lode, endless, signal.SIGKILL) == -signal.SIGKILL
    assert not (tmp_path / "out.txt").exists()


def test_a_signal_ends_a_wait_for_input(lode):
    with lode.start("mine", "-", "-s", 1, stdin=subprocess.PIPE) as process:
        process.stdin.write("# more than a pipe holds, so lode must be reading\n" * 5000)
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130


def test_output_goes_through_a_link(lode, sample, tmp_path):
    (tmp_path / "link").symlink_to("real")
    lode("mine", sample, "-s", 6, "-o", "link")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "real").read_text().startswith("t # 0")
