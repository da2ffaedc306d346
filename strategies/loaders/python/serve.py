"""Serves a user's Python over the protocol of docs/your-strategy.md. job.ts says what to run."""

from __future__ import annotations

import functools
import json
import os
import re
import sys
import time
import traceback
from array import array
from types import CoroutineType, ModuleType
from typing import Any, BinaryIO, Callable, NamedTuple

from . import harmless, windows  # noqa: F401
from .arrays import np
from .calls import Caller
from .cython_build import BUILT_FROM
from .job import CALL, FILE
from .modules import IS_CYTHON, load
from .pixels import Buffer, KernelFault, pixels_of

UNWRITTEN = 0xDEADBEEF  # the harness knows this count as "never written"
LATE_WRITES_S = 0.25
USES_THREADS = re.compile(rb"""parallel\s*=\s*True|target\s*=\s*['"]parallel|(import|from) numexpr""")


class Grid(NamedTuple):
    re: Any
    im: Any
    max_iterations: int
    radius: float
    julia: complex | None
    precision: str


def concrete(result: Any) -> Any:
    """Makes the values of a lazy result, such as a generator or Dask's and JAX's arrays."""
    is_numpys = np and isinstance(result, (np.ndarray, np.generic))
    if result is None or is_numpys or isinstance(result, (int, float, complex, str)) or hasattr(result, "getdata"):
        return result
    if isinstance(result, tuple):
        return tuple(map(concrete, result))
    if isinstance(result, list):
        return result if not result or concrete(result[0]) is result[0] else list(map(concrete, result))
    if isinstance(result, CoroutineType):
        import asyncio

        return concrete(asyncio.run(result))
    if hasattr(result, "__next__"):
        return concrete(list(result))
    if hasattr(result, "add_done_callback"):
        return concrete(result.result())
    return np.asarray(result) if np else result


def open_wait_clock() -> Callable[[], float]:
    """The seconds for which this thread was ready while another had its core. Only Linux tells."""
    try:
        file = os.open("/proc/thread-self/schedstat", os.O_RDONLY)
        return lambda: int(os.pread(file, 96, 0).split()[1]) / 1e9
    except OSError:
        return lambda: 0.0


wait_clock = open_wait_clock()


def timed(call: Callable[[], Any]) -> tuple[Any, str]:
    """The call's result, and the lines that give its time."""
    before, waited_before = time.perf_counter(), wait_clock()
    start = time.perf_counter()
    result = concrete(call())
    end = time.perf_counter()
    waited = wait_clock() - waited_before - (start - before) - (time.perf_counter() - end)
    return result, f"mandelbench waited {max(0, waited) * 1000}\nmandelbench counts {(end - start) * 1000}\n"


def call_entry_point(module: ModuleType, grid: Grid, buffer: Buffer) -> tuple[Any, str]:
    counts = buffer.array
    real = np.float32 if grid.precision == "f32" else np.float64
    own = grid._replace(re=grid.re.astype(real), im=grid.im.astype(real))
    counts.fill(UNWRITTEN)
    returned, lines = timed(lambda: module.compute(own, counts))
    buffer.check()
    result = counts if returned is None else np.asarray(returned)
    # A thread that is still at work has yet to reach the ends of its rows.
    if returned is None and (UNWRITTEN in counts[:, -1].tolist() or UNWRITTEN in counts):
        result = counts.copy()
        time.sleep(LATE_WRITES_S)
        if UNWRITTEN not in counts or not np.array_equal(result, counts):
            lines = "mandelbench late\n" + lines
    if not (np.array_equal(own.re, grid.re.astype(real)) and np.array_equal(own.im, grid.im.astype(real))):
        raise ValueError("compute wrote into the grid, which it may only read")
    if result.size != counts.size:
        raise ValueError(f"compute returned shape {result.shape}, and the grid's is {counts.shape}")
    if result.dtype.kind not in "iu" and not np.array_equal(result, np.floor(result)):
        raise ValueError("compute returned fractions, and counts are whole numbers")
    return np.ascontiguousarray(result, "<u4"), lines


def call_function(caller: Caller, grid: Grid, arrays: dict[str, Any]) -> tuple[Any, str]:
    windows.reached.clear()
    try:
        result, lines = timed(caller.prepare(grid, arrays))
    finally:
        if windows.reached:
            raise KernelFault("stand-in", windows.reached[0])
    if caller.buffer:
        caller.buffer.check()
    values, kind, channels = pixels_of(result, len(grid.re) * len(grid.im))
    return values, f"mandelbench pixels {kind} {channels}\n{lines}"


