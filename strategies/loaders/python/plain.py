"""What pixels.py does, for an interpreter without NumPy."""

from __future__ import annotations

from array import array
from typing import Any, Iterator


def numbers_in(item: Any) -> Iterator[float]:
    if isinstance(item, str):
        yield from map(ord, item.replace("\n", ""))
    elif hasattr(item, "getdata"):  # an image of PIL
        yield from numbers_in(item.getdata())
    elif item is None or isinstance(item, (int, float)):
        yield float("nan") if item is None else item
    elif not isinstance(item, complex):
        for part in item:
            yield from numbers_in(part)


def values_of(result: Any, pixels: int) -> array:
    """Of several results, the picture is the last that has a value or a colour for each pixel."""
    parts = [array("d", numbers_in(part)) for part in result] if isinstance(result, tuple) and len(result) < 6 else []
    pictures = [part for part in parts if len(part) in (pixels, 3 * pixels, 4 * pixels)]
    return pictures[-1] if pictures else array("d", numbers_in(result))


def zeros(shape: tuple[int, ...]) -> list[Any]:
    return [zeros(shape[1:]) for _ in range(shape[0])] if len(shape) > 1 else [0] * shape[0]
