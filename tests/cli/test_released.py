"""What release 1.0 wrote still opens and means the same, and its flags are all still there."""

import gzip
import json
import re
import shutil
from pathlib import Path

import pytest

RELEASED = Path(__file__).resolve().parents[1] / "data/released/1.0"
MINE = ["mine", "inputs/molecules.txt", "-s", 6]
PARTITIONED = [
    *MINE,
    "--setting",
    "network",
    "--max-edges",
    5,
    "--partition-file",
    "molecules.part",
]

each_setting = pytest.mark.parametrize("setting", ["database", "network"])
each_pattern_file = pytest.mark.parametrize(
    "patterns, graphs, options",
    [
        ("molecules.txt", "molecules.txt", []),
        ("solvents.jsonl", "solvents.csv", []),
        ("directed.txt", "triples.tsv", ["--directed"]),
        ("directed.jsonl", "triples.tsv", ["--directed"]),
        ("bounds.jsonl", "triples.tsv", []),
    ],
)


@pytest.fixture(autouse=True)
def released_files(tmp_path):
    """The program runs in a copy of the folder, since resuming writes to a checkpoint."""
    shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)


def result(name):
    return (RELEASED / "results" / name).read_text(encoding="utf-8")


def objects(text):
    return [json.loads(line) for line in text.splitlines()]


def assert_keeps(new, old):
    """The two JSON values are equal, except that the new one's objects may have further keys."""
    if isinstance(old, dict):
        for key in old:
            assert_keeps(new[key], old[key])
    elif isinstance(old, list):
        assert len(new) == len(old)
        for new_item, old_item in zip(new, old):
            assert_keeps(new_item, old_item)
    else:
        assert new == (pytest.approx(old) if isinstance(old, float) else old)


@each_pattern_file
def test_patterns_match(lode, patterns, graphs, options):
    run = lode("match", f"patterns/{patterns}", f"inputs/{graphs}", *options, "--format", "jsonl")
    assert_keeps(objects(run.stdout), objects(result(f"{patterns}.match")))


@each_pattern_file
def test_patterns_convert(lode, patterns, graphs, options):
    run = lode("convert", f"patterns/{patterns}", *options, "--format", "jsonl")
    assert_keeps(objects(run.stdout), objects(result(f"{patterns}.convert")))


@each_pattern_file
def test_patterns_are_reported(lode, patterns, graphs, options):
    page = lode("report", f"patterns/{patterns}", *options, "--format", "html").stdout
    data = re.search(r'<script id="data"[^>]*>(.*)</script>', page)[1]
    expected = json.loads(result(f"{patterns}.report"))
    for pattern in expected["patterns"]:
        del pattern["places"]  # The layout depends on the versions of RDKit and Graphviz.
    assert_keeps(json.loads(data), expected)


def resume(lode, setting):
    job = [*MINE, "--setting", setting, "--max-edges", 5, "--sorted"]
    return lode(*job, "--checkpoint", f"checkpoints/{setting}").stdout


@each_setting
def test_a_checkpoint_resumes(lode, tmp_path, setting):
    last_level = tmp_path / f"checkpoints/{setting}/level-5.gz"
    assert not last_level.exists()
    assert resume(lode, setting) == result(f"{setting}.txt")
    assert last_level.exists()


@each_setting
@pytest.mark.parametrize("edges", [1, 2])
def test_a_resumed_run_reports_the_saved_patterns(lode, tmp_path, setting, edges):
    """A run that mined the level again would not repeat a support that is planted in the file."""
    level = tmp_path / f"checkpoints/{setting}/level-{edges}.gz"
    data = bytearray(gzip.decompress(level.read_bytes()))
    # The first support follows the block's length, three numbers, and three more for each edge.
    # It is stored doubled, in one byte if that is below 128.
    support = 8 + 3 + 3 * edges
    assert data[support] < 128 and " * 63\n" not in result(f"{setting}.txt")
    data[support] = 2 * 63
    level.write_bytes(gzip.compress(data))
    assert resume(lode, setting).count(" * 63\n") == 1


@each_setting
def test_a_resumed_run_searches_from_the_last_saved_level(lode, tmp_path, setting):
    """With that level emptied, there is nothing to extend, and only single edges remain."""
    (tmp_path / f"checkpoints/{setting}/level-2.gz").write_bytes(gzip.compress(bytes(8)))
    patterns = result(f"{setting}.txt").split("t # ")[1:]
    single_edges = [pattern for pattern in patterns if pattern.count("\ne ") == 1]
    assert 0 < len(single_edges) < len(patterns)
    assert resume(lode, setting).split("t # ")[1:] == single_edges


def test_a_partition_cuts_the_same_edges(lode):
    run = lode.on(3)(*PARTITIONED, "--sorted")
    assert run.stdout == result("network.txt")
    assert "16 parts" in run.stderr and f" {result('cut.txt').strip()}" in run.stderr


def test_a_trace_replays(lode):
    run = lode("simulate", "run.trace", "--workers", "1,4", "--json")
    one, four = objects(run.stdout)
    old_one, old_four = objects(result("simulate.jsonl"))
    assert_keeps(one, old_one)
    # What several workers cost is the simulator's model, which may improve. The trace's work stays.
    assert key_paths(four) >= key_paths(old_four) and len(four["workers"]) == 4
    assert sum(worker["busy_seconds"] for worker in four["workers"]) >= one["seconds"]["search"]


def key_paths(value, path=""):
    """Every key of a JSON value, as in "/workers/tasks". The items of a list share their path."""
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path)}
    if isinstance(value, dict):
        return {path} | {found for key in value for found in key_paths(value[key], f"{path}/{key}")}
    return {path}


@pytest.mark.parametrize(
    "name, ranks, job",
    [
        ("stats.json", 1, [*MINE, "-t", 1]),
        ("stats-cluster.json", 3, PARTITIONED),
        ("stats-count.json", 1, ["count", "inputs/molecules.txt", "--template", "path:3"]),
    ],
)
def test_stats_keep_their_keys(lode, tmp_path, name, ranks, job):
    (lode.on(ranks) if ranks > 1 else lode)(*job, "--stats", "today.json")
    new, old = (json.loads((tmp_path / file).read_text()) for file in ("today.json", name))
    assert key_paths(old) - key_paths(new) == set()
    assert_keeps(new, {key: old[key] for key in ("version", "input")})


@pytest.mark.parametrize(
    "line", (RELEASED / "flags.txt").read_text().splitlines(), ids=lambda line: line.split(":")[0]
)
def test_help_shows_every_flag(lode, line):
    command, flags = line.split(":")
    # Only the column of flags counts, and not a mention in a description or an example.
    shown = re.findall(r"^  (-\S+)", lode(*command.split()[1:], "--help").stdout, re.MULTILINE)
    assert set(flags.split()) - set(",".join(shown).split(",")) == set()
