"""A module that lies inside a package, and imports others of it."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from types import ModuleType
from typing import Any


def place_of(file: Path, text: str) -> tuple[Path, list[str]]:
    """The folder from which the file is imported, and the packages between the two."""
    depth = max(map(len, re.findall(r"^\s*from\s+(\.+)", text, re.M)), default=0)
    for k, folder in enumerate(file.parents):
        is_imported = re.search(rf"^\s*(from|import)\s+{re.escape(folder.name)}\b", text, re.M)
        if is_imported and not (file.parent / f"{folder.name}.py").is_file() and not (file.parent / folder.name).is_dir():
            depth = max(depth, k + 1)
        if not (folder / "__init__.py").is_file():
            break
    while depth and (file.parents[depth] / "__init__.py").is_file():
        depth += 1
    return file.parents[depth], list(file.parent.relative_to(file.parents[depth]).parts)


def lazy_package(root: Path, parts: list[str]) -> None:
    """Its __init__.py runs only once a name is wanted from it, since that often imports the whole program."""
    folder, package = root.joinpath(*parts), ModuleType(".".join(parts))
    init = folder / "__init__.py"

    def wanted(name: str) -> Any:
        if name.startswith("__") or (folder / name).is_dir() or any(folder.glob(f"{name}.*")) or not init.is_file():
            raise AttributeError(name)
        del package.__getattr__
        exec(compile(init.read_bytes(), str(init), "exec", dont_inherit=True), vars(package))
        return getattr(package, name)

    vars(package).update(__path__=[str(folder)], __package__=package.__name__, __file__=str(init), __getattr__=wanted)
    sys.modules[package.__name__] = package
    if len(parts) > 1:
        setattr(sys.modules[".".join(parts[:-1])], parts[-1], package)
