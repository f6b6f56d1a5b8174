import gzip
import json
import os

import pytest

PAIR = "t # a\nv 0 C\nv 1 O\ne 0 1 double\nt # b\nv 5 O\nv 6 C\nv 7 N\ne 5 6 double\ne 6 7 single\n"


def test_writes_gspan_text(lode):
    run = lode("mine", "-", "-s", "2", "--occurrences", text=PAIR)
    assert run.stdout == "t # 0 * 2\nv 0 C\nv 1 O\ne 0 1 double\nx a b\n\n"
    for fact in ("undirected database", "2 graphs", "2 of 2", "1 pattern ", "peak memory"):
        assert fact in run.stderr


def test_writes_json_lines_with_direction(lode, tmp_path):
    lode("mine", "-", "-s", "1", "--directed", "--occurrences", "-o", "p.jsonl", text=PAIR)
    patterns = [json.loads(line) for line in (tmp_path / "p.jsonl").read_text().splitlines()]
    assert [pattern["id"] for pattern in patterns] == [0, 1, 2, 3]
    arcs = {
        (*sorted(p["vertices"][a] + p["vertices"][b] for a, b, _ in p["edges"]), *p["graphs"])
        for p in patterns
    }
    assert arcs == {("CO", "a"), ("OC", "b"), ("CN", "b"), ("CN", "OC", "b")}


def test_labels_and_ids_stay_text(lode):
    labels = ['say "hi"', "</script>", "a\\b", "Ω", "007"]
    text = "".join(f"t # {json.dumps(label)}\nv 0 {json.dumps(label)}\n" for label in labels)
    options = ["-s", "1", "--min-edges", "0", "--occurrences"]
    lines = lode("mine", "-", *options, "--format", "jsonl", text=text).stdout.splitlines()
    assert [(p["vertices"], p["graphs"]) for p in map(json.loads, lines)] == [
        ([x], [x]) for x in labels
    ]
    written = lode("mine", "-", *options, text=text).stdout
    again = lode("mine", "-", *options, "--format", "jsonl", text=written).stdout.splitlines()
    assert [json.loads(line)["vertices"][0] for line in again] == labels


def test_sorted_output_is_the_same_on_any_threads(lode):
    lode("generate", "--graphs", 2000, "--vertex-alphabet", 4, "--edge-alphabet", 2, "-o", "g.txt")
    runs = [lode("mine", "g.txt", "-s", "2%", "--sorted", "-t", t).stdout for t in (1, 2, 8)]
    assert runs[0] == runs[1] == runs[2]
    streamed = lode("mine", "g.txt", "-s", "2%", "-t", 8).stdout.split("\n\n")[:-1]
    assert len(streamed) > 1000
    assert [int(p.split()[2]) for p in streamed] == list(range(len(streamed)))
    assert sorted(p.split("*")[1] for p in streamed) == sorted(
        p.split("*")[1] for p in runs[0].split("\n\n")[:-1]
    )


@pytest.mark.parametrize(
    "options, count",
    [
        ([], 3),
        (["--max-edges", 1], 2),
        (["--min-edges", 2], 1),
        (["--max-vertices", 2], 2),
        (["--min-edges", 0], 6),
        (["--ignore-vertex-labels", "--ignore-edge-labels"], 2),
    ],
)
def test_counts(lode, options, count):
    run = lode("mine", "-", "-s", "50%", "--count-only", "--quiet", *options, text=PAIR)
    assert (run.stdout, run.stderr) == (f"{count}\n", "")


def test_summary_says_why_nothing_was_found(lode):
    assert "support 5000 exceeds the 2 graphs" in lode("mine", "-", "-s", 5000, text=PAIR).stderr


def test_summary_counts_what_was_merged(lode):
    text = PAIR + "e 6 5 double\ne 7 7 single\n"
    assert "1 repeated edge and dropped 1 self-loop" in lode("mine", "-", "-s", 1, text=text).stderr


def test_parallel_edges_are_kept_unless_a_rule_is_given(lode):
    text = PAIR + "e 6 5 aromatic\n"
    run = lode("mine", "-", "-s", 1, "--max-vertices", 2, "--min-edges", 2, text=text)
    assert "Kept 1 parallel edge" in run.stderr and run.stdout.count("t # ") == 1
    assert "aromatic" in run.stdout and "double" in run.stdout
    assert (
        "aromatic+double"
        in lode("mine", "-", "-s", 1, "--parallel-edges", "join", text=text).stdout
    )
    assert (
        "aromatic" not in lode("mine", "-", "-s", 1, "--parallel-edges", "first", text=text).stdout
    )


def test_stats(lode, sample, tmp_path):
    count = int(
        lode("mine", sample, "-s", "25%", "--count-only", "-t", 3, "--stats", "s.json").stdout
    )
    stats = json.loads((tmp_path / "s.json").read_text())
    assert (stats["patterns"], stats["support"], stats["complete"]) == (count, 3, True)
    assert len(stats["workers"]) == 3


def test_default_threads_follow_affinity(lode, sample):
    def use_one_core():
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

    assert "on 1 thread;" in lode("mine", sample, "-s", 6, preexec_fn=use_one_core).stderr


def test_compressed_output(lode, sample, tmp_path):
    plain = lode("mine", sample, "-s", 4, "--sorted", "--format", "jsonl").stdout
    lode("mine", sample, "-s", 4, "--sorted", "-o", "p.jsonl.gz")
    assert gzip.decompress((tmp_path / "p.jsonl.gz").read_bytes()).decode() == plain


@pytest.mark.parametrize(
    "arguments, message",
    [
        ([], "no command"),
        (["mine", "-s", "1"], "INPUT is required"),
        (["mine", "in.txt"], "--support is required"),
        (["mine", "in.txt", "-s", "0"], "is zero"),
        (["mine", "in.txt", "-s", "1", "-t", "0"], "--threads"),
        (["mine", "in.txt", "-s", "1", "--max-edges", "-1"], "--max-edges"),
        (["mine", "in.txt", "-s", "1", "--format", "xml"], "gspan|jsonl"),
        (["mine", "in.txt", "-s", "1", "--min-edges", "3", "--max-edges", "2"], "exceeds"),
        (["mine", "in.txt", "-s", "1", "--nonsense"], "--nonsense"),
        (["mine", "in.txt", "-s", "1", "--encoding", "klingon"], "unknown encoding"),
        (["mine", "in.txt", "-s", "1", "-o", "./in.txt"], "would overwrite"),
        (["mine", "in.txt", "-s", "1", "--stats", "-"], "standard output"),
    ],
)
def test_bad_usage(lode, arguments, message):
    run = lode(*arguments, status=2)
    assert message in run.stderr and run.stdout == ""
