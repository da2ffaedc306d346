"""Two ways from kernel.pyx in a scratch folder to an extension module. Each returns the module's path."""

from __future__ import annotations

import importlib.util
import os
import re
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

from .arrays import np

NO_OPENMP = 'its prange needs OpenMP, which this C compiler lacks. On macOS, run "brew install libomp"'

SETUP = """
import setuptools
from setuptools.command.build_ext import build_ext
from Cython.Build import cythonize

class Build(build_ext):
    def build_extensions(self):
        is_msvc = self.compiler.compiler_type == "msvc"
        for extension in self.extensions if {uses_openmp} else []:
            extension.extra_compile_args += ["/openmp" if is_msvc else "-fopenmp"]
            extension.extra_link_args += [] if is_msvc else ["-fopenmp"]
        super().build_extensions()

extension = setuptools.Extension("kernel", ["kernel.pyx"], include_dirs={folders!r})
modules = cythonize(extension, quiet=True, include_path={folders!r})
setuptools.setup(ext_modules=modules, cmdclass={{"build_ext": Build}}, script_args=["-q", "build_ext", "--inplace"])
"""


def run(words: list[str], scratch: Path, path: Path) -> None:
    try:
        ran = subprocess.run(words, cwd=scratch, capture_output=True, text=True, errors="replace", stdin=subprocess.DEVNULL)
    except FileNotFoundError:
        raise RuntimeError(f"Cython needs a C compiler, and {words[0]} is not installed: install one, or set CC") from None
    if ran.returncode != 0:
        in_source = re.findall(r"^kernel\.pyx(:\d+:\d+: .*)", ran.stderr, re.M)
        errors = [path.name + in_source[0]] if in_source else re.findall(r"^.*error\b.*", ran.stderr + ran.stdout, re.M | re.I)
        raise RuntimeError(f"Cython could not build it: {errors[0] if errors else ran.stderr[-400:]}")


def include_folders(path: Path) -> list[str]:
    return [str(path.parent), *([np.get_include()] if np else [])]


def with_setuptools(scratch: Path, path: Path, text: str) -> Path:
    """Only setuptools knows how to find Microsoft's compiler."""
    if not importlib.util.find_spec("setuptools"):
        raise ModuleNotFoundError("on Windows, Cython needs the package setuptools")
    run([sys.executable, "-W", "ignore", "-c", SETUP.format(uses_openmp="prange" in text, folders=include_folders(path))], scratch, path)
    return next(file for file in scratch.glob("kernel*") if file.suffix in (".pyd", ".so"))


def directives_in(text: str) -> dict[str, list[str]]:
    """Comments such as "# distutils: libraries = m", in either of their two spellings of a list."""
    found = re.findall(r"^#\s*distutils:\s*(\w+)\s*=\s*(.*)", text, re.M)
    return {name: shlex.split(value.strip("[] \r").replace(",", " ") if value.startswith("[") else value) for name, value in found}


def openmp_flags(compiler: list[str], scratch: Path) -> list[str]:
    """The first flags with which a small program builds. Apple's clang refuses -fopenmp, though its front end has it."""
    prefixes = [os.environ.get("HOMEBREW_PREFIX"), "/opt/homebrew", "/usr/local"]
    places = [(f"{prefix}/opt/libomp/include", f"{prefix}/opt/libomp/lib") for prefix in prefixes if prefix]
    places += [("/opt/local/include/libomp", "/opt/local/lib/libomp")]
    (scratch / "try.c").write_text("#include <omp.h>\nint main(void) { return omp_get_max_threads(); }\n")
    for flags in [["-fopenmp"], *(["-Xpreprocessor", "-fopenmp", f"-I{include}", f"-L{lib}", "-lomp"] for include, lib in places)]:
        if subprocess.run([*compiler, "try.c", *flags, "-o", "try"], cwd=scratch, capture_output=True).returncode == 0:
            return flags
    raise RuntimeError(NO_OPENMP)


def with_the_compiler(scratch: Path, path: Path, text: str) -> Path:
    """With the flags that Python was built with, as setuptools would. New environments do not have setuptools."""
    asked = directives_in(text)
    is_cpp = asked.get("language") == ["c++"]
    source, variable = ("kernel.cpp", "CXX") if is_cpp else ("kernel.c", "CC")
    run([sys.executable, "-W", "ignore", "-m", "cython", *["--cplus"] * is_cpp, "-I", str(path.parent), "kernel.pyx", "-o", source], scratch, path)

    def setting(name: str) -> list[str]:
        return shlex.split(sysconfig.get_config_var(name) or "")

    def each(name: str, start: str = "", is_path: bool = False) -> list[str]:
        return [start + (str(path.parent / word) if is_path else word) for word in asked.get(name, [])]

    compiler = shlex.split(os.environ.get(variable, "")) or setting(variable)
    theirs = [*each("extra_compile_args"), *each("extra_link_args"), *shlex.split(" ".join(os.environ.get(name, "") for name in ("CFLAGS", "LDFLAGS")))]
    uses_openmp = "prange" in text or "-fopenmp" in theirs and "-lomp" not in theirs
    headers = [sysconfig.get_paths()[name] for name in ("include", "platinclude")] + include_folders(path)
    run(
        [
            *compiler, *setting("CFLAGS"), *setting("CCSHARED"), "-g0", "-MMD", "-ffp-contract=off",
            *(f"-I{folder}" for folder in headers), *each("include_dirs", "-I", True), *each("define_macros", "-D"),
            source, *each("sources", is_path=True), *setting("LDSHARED")[len(setting("CC")) :],
            *(flag for flag in theirs if flag != "-fopenmp" or not uses_openmp), *(openmp_flags(compiler, scratch) if uses_openmp else []),
            *each("library_dirs", "-L", True), *each("libraries", "-l"), "-o", "kernel.so",
        ],
        scratch, path,
    )
    return scratch / "kernel.so"
