"""What liblode exports, and how it finds its modules."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

BUILD = Path(os.environ.get("LODE", Path(__file__).resolve().parents[2] / "build/lode")).parent
PROBE = BUILD / "libmodule_probe.so"

# Leaves the working directory between loading the library and its first search for a module.
SEARCH = """
import ctypes, os
finds_module = ctypes.CDLL("libprobe.so").finds_module
finds_module.restype = ctypes.c_bool
os.chdir("/")
print(finds_module())
"""


def test_nothing_internal_is_exported():
    command = ["nm", "--dynamic", "--defined-only", "--demangle", BUILD / "liblode.so.1"]
    symbols = subprocess.check_output(command, text=True).splitlines()
    assert any(" lode::mine(" in symbol for symbol in symbols)
    assert [symbol for symbol in symbols if "lode::internal" in symbol] == []


@pytest.mark.parametrize("search_path", ["real place", "links"])
@pytest.mark.parametrize(
    "module_folder, is_found", [("real place", True), ("real place/lode", True), (".", False)]
)
def test_modules_are_found_from_the_library(tmp_path, search_path, module_folder, is_found):
    (tmp_path / "real place/lode").mkdir(parents=True)
    shutil.copy(PROBE, tmp_path / "real place/libprobe.so")
    shutil.copy(PROBE, tmp_path / module_folder / "lode-probe.so")
    (tmp_path / "links").mkdir()
    (tmp_path / "links/libprobe.so").symlink_to("../real place/libprobe.so")
    environment = {**os.environ, "LD_LIBRARY_PATH": search_path}
    printed = subprocess.check_output(
        [sys.executable, "-c", SEARCH], cwd=tmp_path, env=environment, text=True
    )
    assert printed == f"{is_found}\n"
