"""The program under the real mpiexec."""

import gzip
import json
import os
import signal
import time
from pathlib import Path

import pytest


@pytest.fixture
def network(lode, tmp_path):
    lode("generate", "geometric", "--vertices", 300, "--vertex-alphabet", 3, "-o", "network")
    return tmp_path / "network"


@pytest.mark.parametrize("distribute", ["data", "patterns"])
def test_sorted_output_is_that_of_one_process(lode, sample, network, distribute):
    for job in [sample, "-s", 4, "--occurrences"], [network, "-s", 60, "--max-edges", 4]:
        alone = lode("mine", *job, "--sorted").stdout
        run = lode.on(3)("mine", *job, "--sorted", "--distribute", distribute)
        assert run.stdout == alone != ""
        assert run.stderr.count("Found") == 1 and "3 ranks" in run.stderr


def records(path):
    text = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    found = [json.loads(line) for line in text.splitlines()]
    assert [record.pop("id") for record in found] == list(range(len(found)))
    return sorted(map(str, found))


@pytest.mark.parametrize("distribute, name", [("data", "out.jsonl"), ("patterns", "out.jsonl.gz")])
def test_ranks_read_their_share_and_write_one_file(lode, network, tmp_path, distribute, name):
    lode("generate", "--graphs", 300, "--vertex-alphabet", 3, "-o", "database")
    for job in ["database", "-s", 6], [network, "-s", 60, "--max-edges", 4]:
        lode("mine", *job, "-o", "alone.jsonl")
        on_ranks = [*job, "--distribute", distribute]
        lode.on(3)("mine", *on_ranks, "-o", name, "--stats", "stats")
        expected = records(tmp_path / "alone.jsonl")
        assert records(tmp_path / name) == expected != []
        read = json.loads((tmp_path / "stats").read_text())["cluster"]["bytes_read"]
        assert 0 < max(read) < 1.2 / 3 * (tmp_path / job[0]).stat().st_size
        assert int(lode.on(3)("mine", *on_ranks, "--count-only").stdout) == len(expected)


def test_molecules_in_pieces_keep_their_positions_and_classes(lode, tmp_path):
    rows = [f"{'C' * (1 + i % 7)}{'ON?'[i % 3 if i == 41 else i % 2]},{i % 3}" for i in range(60)]
    (tmp_path / "in.csv").write_text("\n".join(["smiles,class", *rows]))
    job = ["mine", "in.csv", "-s", 3, "--skip-invalid", "--occurrences", "--format", "jsonl"]
    run = lode.on(3)(*job, "--sorted", "--distribute", "data")
    assert run.stdout == lode(*job, "--sorted").stdout and "in.csv:43: skipped" in run.stderr


@pytest.mark.parametrize("name", ["out.jsonl", "out.jsonl.gz"])
def test_stopped_ranks_leave_no_gap_in_the_file(lode, endless, tmp_path, name):
    run = lode.on(2)("mine", endless, "-s", 2, "--time-limit", 1.5, "-o", name, status=3)
    assert f"Found {len(records(tmp_path / name))} pattern" in run.stderr


@pytest.mark.parametrize("method", ["metis", "streaming"])
def test_a_partition_file_and_the_figures(lode, network, tmp_path, method):
    lode("partition", network, "-k", 3, "--method", method, "-o", "parts")
    parts = (tmp_path / "parts").read_text().splitlines()
    assert len(parts) == 300 and set(parts) == {"0", "1", "2"}

    job = ["mine", network, "-s", 60, "--max-edges", 4, "--count-only"]
    run = lode.on(4)(*job, "--partition-file", "parts", "--stats", "stats")
    assert run.stdout == lode(*job).stdout and "3 parts on 4 ranks" in run.stderr
    cluster = json.loads((tmp_path / "stats").read_text())["cluster"]
    assert len(cluster["peak_memory_bytes"]) == 4 and min(cluster["bytes_sent"]) > 0
    assert sum(level["frequent"] for level in cluster["levels"]) == int(run.stdout)
    for level in cluster["levels"][1:]:
        assert sum(level["settled"].values()) == level["candidates"]
        assert level["external_vertices"] > 0 and level["phases"]["reduce"]["bytes_sent"] > 0


