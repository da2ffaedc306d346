"""Builds a .pyx file into an extension module, unless the cache has it."""

from __future__ import annotations

import hashlib
import importlib.machinery as machinery
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterable

BUILT_FROM: list[str] = []  # the headers and sources of the Cython module that was loaded


def digests_of(paths: Iterable[str]) -> dict[str, str]:
    return {path: hashlib.sha256(Path(path).read_bytes()).hexdigest() for path in paths if os.path.isfile(path)}


def read_by_compiler(scratch: Path) -> list[str]:
    """From the rules for make that -MMD leaves beside the object files."""
    words = [word for rules in scratch.rglob("*.d") for word in re.findall(r"(?:\\ |[^\s\\])+", rules.read_text("utf-8", "replace"))]
    return sorted({path for word in words if os.path.isabs(path := word.replace("\\ ", " "))})


def compile_cython(path: Path, text: str, cache: Path) -> Path:
    """Builds the extension in another process, unless the cache has it. Returns its path."""
    import Cython

    built = cache / f"kernel-{Cython.__version__}{machinery.EXTENSION_SUFFIXES[0]}"
    # Only the compiler knows which headers it found, so their digests are kept beside what it built.
    manifest = built.with_name(built.name + ".json")
    if built.exists() and manifest.exists():
        known = json.loads(manifest.read_text("utf-8"))
        BUILT_FROM[:] = known
        if digests_of(known) == known:
            return built
    cache.mkdir(parents=True, exist_ok=True)
    script = f"""
import numpy, setuptools
from Cython.Build import cythonize
openmp = ['-fopenmp'] if {"prange" in text} else []
extension = setuptools.Extension('kernel', ['kernel.pyx'], include_dirs=[numpy.get_include(), {str(path.parent)!r}],
    extra_compile_args=['-g0', '-MMD', *openmp] if {os.name != "nt"} else [], extra_link_args=openmp)
setuptools.setup(ext_modules=cythonize(extension, quiet=True, include_path=[{str(path.parent)!r}]), script_args=['-q', 'build_ext', '--inplace'])
"""
    with tempfile.TemporaryDirectory(dir=cache) as scratch:
        Path(scratch, "kernel.pyx").write_text(text, "utf-8")
        run = subprocess.run([sys.executable, "-W", "ignore", "-c", script], cwd=scratch, capture_output=True, text=True, stdin=subprocess.DEVNULL)
        if run.returncode != 0:
            said = re.findall(r"^kernel\.pyx(:\d+:\d+: .*)", run.stderr, re.M)
            raise RuntimeError(f"Cython could not build it: {path.name + said[0] if said else run.stderr[-400:]}")
        os.replace(next(Path(scratch).glob(f"kernel*{built.suffix}")), built)
        BUILT_FROM[:] = read_by_compiler(Path(scratch))
        Path(scratch, "manifest").write_text(json.dumps(digests_of(BUILT_FROM)), "utf-8")
        os.replace(Path(scratch, "manifest"), manifest)
    return built
