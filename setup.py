"""Lets pip build the Python package with CMake. pyproject.toml has the rest."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):  # type: ignore[misc]
    """Puts the module, the library with its plug-ins, and the program into the package."""

    def build_extension(self, extension: Extension) -> None:
        # LODE_BUILD names a CMake build folder that already has the Python package.
        build = Path(os.environ.get("LODE_BUILD") or self.compile())
        module = Path(self.get_ext_fullpath(extension.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        built = [build / "python/lode" / module.name, build / "lode", build / "liblode.so.1"]
        for file in [*built, *build.glob("lode-*.so")]:
            shutil.copy(file, module.parent)

    def compile(self) -> str:
        options = ["-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_UNITY_BUILD=ON", "-DLODE_TESTS=OFF"]
        options += ["-DLODE_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}", "--fresh"]
        options += os.environ.get("CMAKE_ARGS", "").split()
        build = str(Path(self.build_temp).resolve())
        command = ["cmake", "-GNinja", "-S", str(ROOT), "-B", build, *options]
        if not shutil.which("cmake") or subprocess.run(command).returncode != 0:
            sys.exit(
                "lode needs the packages of the lines 'build' and 'python' in "
                "tools/packages.txt. On Debian, run: tools/setup build python"
            )
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        targets = ["--target", "lode_python", "lode_program"]
        subprocess.run(["cmake", "--build", build, "--parallel", jobs, *targets], check=True)
        return build


setup(
    version=re.findall(r"project\(lode VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("lode._core", [])],
    cmdclass={"build_ext": BuildWithCMake},
    # The folder build is CMake's own.
    options={"build": {"build_base": "build-python"}},
)
