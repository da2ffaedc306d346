"""Loads a user's Python or Cython file as a module, in the kernel's process and in its workers."""

from __future__ import annotations

import builtins
import importlib
import importlib.machinery as machinery
import importlib.util
import os
import re
import sys
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from . import harmless, windows  # noqa: F401
from .job import CALL, FILE, JOB, text_to_run
from .packages import lazy_package, place_of

IS_CYTHON = FILE.suffix.lower() == ".pyx"


class FreshLoader(machinery.SourceFileLoader):
    """Python trusts a .pyc whose source has the same size and second, and so can miss an edit."""

    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)


class EditedLoader(FreshLoader):
    """Runs the job's text in place of the file's own."""

    def exec_module(self, module: ModuleType) -> None:
        if not JOB.get("text"):
            return super().exec_module(module)
        exec(JOB.get("presets", ""), vars(module))
        exec(compile(JOB["text"], self.path, "exec", dont_inherit=True), vars(module))


class KernelFinder:
    """Gives the user's file to whoever imports it by its name."""

    def __init__(self, name: str) -> None:
        self.name = name

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if name != self.name:
            return None
        if not IS_CYTHON:
            return importlib.util.spec_from_loader(name, EditedLoader(name, str(FILE)))
        from .cython_build import compile_cython

        built = compile_cython(FILE, text_to_run(), Path(JOB["cache"]))
        return importlib.util.spec_from_loader(name, machinery.ExtensionFileLoader(name, str(built)))


def put_folder_first(root: Path) -> None:
    """Has imports go as under `python FILE`, except that a file called numba.py does not hide Numba."""
    folder, top = str(FILE.parent), str(root)

    class Finder(machinery.FileFinder):
        def find_spec(self, name: str, target: Any = None) -> Any:
            spec = super().find_spec(name, target)
            is_itself = spec and spec.origin == str(FILE)
            return None if is_itself and machinery.PathFinder.find_spec(name, installed) else spec

    def finder_for(entry: str) -> Finder:
        is_installed = "site-packages" in entry[len(top) :] or entry in installed
        if not (entry + os.sep).startswith(top.rstrip(os.sep) + os.sep) or is_installed or not os.path.isdir(entry):
            raise ImportError
        return Finder(entry, (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES), (FreshLoader, [".py"]))

    installed = [os.path.abspath(entry) for entry in sys.path if os.path.abspath(entry) not in (folder, top)]
    sys.path[:] = [top, *installed, *{folder} - {top}]
    sys.path_hooks.insert(0, finder_for)
    sys.path_importer_cache.pop(top, None)
    # What we have imported for ourselves must not win over a sibling of the same name.
    for name in list(sys.modules):
        first = name.split(".")[0]
        has_twin = first != FILE.stem and ((root / f"{first}.py").is_file() or (root / first / "__init__.py").is_file())
        if has_twin and first != "mandelbench" and not first.startswith("__") and first not in sys.builtin_module_names:
            del sys.modules[name]


def free_name() -> str:
    """The file's own name, so that workers and Numba's cache can find it again, unless a library has that."""
    name = FILE.stem.replace(".", "_")
    taken = sys.modules.get(name) or importlib.util.find_spec(name)
    if taken and getattr(taken, "origin", None) != str(FILE):
        return name + "_strategy"
    if re.search(rf"^\s*(import|from) {re.escape(name)}\b", text_to_run(), re.M):
        raise ModuleNotFoundError(f"No module named {name!r}")  # it would import itself
    return name


def prepare() -> str:
    """Makes the user's file importable, and returns its name. Nothing of it runs yet."""
    if CALL:
        windows.keep_shut()
        vars(builtins).setdefault("xrange", range)  # all that many an old kernel has of Python 2
        vars(builtins).setdefault("profile", lambda function: function)  # kernprof would give this decorator
    root, packages = place_of(FILE, text_to_run())
    put_folder_first(root)
    for k in range(len(packages)):
        lazy_package(root, packages[: k + 1])
    name = ".".join([*packages, "kernel" if IS_CYTHON else FILE.stem if packages else free_name()])
    sys.meta_path.insert(0, KernelFinder(name))
    return name


def load() -> ModuleType:
    name = prepare()
    if CALL:
        given = [os.path.abspath(entry) for entry in os.environ.get("PYTHONPATH", "").split(os.pathsep) if entry]
        os.environ["PYTHONPATH"] = os.pathsep.join([str(Path(__file__).with_name("workers")), *given])
        os.chdir(os.environ["MANDELBENCH_WORKPLACE"])
        if "MANDELBENCH_THREADS" in os.environ:
            # A pool that is given no size takes the number of cores, which must be that of its row.
            os.cpu_count = os.process_cpu_count = lambda: int(os.environ["MANDELBENCH_THREADS"])
    if CALL and JOB.get("startMethod"):
        import multiprocessing

        multiprocessing.set_start_method(JOB["startMethod"])
    return importlib.import_module(name)
