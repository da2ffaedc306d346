"""Looks into one call of a user's kernel with line_profiler, or with what Numba or Cython can tell.

It reads one request of the protocol, and prints the LineFindings of ../loader.ts as JSON.
"""

from __future__ import annotations

import gc
import importlib.util
import io
import json
import re
import sys
import tempfile
from pathlib import Path
from types import CellType, CodeType, FunctionType
from typing import Any, Callable

from . import serve
from .job import FILE, text_to_run


def own_functions() -> list[FunctionType]:
    """Every function of the user's file: behind a decorator, in a class, or yet to be made by another."""
    alive = [one for one in gc.get_objects() if type(one) is FunctionType and one.__code__.co_filename == str(FILE)]
    functions = {one.__code__: one for one in alive}
    codes = list(functions)
    for code in codes:
        inner = [one for one in code.co_consts if isinstance(one, CodeType) and one not in codes]
        codes += inner
        functions.update((one, FunctionType(one, {}, closure=tuple(CellType() for _ in one.co_freevars))) for one in inner)
    # A comprehension or a lambda stands on a line of the function around it, which has its time.
    return [one for code, one in functions.items() if not code.co_name.startswith("<")]


def by_line_profiler(functions: list[FunctionType], call: Callable[[], None]) -> dict[str, Any]:
    from line_profiler import LineProfiler

    profiler = LineProfiler(*functions)
    profiler.runcall(call)
    stats = profiler.get_stats()
    lines = []
    for timings in stats.timings.values():
        total = sum(time for _, _, time in timings) or 1
        lines += [{"line": line, "hits": hits, "ms": 1000 * time * stats.unit, "share": time / total} for line, hits, time in timings]
    notes = ["A share is of its own function, and a line's time includes what it calls. Profiling slows every line, so compare the lines with each other only."]
    if "multiprocessing.pool" in sys.modules:
        notes.append("What other processes do shows only as the time that this one waits for them.")
    return {"tool": "line_profiler", "lines": lines, "notes": notes}


def watch_numba() -> dict[CodeType, dict[str, Any]]:
    """Fills with the types in each function that Numba compiles from now on. A ufunc keeps none of its own."""
    typemaps: dict[CodeType, dict[str, Any]] = {}
    if not re.search(r"\bnumba\b", text_to_run()) or not importlib.util.find_spec("numba"):
        return typemaps
    from numba.core import caching, compiler

    compile_extra = compiler.compile_extra

    def watched(typingctx: Any, targetctx: Any, func: Any, *args: Any, **keywords: Any) -> Any:
        compiled = compile_extra(typingctx, targetctx, func, *args, **keywords)
        if func.__code__.co_filename == str(FILE):
            typemaps[func.__code__] = compiled.type_annotation.typemap
        return compiled

    compiler.compile_extra = watched
    caching.Cache.load_overload = lambda *_: None  # code from the cache has no types
    return typemaps


def inferred_types(typemaps: dict[CodeType, dict[str, Any]]) -> list[dict[str, Any]]:
    """At the line where each variable first stands."""
    text = text_to_run().split("\n")
    types: dict[int, dict[str, set[str]]] = {}
    for code, typemap in typemaps.items():
        for variable, kind in typemap.items():
            name = variable.split(".")[0]
            places = (k + 1 for k in range(code.co_firstlineno - 1, len(text)) if re.search(rf"\b{re.escape(name)}\b", text[k]))
            if name in code.co_varnames and (line := next(places, None)):
                types.setdefault(line, {}).setdefault(name, set()).add(re.sub(r"Literal\[int\].*", "int64", str(kind)))
    return [
        {"line": line, "remark": ", ".join(f"{name}: {' or '.join(sorted(kinds))}" for name, kinds in own.items())}
        for line, own in types.items()
    ]


def by_cython() -> dict[str, Any]:
    from Cython.Compiler import Main

    own_lines = FILE.read_bytes().count(b"\n") + 1
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "kernel.pyx")
        source.write_text(text_to_run(), "utf-8")
        Main.compile(str(source), annotate=True, include_path=[str(FILE.parent)])
        page = source.with_suffix(".html").read_text("utf-8")
    scores = [(int(line), int(score)) for score, line in re.findall(r'class="cython line score-(\d+)".*?<span class="">(\d+)</span>', page)]
    lines = [{"line": line, "remark": f"calls into Python (score {score})"} for line, score in scores if score > 0 and line <= own_lines]
    return {"tool": "cython --annotate", "lines": lines, "notes": ["Lines with no remark are plain C. The higher its score, the more a line asks of Python."]}


def profile(request: bytes) -> dict[str, Any]:
    typemaps = watch_numba()
    module = serve.enter()

    def call() -> None:
        serve.serve(module, io.BytesIO(request), io.BytesIO())

    call()  # the first call also tries out how to call the kernel, and those hits must not count
    if lines := inferred_types(typemaps):
        return {"tool": "Numba's type inference", "lines": lines, "notes": ["Compiled code has no time by line. Under a line are the types of the variables that begin there."]}
    return by_line_profiler(own_functions(), call)


def main() -> None:
    request, real_output, sys.stdout = sys.stdin.buffer.read(), sys.stdout, sys.stderr
    try:
        findings = by_cython() if FILE.suffix.lower() == ".pyx" else profile(request)
    except ModuleNotFoundError as error:
        findings = {"lacking": error.name}
    print("\n" + json.dumps(findings), file=real_output)
