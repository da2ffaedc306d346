"""Calls a function that was not written for mandelbench, as ../call.ts describes."""

from __future__ import annotations

from types import ModuleType, SimpleNamespace
from typing import Any, Callable

from .arrays import np
from .loops import Loop, filling, loop_around
from .pixels import Buffer
from .plain import zeros


def numbers_of(grid: Any, threads: int) -> dict[str, Any]:
    """The twin of numbersOf in ../call.ts."""
    width, height, julia = len(grid.re), len(grid.im), grid.julia or 0j
    re_min, re_max, im_min, im_max = map(float, (grid.re[0], grid.re[-1], grid.im[-1], grid.im[0]))
    numbers = dict(
        width=width, height=height, pixels=width * height, iterations=grid.max_iterations, threads=threads,
        is_julia=grid.julia is not None, re_min=re_min, re_max=re_max, im_min=im_min, im_max=im_max,
        re_step=(re_max - re_min) / max(1, width - 1), im_step=(im_max - im_min) / max(1, height - 1),
        radius=grid.radius, julia_re=julia.real, julia_im=julia.imag,
    )
    return {f"mb_{name}": value for name, value in numbers.items()}


def array_of(re: Any, im: Any) -> Any:
    return re + 1j * im if np and (np.ndim(re) or np.ndim(im)) else complex(re, im)


class Caller:
    def __init__(self, module: ModuleType, call: dict[str, Any], threads: int) -> None:
        self.module, self.call, self.threads = module, call, threads
        self.loop: Loop | None = None
        self.buffer: Buffer | None = None
        self.names = {"np": np, **vars(module), "mb_pair": SimpleNamespace, "mb_complex": complex, "mb_precision": np.float64 if np else float}

    def points_of(self, grid: Any, layout: str | None, real: Any) -> tuple[Any, Any]:
        if not np:
            return grid.re.tolist(), grid.im.tolist()
        re, im = grid.re.astype(real), grid.im.astype(real)
        if layout in ("mesh", "flat") or (layout and "mb_complex(" in "".join(self.call["values"])):
            re, im = (mesh.ravel() if layout == "flat" else mesh for mesh in np.meshgrid(re, im))
        return re, im

    def counts_for(self, grid: Any, arrays: dict[str, Any]) -> Any:
        (height, width), channels = (len(grid.im), len(grid.re)), (arrays["channels"],) * (arrays["channels"] > 1)
        shape = {"rows": (height, width, *channels), "columns": (width, height, *channels), "flat": (width * height * arrays["channels"],)}[arrays["order"]]
        self.buffer = np and Buffer(shape, arrays["dtype"])
        return self.buffer.array if self.buffer else zeros(shape)

    def prepare(self, grid: Any, arrays: dict[str, Any]) -> Callable[[], Any]:
        """The call to time, with all of its arguments made as `arrays` says. That is Arrays of ../pixels.ts."""
        numbers = numbers_of(grid, self.threads)
        if self.call["shape"] == "point":
            compiled = getattr(self.module, "mandelbench_loop", None)
            self.loop = self.loop or (filling(compiled, np.float64) if compiled else loop_around(self.call["inline"], self.names, numbers))
            return self.loop(grid.re, grid.im, numbers)

        real = float if not np else np.float32 if grid.precision == "f32" else np.float64
        re, im = self.points_of(grid, arrays.get("points"), real)
        counts = self.counts_for(grid, arrays) if "order" in arrays else None
        names = {**self.names, **numbers, "mb_re": re, "mb_im": im, "mb_counts": counts, "mb_precision": real, "mb_complex": array_of}
        names.update({f"mb_{k}": eval(text, names) for k, text in enumerate(self.call["values"])})
        invoke = eval(f"lambda: ({self.call['invocation']})", names)

        def call() -> Any:
            returned = invoke()
            return returned if counts is None or hasattr(returned, "cr_frame") else counts

        return call