def error_lines(error: BaseException) -> bytes:
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == str(FILE)]
    place = f" ({FILE.name}, line {frames[-1].lineno})" if frames else ""
    is_ours = isinstance(error, KernelFault)
    code = error.code if is_ours else "lacks-module" if isinstance(error, ModuleNotFoundError) else ""
    message = " ".join((str(error) if is_ours else f"{type(error).__name__}: {error}").split())[:1500]
    return f"mandelbench fault {code}\nmandelbench error {message}{place}\n".encode(errors="replace")


@functools.lru_cache
def caller_of(module: ModuleType) -> Any:
    return CALL and Caller(module, CALL, int(os.environ.get("MANDELBENCH_THREADS", 1)))


def serve(module: ModuleType, requests: BinaryIO, replies: BinaryIO) -> None:
    caller = caller_of(module)
    buffer = None if caller else Buffer((1, 1), np.uint32)
    for line in requests:
        _, width, height, iterations, radius, precision, is_julia, c_re, c_im, *arrays = line.decode().split()
        axes = [array("d", requests.read(8 * int(n))) for n in (width, height)]
        julia = complex(float(c_re), float(c_im)) if is_julia == "1" else None
        grid = Grid(*(map(np.array, axes) if np else axes), int(iterations), float(radius), julia, precision)
        if not caller and buffer.array.shape != (int(height), int(width)):
            buffer = Buffer((int(height), int(width)), np.uint32)
        try:
            values, lines = call_function(caller, grid, json.loads(arrays[0])) if caller else call_entry_point(module, grid, buffer)
        except (Exception, SystemExit) as error:  # the harness may try again, with other arrays
            replies.write(error_lines(error))
            replies.flush()
            continue
        replies.write((newly_read() + lines).encode(errors="replace"))
        replies.write(memoryview(values))
        replies.flush()


def declared(module: ModuleType) -> str:
    if CALL:
        return ""
    if not callable(getattr(module, "compute", None)):
        raise TypeError(f"{FILE.name} must define compute(grid, counts)")
    words = getattr(module, "DECLARES", "")
    words = words if isinstance(words, str) else " ".join(words)
    return words + (" threaded" if USES_THREADS.search(FILE.read_bytes()) else "")


def versions() -> str:
    """The lines that say what runs. Two files of one run may have got different interpreters."""
    known = {"Python": sys.version.split()[0]}
    if hasattr(sys, "pypy_version_info"):
        known["PyPy"] = ".".join(map(str, sys.pypy_version_info[:3]))
    # Plain Python may import cython too, and is not compiled by that.
    for name in ("NumPy", "Numba", "numexpr", *["Cython"] * IS_CYTHON):
        if module := sys.modules.get(name.lower()) or sys.modules.get(name):
            known[name] = getattr(module, "__version__", "")
    pairs = [f"{name} {number}" for name, number in known.items()]
    return "".join(f"mandelbench version {pair}\n" for pair in pairs) + f"mandelbench label {', '.join(pairs)}\n"


told: set[str] = set()


def newly_read() -> str:
    """The lines that name the files of modules which have been imported since the last time."""
    if sys.modules.keys() <= told:
        return ""
    files = [] if told else list(BUILT_FROM)
    files += [vars(module).get("__file__") for name, module in list(sys.modules.items()) if name not in told and type(module) is ModuleType]
    told.update(sys.modules)
    installed = (sys.prefix + os.sep + "lib", sys.base_prefix + os.sep + "lib")
    return "".join(f"mandelbench read {file}\n" for file in files if isinstance(file, str) and not file.startswith(installed))


def enter() -> ModuleType:
    if not CALL and not np:
        raise ModuleNotFoundError("No module named 'numpy'")
    return load()


def main() -> None:
    # The protocol keeps the real standard streams. Whatever the kernel prints goes to stderr.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout, sys.argv = sys.stderr, [str(FILE)]
    try:
        module = enter()
        replies.write(f"{versions()}mandelbench ready {declared(module)}\n".encode())
        replies.flush()
        serve(module, requests, replies)
    except Exception as error:
        replies.write(error_lines(error))
        replies.flush()
        sys.exit(1)
