"""Sends a function's writes to the scratch folder, where it names a file of the user's by a whole path.

A relative path leads there anyway. The twin of ../script/harmless.ts. It takes effect as it is imported, and
must come before any library: NumPy, for one, keeps the `open` that it finds then.
"""

from __future__ import annotations

import builtins
import hashlib
import io
import os
import shutil
from typing import Any, Callable

from .job import CALL, FILE, JOB

SCRATCH = os.environ.get("MANDELBENCH_SCRATCH", "")
real_open = io.open
made: set[str] = set()  # new files elsewhere, such as a library's lock, which it must be able to remove again


def is_inside(path: str, folder: str) -> bool:
    return os.path.normcase(path + os.sep).startswith(os.path.normcase(os.path.join(folder, "")))


def aside(path: Any, is_written: bool) -> Any:
    """The path that serves in place of this one: its copy in the scratch folder, if it has or needs one."""
    if isinstance(path, int):
        return path
    whole = os.path.realpath(os.fsdecode(path))
    if whole in made or any(is_inside(whole, folder) for folder in (SCRATCH, os.path.realpath(JOB["cache"]), "/dev", "/proc")):
        return path
    copy = os.path.join(os.environ["MANDELBENCH_WORKPLACE"], hashlib.sha256(os.fsencode(whole)).hexdigest()[:8] + os.path.basename(whole))
    if os.path.exists(copy):
        return copy
    if not is_written:
        return path
    if not os.path.isfile(whole) and not is_inside(whole, str(FILE.parent)):
        made.add(whole)
        return path
    if os.path.isfile(whole):
        with real_open(whole, "rb") as source, real_open(copy, "wb") as target:
            shutil.copyfileobj(source, target)
    return copy


def redirected(call: Callable[..., Any], paths: int, writes: Callable[..., Any] = lambda *_, **__: True) -> Any:
    class Redirected:  # unlike a function, this does not become a method when pathlib keeps it in a class
        def __call__(self, *args: Any, **keywords: Any) -> Any:
            if keywords.get("dir_fd") is None:
                args = (*(aside(path, writes(*args, **keywords)) for path in args[:paths]), *args[paths:])
                if "file" in keywords:
                    keywords["file"] = aside(keywords["file"], writes(None, **keywords))
            return call(*args, **keywords)

    return Redirected()


def keep_files_safe() -> None:
    builtins.open = io.open = redirected(real_open, 1, lambda _, mode="r", *__, **___: bool(set(mode) & set("wax+")))
    os.open = redirected(os.open, 1, lambda _, flags, *__, **___: flags & (os.O_WRONLY | os.O_RDWR))
    for name, paths in {"remove": 1, "unlink": 1, "truncate": 1, "rename": 2, "replace": 2}.items():
        setattr(os, name, redirected(getattr(os, name), paths))
    remove_tree = shutil.rmtree

    def remove_only_ours(path: Any, *args: Any, **keywords: Any) -> None:
        if is_inside(os.path.realpath(path), SCRATCH):
            remove_tree(path, *args, **keywords)

    shutil.rmtree = remove_only_ours


if CALL:
    keep_files_safe()
