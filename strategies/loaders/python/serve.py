"""Serves a user's compute(grid, counts) over the protocol of docs/your-strategy.md."""

from __future__ import annotations

import importlib.machinery
import importlib.util
import os
import re
import sys
import time
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any, BinaryIO, NamedTuple

UNWRITTEN = 0xDEADBEEF  # the harness knows this count as "never written"
USES_THREADS = re.compile(rb"""parallel\s*=\s*True|target\s*=\s*['"]parallel|(import|from) numexpr""")


class Grid(NamedTuple):
    re: Any
    im: Any
    max_iterations: int
    radius: float
    julia: complex | None
    precision: str


def load(path: Path) -> ModuleType:
    # Under its own name, so that multiprocessing and Numba's cache can find it again. Its folder
    # comes last, so that a file called numba.py does not hide the package.
    sys.path[:] = sys.path[1:] + [str(path.parent)]
    name = path.stem.replace(".", "_")
    taken = sys.modules.get(name) or importlib.util.find_spec(name)
    if taken and getattr(taken, "origin", None) != str(path):
        name += "_strategy"
    elif re.search(rf"^\s*(import|from) {re.escape(name)}\b", path.read_text("latin1"), re.M):
        raise ModuleNotFoundError(f"No module named {name!r}")  # it would import itself
    loader = importlib.machinery.SourceFileLoader(name, str(path))
    module = importlib.util.module_from_spec(importlib.util.spec_from_loader(name, loader))
    sys.modules[name] = module
    loader.exec_module(module)
    if not callable(getattr(module, "compute", None)):
        raise TypeError(f"{path.name} must define compute(grid, counts)")
    return module


def declared(module: ModuleType, path: Path) -> str:
    words = getattr(module, "DECLARES", "")
    words = words if isinstance(words, str) else " ".join(words)
    return words + (" threaded" if USES_THREADS.search(path.read_bytes()) else "")


def versions() -> str:
    """Two files of one run may have got different interpreters, and their rows must show it."""
    loaded = [name for name in ("NumPy", "Numba", "numexpr") if name.lower() in sys.modules]
    known = [f"{name} {getattr(sys.modules[name.lower()], '__version__', '')}" for name in loaded]
    return ", ".join([f"Python {sys.version.split()[0]}", *known])


def serve(module: ModuleType, requests: BinaryIO, replies: BinaryIO) -> None:
    import numpy as np

    counts = np.empty((0, 0), np.uint32)
    for line in requests:
        _, width, height, iterations, radius, precision, is_julia, *c = line.decode().split()
        shape = int(height), int(width)
        real = np.float32 if precision == "f32" else np.float64
        axes = [np.frombuffer(requests.read(8 * n), "<f8").astype(real) for n in shape[::-1]]
        julia = complex(float(c[0]), float(c[1])) if is_julia == "1" else None
        grid = Grid(axes[0].copy(), axes[1].copy(), int(iterations), float(radius), julia, precision)
        if counts.shape != shape:
            counts = np.empty(shape, np.uint32)
        counts.fill(UNWRITTEN)

        start = time.perf_counter()
        returned = module.compute(grid, counts)
        elapsed = time.perf_counter() - start

        if not (np.array_equal(grid.re, axes[0]) and np.array_equal(grid.im, axes[1])):
            raise ValueError("compute wrote into the grid, which it may only read")
        result = counts if returned is None else np.asarray(returned)
        if result.size != counts.size:
            raise ValueError(f"compute returned shape {result.shape}, and the grid's is {shape}")
        if result.dtype.kind not in "iu" and not np.array_equal(result, np.floor(result)):
            raise ValueError("compute returned fractions, and counts are whole numbers")
        replies.write(f"mandelbench counts {elapsed * 1000}\n".encode())
        replies.write(np.ascontiguousarray(result, "<u4").data)
        replies.flush()


def main() -> None:
    path = Path(sys.argv[1])
    # The protocol keeps the real standard output. Whatever the kernel prints goes to stderr.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    try:
        importlib.import_module("numpy")
        module = load(path)
        replies.write(f"mandelbench label {versions()}\n".encode())
        replies.write(f"mandelbench ready {declared(module, path)}\n".encode())
        replies.flush()
        serve(module, sys.stdin.buffer, replies)
    except Exception as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)]
        place = f" ({path.name}, line {frames[-1].lineno})" if frames else ""
        message = " ".join(f"{type(error).__name__}: {error}".split())[:1500]
        replies.write(f"mandelbench error {message}{place}\n".encode())
        replies.flush()
        sys.exit(1)


if __name__ == "__main__":
    main()