@pytest.mark.parametrize(
    "files, options, status, message",
    [
        ({}, [], 1, "in: cannot open"),
        ({"in": "t\nv 0 A\nt\ne 0 1\n"}, [], 1, "in:4: the edge names"),
        # Only the rank that reads the second graph can see this one.
        ({"in": "t\nv 0\nt\nv 0\nv 1\ne 0 1 a\ne 0 2 b\n"}, ["--distribute", "data"], 1, "in:7:"),
        ({"in": "v 0\nv 1\n", "p": "0\nx\n"}, ["--partition-file", "p"], 1, "p:2: 'x' is not"),
        ({"in": "v 0\nv 1\n", "p": "0\n"}, ["--partition-file", "p"], 1, "parts for 1 vertices"),
        ({"in": "v 0\nv 1\n"}, ["--balance", "graphs"], 2, "is for a database"),
        ({"in": "v 0\nv 1\n"}, ["--bogus"], 2, "--bogus"),
    ],
)
def test_a_failure_ends_all_ranks_with_one_message(lode, tmp_path, files, options, status, message):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    run = lode.on(3)("mine", "in", "-s", 1, "-o", "out", *options, status=status)
    assert message in run.stderr and run.stderr.count("error") == 1
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(files)


def test_another_launcher_is_refused(lode, sample):
    lode.on(2)  # Skips in a build without MPI.
    lone = {**os.environ, "OMPI_COMM_WORLD_SIZE": "2", "OMPI_COMM_WORLD_RANK": "0"}
    assert "another MPI" in lode("mine", sample, "-s", 3, env=lone, status=2).stderr


def descendants(pid):
    children = map(int, Path(f"/proc/{pid}/task/{pid}/children").read_text().split())
    return [found for child in children for found in [child, *descendants(child)]]


@pytest.mark.parametrize("setting", ["database", "network"])
def test_a_killed_run_resumes_on_other_ranks(lode, endless, tmp_path, setting):
    job = ["mine", endless, "-s", 2, "--setting", setting, "--max-edges", 10, "--sorted"]
    saved = ["--checkpoint", "saved", "-o", "out"]
    # A pipe that nobody reads keeps the run from ending before the kill.
    os.mkfifo(tmp_path / "stalled")
    stalled = os.open(tmp_path / "stalled", os.O_RDWR)
    with lode.on(3).start(*job[:-1], "--checkpoint", "saved", "-o", "stalled") as process:
        deadline = time.monotonic() + 100
        while not (tmp_path / "saved/level-3.gz").exists():
            assert process.poll() is None and time.monotonic() < deadline
            time.sleep(0.005)
        os.kill(descendants(process.pid)[-1], signal.SIGKILL)
        assert process.wait(60) != 0
    os.close(stalled)
    assert not (tmp_path / "saved/level-10.gz").exists()

    assert "Resumed from level" in lode.on(2)(*job, *saved).stderr
    assert (tmp_path / "out").read_text() == lode(*job).stdout


def test_a_checkpoint_of_something_else_is_refused(lode, sample, tmp_path):
    saved = ["--checkpoint", "saved", "--count-only"]
    lode("mine", sample, "-s", 6, *saved)
    assert "another --support" in lode("mine", sample, "-s", 5, *saved, status=1).stderr
    (tmp_path / "changed").write_text(sample.read_text().replace("double", "single", 1))
    assert "another input" in lode("mine", "changed", "-s", 6, *saved, status=1).stderr
    level = tmp_path / "saved/level-2.gz"
    level.write_bytes(level.read_bytes()[:-9])
    assert "level-2.gz" in lode("mine", sample, "-s", 6, *saved, status=1).stderr
