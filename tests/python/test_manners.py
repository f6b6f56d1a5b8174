import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import joblib
import pytest

import lode


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)


def test_it_loads_no_other_package_and_changes_no_handler(solvents):
    run = python(
        f"""
import sys
def handlers():
    return [line for line in open("/proc/self/status") if line.startswith(("SigIgn", "Threads"))]
before = handlers()
import lode
assert len(lode.mine({str(solvents)!r}, 2)) > 0
assert handlers() == before and "jemalloc" not in open("/proc/self/maps").read()
print(*{{"numpy", "scipy", "pandas", "networkx", "igraph", "rdkit", "sklearn"}} & set(sys.modules))
"""
    )
    assert (run.stdout, run.stderr) == ("\n", "")


@pytest.mark.parametrize("limit", [{"time_limit": "200ms"}, {"max_patterns": 50}])
def test_a_limit_gives_a_partial_result(endless, limit):
    with pytest.warns(lode.PartialResultWarning, match="partial") as warned:
        patterns = lode.mine(endless, 2, **limit)
    assert patterns.partial and len(patterns) >= 50 and warned[0].filename == __file__


def test_ctrl_c_comes_through_while_other_threads_go_on(endless):
    lines = []

    def interrupt(line):
        lines.append(line)
        threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()

    with pytest.raises(KeyboardInterrupt):
        lode.mine(endless, 2, maximal=True, progress=interrupt)
    assert "mining" in lines[0] and not any(t.name == "lode" for t in threading.enumerate())


def test_leaving_the_loop_stops_the_search(endless):
    for number, _ in enumerate(lode.iter_mine(endless, 2)):
        if number == 10_000:
            break
    assert number == 10_000 and not any(t.name == "lode" for t in threading.enumerate())
    code = "import lode, networkx; s = lode.iter_mine([networkx.grid_2d_graph(6, 6)], 1); next(s)"
    assert python(code).returncode == 0


def test_it_works_after_a_fork(smiles):
    expected = list(lode.mine(smiles, 3, threads=2, sorted=True))
    with multiprocessing.get_context("fork").Pool(2) as pool:
        job = pool.apply_async(lode.mine, (smiles, 3), {"threads": 2, "sorted": True})
        assert list(job.get(60)) == expected
    jobs = [joblib.delayed(lode.mine)(smiles, 3, sorted=True)] * 2
    for backend in ("loky", "threading"):
        assert list(map(list, joblib.Parallel(2, backend=backend)(jobs))) == [expected] * 2
