"""Our loop around a function of one point, in plain Python or compiled by Numba."""

from __future__ import annotations

from typing import Any, Callable

from .arrays import np

POINT_LOOP = """
def mb_loop(mb_res, mb_ims, {numbers}):
    return [({call}){pick} for mb_row, mb_im in mb_enumerate(mb_ims) for mb_column, mb_re in mb_enumerate(mb_res)]
"""
NUMBA_LOOP = """
def mb_loop(mb_res, mb_ims, mb_counts, {numbers}):
    for mb_row in mb_range(mb_height):
        mb_im = mb_ims[mb_row]
        for mb_column in mb_range(mb_width):
            mb_re = mb_res[mb_column]
            mb_counts[mb_row, mb_column] = ({call}){pick}
    return mb_counts
"""


Loop = Callable[[Any, Any, "dict[str, Any]"], Callable[[], Any]]  # from the axes and the numbers to the call to time


def filling(loop: Callable[..., Any], dtype: Any) -> Loop:
    def bind(re: Any, im: Any, numbers: dict[str, Any]) -> Callable[[], Any]:
        counts = np.full((len(im), len(re)), 0, dtype)
        return lambda: loop(re, im, counts, *numbers.values())

    return bind


def loop_around(call: str, given: dict[str, Any], numbers: dict[str, Any]) -> Loop:
    """`call` is the text of the call for one pixel, and `given` has the names in it."""
    names = {**given, "mb_enumerate": enumerate, "mb_range": range}
    first = eval(call, {**names, **numbers, "mb_re": 1.0, "mb_im": 1.0, "mb_row": 0, "mb_column": 0})
    # Of several results, such as (n, z), the count is the only whole number. A colour has three.
    counts = [k for k, part in enumerate(first) if type(part) is int] if isinstance(first, tuple) else []
    pick = f"[{counts[0]}]" if len(counts) == 1 else ""
    called = [given[name] for name in compile(call, "", "eval").co_names if callable(given.get(name)) and not name.startswith("mb_")]
    is_numba = called and all(hasattr(one, "py_func") for one in called) and (pick or not isinstance(first, (tuple, list, str, np.ndarray)))
    exec((NUMBA_LOOP if is_numba else POINT_LOOP).format(numbers=", ".join(numbers), call=call, pick=pick), names)
    if not is_numba:
        return lambda re, im, numbers: lambda res=re.tolist(), ims=im.tolist(): names["mb_loop"](res, ims, *numbers.values())
    import numba

    return filling(numba.njit(names["mb_loop"]), np.float64 if isinstance(first, float) else np.int32)
