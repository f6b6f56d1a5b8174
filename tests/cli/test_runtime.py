import json
import os
import subprocess
import time

import pytest


@pytest.fixture
def mine(lode):
    lode("generate", "--graphs", 1500, "--vertex-alphabet", 3, "--edge-alphabet", 1, "-o", "g.txt")
    return lambda *options: lode("mine", "g.txt", "-s", "10%", *options)


def test_every_queue_model_gives_the_same_bytes(mine):
    expected = mine("--sorted", "-t", 1).stdout
    assert expected.count("t # ") > 100
    for options in [
        "--queue global --order fifo --split full",
        "--queue hierarchical --split level:2 --pin",
        "--queue tbb",
        "--queue tbb --order fifo --split full",
    ]:
        assert mine("--sorted", "-t", 5, *options.split()).stdout == expected


def test_stats_account_for_every_task(mine, tmp_path):
    mine("--count-only", "-t", 3, "--split", "full", "--queue", "global", "--stats", "s.json")
    stats = json.loads((tmp_path / "s.json").read_text())
    assert stats["scheduling"] == {"queue": "global", "order": "lifo", "split": "full"}
    workers = stats["workers"]
    assert sum(w["tasks"] for w in workers) == sum(s["tasks"] for s in stats["task_sizes"]) > 50
    assert sum(w["bytes_handed_over"] for w in workers) > 0
    # The histogram and the search's own clock are kept apart from the workers' sums.
    longest = sum(s["tasks"] * s["under_microseconds"] for s in stats["task_sizes"]) / 1e6
    shortest = sum(s["tasks"] * (s["under_microseconds"] // 2) for s in stats["task_sizes"]) / 1e6
    assert shortest <= sum(w["busy_seconds"] for w in workers) <= longest
    for worker in workers:
        assert worker["busy_seconds"] + worker["idle_seconds"] <= stats["seconds"]["search"]


@pytest.mark.parametrize(
    "model, job",
    [
        ("--graphs 1500 --vertex-alphabet 3", "mine -s 2% -o out.gz"),
        ("geometric --vertices 20000", "mine -s 100 --max-edges 4 -o out"),
        ("geometric --vertices 20000", "count --template path:5 --iterations 4 -o out"),
    ],
)
def test_a_trace_accounts_for_the_process_under_the_default_split(lode, tmp_path, model, job):
    lode("generate", *model.split(), "-o", "g.txt")
    command, *options = job.split()
    start = time.monotonic()
    lode(command, "g.txt", *options, "-t", 1, "--trace", "t", "--stats", "s.json")
    lifetime = time.monotonic() - start
    real = json.loads((tmp_path / "s.json").read_text())["seconds"]
    one, many = map(json.loads, lode("simulate", "t", "-t", "1,8", "--json").stdout.splitlines())
    # These hold on any machine, however slow: they compare parts of one run.
    assert 0 < one["seconds"]["search"] <= real["search"]
    assert real["read"] + real["index"] <= one["seconds"]["total"] <= lifetime
    assert sum(w["tasks"] for w in many["workers"]) > sum(w["tasks"] for w in one["workers"])
    assert sum(w["failed_steals"] for w in many["workers"]) > 0


def test_a_run_starts_each_thread_once(lode, tmp_path):
    lode("generate", "--graphs", 300, "--vertex-alphabet", 3, "-o", "g.txt")
    command = [os.environ["LODE"], "mine", "g.txt", "-s", "3", "-t", "3", "-o", os.devnull]
    seen = set()
    with subprocess.Popen([*command, "-q", "--distribute", "data"], cwd=tmp_path) as process:
        while process.poll() is None:
            seen.update(os.listdir(f"/proc/{process.pid}/task"))
    # Beside the workers, one thread waits for signals and each job has one that watches its limits.
    assert process.returncode == 0 and 3 <= len(seen) <= 7


def test_a_simulation_makes_the_tasks_of_the_real_run(lode, mine, tmp_path):
    mine("-t", 2, "--split", "level:3", "--trace", "t.zst", "--stats", "s.json")
    real = json.loads((tmp_path / "s.json").read_text())
    run = lode("simulate", "t.zst", "--split", "level:3", "--workers", "1,9", "--json")
    for line, workers in zip(map(json.loads, run.stdout.splitlines()), (1, 9), strict=True):
        assert len(line["workers"]) == workers
        assert sum(w["tasks"] for w in line["workers"]) == sum(w["tasks"] for w in real["workers"])
    assert "simulated" in run.stderr and "memory bandwidth" in run.stderr


def test_simulate_prints_a_table_up_to_the_topology(lode):
    trace = "lode-trace 1\nsearch\nn 6 /\n" + "n 0 / 1000000000\n" * 6 + "end\n"
    run = lode("simulate", "-", "--topology", "pack:2 core:3 pu:1", "--split", "full", text=trace)
    rows = [line.split() for line in run.stdout.splitlines()[1:]]
    assert [(r[0], r[3]) for r in rows] == [
        ("1", "1.0x"),
        ("2", "2.0x"),
        ("4", "3.0x"),
        ("6", "6.0x"),
    ]


@pytest.mark.parametrize(
    "options, text, status, message",
    [
        ([], "t # 0\n", 1, "standard input:1: this is not a trace"),
        ([], "lode-trace 1\nsearch\nn 1 /\n", 1, ":3: the trace has no 'end'"),
        (["--queue", "tbb"], "", 2, "real threads"),
        (["--workers", "1,,2"], "", 2, "--workers"),
        (["--split", "level"], "", 2, "level:N"),
        (["--topology", "big"], "", 2, "pack:2"),
        (["--topology", "core:2 pu:1", "--workers", "3"], "", 2, "exceed"),
    ],
)
def test_simulate_refuses(lode, options, text, status, message):
    assert message in lode("simulate", "-", *options, text=text, status=status).stderr
