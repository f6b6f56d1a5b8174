import json


def rows_of(info):
    return {line[:18].strip(): line[18:] for line in info.splitlines()}


def test_info(lode):
    text = "t\nv 0 C\nv 1 C\nv 2 O\ne 0 1 a\ne 1 0 a\ne 1 2 b\ne 2 2 a\nt\nv 0 C\n"
    rows = rows_of(lode("info", "-", text=text).stdout)
    assert (rows["setting"], rows["graphs"], rows["vertices"], rows["edges"]) == (
        "database",
        "2",
        "4",
        "2",
    )
    assert rows["degrees"] == "0 to 2, mean 1.0"
    assert rows["vertex labels"] == "2; commonest: C (3), O (1)"
    assert (rows["repeated edges"], rows["self-loops"]) == ("1", "1")
    assert rows_of(lode("info", "-", "--directed", text=text).stdout)["edges"] == "3"


def test_a_named_encoding(lode, tmp_path):
    (tmp_path / "in.txt").write_bytes("v 0 углерод\n".encode("cp1251"))
    assert "углерод" in lode("info", "in.txt", "--encoding", "windows-1251").stdout


def test_a_seed_gives_one_database_on_any_threads(lode):
    one = lode("generate", "--graphs", 3000, "-t", 1).stdout
    assert one == lode("generate", "--graphs", 3000, "-t", 4).stdout
    assert one != lode("generate", "--graphs", 3000, "--seed", 2).stdout
    rows = rows_of(lode("info", "-", text=one).stdout)
    assert (rows["graphs"], rows["repeated edges"], rows["self-loops"]) == ("3000", "0", "0")
    assert 18 < int(rows["edges"]) / 3000 < 23


def test_planted_patterns_are_found(lode, tmp_path):
    lode("generate", "--patterns", 5, "--planted", "pool.txt", "-o", "graphs.txt.zst")
    lines = lode(
        "mine", "graphs.txt.zst", "-s", 2, "--max-edges", 8, "--format", "jsonl"
    ).stdout.splitlines()
    found = [
        {(frozenset((p["vertices"][a], p["vertices"][b])), label) for a, b, label in p["edges"]}
        for p in map(json.loads, lines)
    ]
    pool = (tmp_path / "pool.txt").read_text().split("t # ")[1:]
    assert len(pool) == 5
    for pattern in pool:
        fields = [line.split() for line in pattern.splitlines()]
        labels = {f[1]: f[2] for f in fields if f[0] == "v"}
        edges = {(frozenset((labels[f[1]], labels[f[2]])), f[3]) for f in fields if f[0] == "e"}
        assert edges in found
