"""Calls a function that was not written for mandelbench, as ../call.ts describes."""

from __future__ import annotations

import itertools
from types import ModuleType, SimpleNamespace
from typing import Any, Callable

import numpy as np

POINT_LOOP = """
def loop(res, ims, {numbers}):
    return [kernel({arguments}){pick} for row, im in enumerate(ims) for column, re in enumerate(res)]
"""
NUMBA_LOOP = """
def loop(res, ims, counts, {numbers}):
    for row in range(height):
        im = ims[row]
        for column in range(width):
            re = res[column]
            counts[row, column] = kernel({arguments}){pick}
    return counts
"""
BUFFER_TYPES = [np.int32, np.int64, np.float64, np.uint32, np.uint16, np.uint8, np.float32]


def numbers_of(grid: Any, threads: int) -> dict[str, Any]:
    """The twin of numbersOf in ../call.ts."""
    width, height, julia = len(grid.re), len(grid.im), grid.julia or 0j
    re_min, re_max, im_min, im_max = map(float, (grid.re[0], grid.re[-1], grid.im[-1], grid.im[0]))
    return dict(
        width=width, height=height, pixels=width * height, iterations=grid.max_iterations, threads=threads,
        is_julia=grid.julia is not None, re_min=re_min, re_max=re_max, im_min=im_min, im_max=im_max,
        re_step=(re_max - re_min) / max(1, width - 1), im_step=(im_max - im_min) / max(1, height - 1),
        radius=grid.radius, julia_re=julia.real, julia_im=julia.imag,
    )


def encode(result: Any, pixels: int) -> Any:
    """The twin of encode in ../values.ts. Of several results, the picture is the one of whole numbers."""
    parts = [np.asarray(part) for part in result] if isinstance(result, tuple) and len(result) < 6 else []
    pictures = [part for part in parts if part.size == pixels and part.dtype.kind != "c"]
    values = min(reversed(pictures), key=lambda part: "iubf".find(part.dtype.kind)) if pictures else np.asarray(result)
    if values.size in (3 * pixels, 4 * pixels) or values.dtype.kind in "USc" or values.size in (0, 1) and pixels > 1:
        return np.full(pixels, 0xC0000000, "<u4")
    if values.size != pixels:
        raise ValueError(f"it gave {values.size} values for {pixels} pixels: have it return one count for each")
    values = values.ravel()
    if values.dtype.kind in "iub" and -(2**24) < values.min() and values.max() < 2**31:
        return values.astype("<i4")
    values = values.astype(float)
    with np.errstate(invalid="ignore"):
        is_whole = (values == np.floor(values)) & (values > -(2**24)) & (values < 2**31)
        fraction = np.where((values > 0) & (values < 2**15), 0x80000000 + np.floor(values * 2**15), 0xC0000000)
        return np.where(is_whole, values, fraction).astype(np.int64).astype("<u4")


def array_of(re: Any, im: Any) -> Any:
    return re + 1j * im if np.ndim(re) or np.ndim(im) else complex(re, im)


class Caller:
    """`prepare` returns the call to time, with all of its arguments made."""

    def __init__(self, module: ModuleType, call: dict[str, Any], threads: int) -> None:
        self.module, self.call, self.threads = module, call, threads
        self.kernel = getattr(module, call["name"], None)
        self.loop: Any = None
        # Nothing says how its arrays are laid out, so the first call tries each usual way.
        layouts = ["axes", "mesh", "flat"] if call["shape"] == "points" else [None]
        buffers = itertools.product(BUFFER_TYPES, ["rows", "columns", "flat"]) if call["fills"] else [None]
        self.ways = list(itertools.product(buffers, layouts))

    def make_loop(self, numbers: dict[str, Any]) -> Callable[..., Any]:
        names = {"kernel": self.kernel, "Pair": SimpleNamespace, "np": np, "precision": np.float64}
        first = eval(f"kernel({self.call['arguments']})", {**names, **numbers, "re": 1.0, "im": 1.0, "row": 0, "column": 0})
        counts = [k for k, part in enumerate(first) if type(part) is int] if isinstance(first, tuple) else []
        pick = f"[{counts[0]}]" if len(counts) == 1 else ""
        is_numba = hasattr(self.kernel, "py_func") and (pick or not isinstance(first, tuple))
        exec((NUMBA_LOOP if is_numba else POINT_LOOP).format(numbers=", ".join(numbers), arguments=self.call["arguments"], pick=pick), names)
        if not is_numba:
            return lambda re, im, numbers: lambda res=re.tolist(), ims=im.tolist(): names["loop"](res, ims, *numbers.values())
        import numba

        return self.filling(numba.njit(names["loop"]), np.float64 if isinstance(first, float) else np.int32)

    @staticmethod
    def filling(loop: Callable[..., Any], dtype: Any) -> Callable[..., Any]:
        def bind(re: Any, im: Any, numbers: dict[str, Any]) -> Callable[[], Any]:
            counts = np.full((len(im), len(re)), 0, dtype)
            return lambda: loop(re, im, counts, *numbers.values())

        return bind

    def prepare(self, grid: Any) -> Callable[[], Any]:
        numbers = numbers_of(grid, self.threads)
        if self.call["shape"] == "point":
            compiled = getattr(self.module, "mandelbench_loop", None)
            self.loop = self.loop or (self.filling(compiled, np.float64) if compiled else self.make_loop(numbers))
            return self.loop(grid.re, grid.im, numbers)

        buffer, layout = self.ways[0]
        real = np.float32 if grid.precision == "f32" else np.float64
        re, im = grid.re.astype(real), grid.im.astype(real)
        if layout in ("mesh", "flat") or (layout and "complex(" in self.call["arguments"]):
            re, im = (mesh.ravel() if layout == "flat" else mesh for mesh in np.meshgrid(re, im))
        counts = None
        if buffer:
            # Compiled code checks no bounds, so there is room behind the picture for a wrong guess.
            sides = len(grid.im), len(grid.re)
            room = np.zeros(min(max(sides) ** 2, 4 * numbers["pixels"]) + 4096, buffer[0])[: numbers["pixels"]]
            room.fill(0)
            counts = room.reshape({"rows": sides, "columns": sides[::-1], "flat": -1}[buffer[1]])
        names = {**numbers, "re": re, "im": im, "counts": counts, "precision": real, "complex": array_of, "np": np}
        args, keywords = eval(f"(lambda *args, **keywords: (args, keywords))({self.call['arguments']})", names)

        def call() -> Any:
            returned = self.kernel(*args, **keywords)
            return returned if counts is None or hasattr(returned, "cr_frame") else counts

        return call

    def settle(self, attempt: Callable[[], Any]) -> Any:
        """Makes the attempt in each way that is left, until one works. That one is kept."""
        first_error = None
        while True:
            try:
                result = attempt()
                del self.ways[1:]
                return result
            except Exception as error:
                first_error = first_error or error
                if len(self.ways) == 1:
                    raise first_error from None
                del self.ways[0]
