"""From what a function gave to the raw pixels of ../pixels.ts, and the buffers that it fills."""

from __future__ import annotations

from typing import Any

from .arrays import np
from .plain import values_of

WATCHED = 4096  # elements behind a buffer, in which a write past its end shows
WATCHED_BYTE = 0xA5


class KernelFault(Exception):
    """With one of the codes of ../pixels.ts."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Buffer:
    """Compiled code checks no bounds, so behind the array there is room for a wrong guess at its shape."""

    def __init__(self, shape: tuple[int, ...], dtype: Any) -> None:
        size = int(np.prod(shape))
        self.room = np.empty(max(4 * size, min(max(shape) ** 2, 16 * size)) + WATCHED, dtype)
        self.array = self.room[:size].reshape(shape)
        self.array.fill(0)
        self.watched = self.room[size : size + WATCHED].view(np.uint8)
        self.watched.fill(WATCHED_BYTE)

    def check(self) -> None:
        if (self.watched != WATCHED_BYTE).any():
            raise KernelFault("overrun", "it writes past the end of its buffer")


def no_picture(what: str, pixels: int) -> KernelFault:
    return KernelFault("no-picture", f"it gave {what} for {pixels} pixels: have it give one value, or one colour, for each")


def pixels_of(result: Any, pixels: int) -> tuple[Any, str, int]:
    """The values, their type and the channels of a pixel. Of several results, the picture is the one of whole numbers."""
    if not np:
        plain = values_of(result, pixels)
        if len(plain) not in (pixels, 3 * pixels, 4 * pixels):
            raise no_picture(f"{len(plain)} values", pixels)
        return plain, "f8", len(plain) // pixels
    parts = [np.asarray(part) for part in result] if isinstance(result, tuple) and len(result) < 6 else []
    pictures = [part for part in parts if part.size in (pixels, 3 * pixels, 4 * pixels) and part.dtype.kind != "c"]
    values = min(reversed(pictures), key=lambda part: "iubf".find(part.dtype.kind)) if pictures else np.asarray(result)
    if values.dtype.kind == "U":  # letters, or the names of colours
        is_each = values.size == pixels
        words = values.ravel().tolist() if is_each else list("".join(values.ravel().tolist()).replace("\n", ""))
        values = np.array([int.from_bytes(word.encode(), "little") % (2**31 - 1) for word in words])
    if values.dtype.kind in "cS" or values.size not in (pixels, 3 * pixels, 4 * pixels):
        raise no_picture("complex numbers" if values.dtype.kind == "c" else f"{values.size} values", pixels)
    channels = values.size // pixels
    if channels > 1 and values.ndim > 1 and values.shape[0] == channels != values.shape[-1]:
        values = np.moveaxis(values, 0, -1)
    is_small = values.dtype.kind in "iu" and -(2**31) <= values.min() and values.max() < 2**31
    dtype = "u1" if values.dtype in (np.uint8, np.bool_) else "<i4" if is_small else "<f8"
    return np.ascontiguousarray(values, dtype).reshape(-1), dtype.lstrip("<"), channels
