import os
import subprocess
import sys
import tarfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **variables):
    environment = {"PATH": os.environ["PATH"], "HOME": os.getcwd(), **variables}
    return subprocess.check_output(command, text=True, env=environment)


def test_an_sdist_gives_a_wheel_that_works_by_itself(tmp_path, solvents):
    run(sys.executable, "-m", "build", "--no-isolation", "--sdist", "-o", "dist", ROOT)
    with tarfile.open(next(Path("dist").glob("*.tar.gz"))) as sdist:
        sdist.extractall("source")
    (source,) = Path("source").resolve().iterdir()
    for file in (
        file for folder in ("apps", "core", "runtime") for file in (ROOT / folder).rglob("*.*")
    ):
        is_made = ".egg-info" in str(file) or "__pycache__" in str(file)
        assert is_made or (source / file.relative_to(ROOT)).exists()
    run(
        "cmake", "-GNinja", "-S", source, "-B", "configured", "-DLODE_PYTHON=ON", "-DLODE_TESTS=OFF"
    )

    # Compiling it all again would take minutes, so the wheel takes the binaries of this build.
    build = str(Path(os.environ["LODE"]).parent)
    wheel = ["-m", "build", "--no-isolation", "--wheel", "-o", "dist", source]
    run(sys.executable, *wheel, LODE_BUILD=build)
    run(sys.executable, "-m", "venv", "env")
    run("env/bin/pip", "install", "--no-index", *Path("dist").glob("lode_miner-*.whl"))
    code = "import lode; print(len(lode.mine(['CCO', 'OC'], 2)), open('/proc/self/maps').read())"
    count, mappings = run("env/bin/python", "-c", code).split(maxsplit=1)
    assert count == "1" and build not in mappings and "site-packages/lode/lode-rdkit.so" in mappings
    assert run("env/bin/lode", "mine", solvents, "--top", "1", "--count-only", "-q") == "1\n"
    assert list(tmp_path.glob("env/lib/*/site-packages/lode/py.typed"))
