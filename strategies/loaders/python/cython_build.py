"""Builds a .pyx file into an extension module, unless the cache has it."""

from __future__ import annotations

import hashlib
import importlib.machinery as machinery
import json
import os
import re
import tempfile
from pathlib import Path
from typing import Iterable

from .extensions import with_setuptools, with_the_compiler

BUILT_FROM: list[str] = []  # the headers and sources of the Cython module that was loaded


def digests_of(paths: Iterable[str]) -> dict[str, str]:
    return {path: hashlib.sha256(Path(path).read_bytes()).hexdigest() for path in paths if os.path.isfile(path)}


def read_by_compiler(scratch: Path) -> list[str]:
    """From the rules for make that -MMD leaves beside the object files."""
    words = [word for rules in scratch.rglob("*.d") for word in re.findall(r"(?:\\ |[^\s\\])+", rules.read_text("utf-8", "replace"))]
    return sorted({path for word in words if os.path.isabs(path := word.replace("\\ ", " "))})


def compile_cython(path: Path, text: str, cache: Path) -> Path:
    """Builds the extension, unless the cache has it. Returns its path."""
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
    with tempfile.TemporaryDirectory(dir=cache) as folder:
        scratch = Path(folder)
        (scratch / "kernel.pyx").write_text(text, "utf-8")
        build = with_setuptools if os.name == "nt" else with_the_compiler
        os.replace(build(scratch, path, text), built)
        BUILT_FROM[:] = read_by_compiler(scratch)
        (scratch / "manifest").write_text(json.dumps(digests_of(BUILT_FROM)), "utf-8")
        os.replace(scratch / "manifest", manifest)
    return built
