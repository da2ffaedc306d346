"""Which of the packages that a file needs this interpreter does not have."""

from __future__ import annotations

import importlib.util
import re
import sys
from pathlib import Path
from typing import Any

from .packages import place_of


def imported_in(code: str) -> set[str]:
    """The first part of each name. That of a relative import keeps its dot."""
    lists = re.findall(r"(?:^|;) *(?:from +([\w.]+) +import|import +([\w., ]+))", code, re.M)
    return {re.match(r"\.?\w*", name.strip())[0] for found in lists for name in "".join(found).split(",")} - {"", "."}


def lacking(path: Path, text: str, survey: dict[str, Any]) -> list[str]:
    """Only the imports that its functions need count, with those of the siblings that they import."""
    signatures = [survey["spelt"]] if "spelt" in survey else survey["functions"]
    is_whole = survey["hasEntryPoint"] or path.suffix.lower() == ".pyx"
    names = ["numpy", *imported_in(text if is_whole else "\n".join(one["neededCode"] for one in signatures))]
    for name in names:
        sibling = path.with_name(name.lstrip(".") + ".py")
        if sibling.is_file() and sibling != path:
            names += imported_in(sibling.read_text("utf-8", "replace")).difference(names)
    sys.path += [str(path.parent), str(place_of(path, text)[0])]
    return [name for name in set(names) if name[0] != "." and name not in sys.modules and not importlib.util.find_spec(name)]
