import bz2
import gzip
import io
import lzma
import subprocess
import tarfile
import zipfile

import pytest

EDGES = b"1 2\n2 3\n3 1\n"
TUDATASET = {"S/S_A.txt": b"1, 2\n3, 4\n", "S/S_graph_indicator.txt": b"1\n1\n2\n2\n"}


def pack(lode, kind, files):
    path = lode.folder / "packed"
    if kind == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_BZIP2) as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return path
    with tarfile.open(path, f"w:{kind}") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return path


@pytest.mark.parametrize("kind", ["zip", "", "gz", "bz2", "xz"])
@pytest.mark.parametrize(
    "files, found",
    [
        ({**TUDATASET, "__MACOSX/S/._S_A.txt": b"\0"}, "2 graphs, 4 vertices, 2 edges"),
        ({"k/README.k": b"x", "k/meta.k": b"y", "k/out.k": b"% bip\n" + EDGES}, "6 vertices"),
        ({"./only.txt.gz": gzip.compress(EDGES)}, "3 vertices, 3 edges"),
    ],
    ids=["tudataset", "konect", "single"],
)
def test_an_archive_is_read_from_a_file_or_a_pipe(lode, kind, files, found):
    path = pack(lode, kind, files)
    assert found in lode("mine", path, "-s", 1).stderr
    piped = subprocess.run(
        [lode.program, "mine", "-", "-s", "1"], input=path.read_bytes(), capture_output=True
    )
    assert found in piped.stderr.decode()


def test_ranks_read_an_archive(lode):
    job = ["mine", pack(lode, "", TUDATASET), "-s", 2, "--distribute", "data"]
    assert "* 2" in lode.on(2)(*job).stdout


@pytest.mark.parametrize(
    "files, cause",
    [
        ({"a.txt": EDGES, "b.txt": EDGES}, "'a.txt', 'b.txt'"),
        ({}, "no file of graphs"),
        ({"[Content_Types].xml": b"<a/>", "xl/workbook.xml": b"<a/>"}, "Excel"),
        ({"inner.zip": b"PK\x03\x04" + bytes(40)}, "archive"),
        ({"a.txt": b"\n" * (80 << 20)}, "limit"),
    ],
    ids=range(5),
)
def test_an_archive_is_refused_with_the_cause(lode, files, cause):
    assert cause in lode("info", pack(lode, "zip", files), status=1).stderr


@pytest.mark.parametrize("module", [lzma, bz2])
def test_a_stream_is_read_whole_or_refused(lode, module):
    path = lode.folder / "edges"
    path.write_bytes(module.compress(EDGES) + module.compress(b"3 4\n"))
    assert "4 edges" in lode("mine", path, "-s", 1).stderr
    path.write_bytes(module.compress(b"".join(b"%d 0\n" % i for i in range(9999)))[:-20])
    assert "copy or download it again" in lode("info", path, status=1).stderr


def test_a_stream_may_expand_only_so_far(lode):
    (lode.folder / "bomb").write_bytes(bz2.compress(b"# " + b"x" * (1 << 20) + b"\n") * 100)
    assert "1000 times its size" in lode("info", "bomb", status=1).stderr


@pytest.mark.parametrize("ending, module", [("xz", lzma), ("bz2", bz2)])
@pytest.mark.parametrize("support", [1, 999])
def test_output_is_compressed_as_its_name_says(lode, sample, ending, module, support):
    job = ["mine", sample, "-s", support, "--max-edges", 8, "--sorted"]
    lode(*job, "-o", f"out.{ending}")
    assert (
        module.decompress((lode.folder / f"out.{ending}").read_bytes()).decode()
        == lode(*job).stdout
    )


def test_an_archive_is_not_written(lode, sample):
    assert ".gz" in lode("convert", sample, "-o", "out.zip", status=2).stderr
    assert not (lode.folder / "out.zip").exists()
