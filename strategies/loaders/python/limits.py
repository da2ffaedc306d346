"""A global that holds the iteration limit, and that main or an option sets. Neither of those runs."""

from __future__ import annotations

import ast
import re
from typing import Any, Iterator

from .statements import FUNCTIONS, File, names_set_by

FROM_OUTSIDE = re.compile(r"\bargv\b|parse_(known_)?args|\binput\(")


def number_in(file: File, value: ast.expr) -> int | None:
    """What it comes to when the script is run with no arguments, as far as that can be read."""
    for call in ast.walk(ast.Module(file.top, [])):
        if isinstance(value, ast.Attribute) and isinstance(call, ast.Call):
            names = [arg.value for arg in [*call.args, *(k.value for k in call.keywords if k.arg == "dest")] if isinstance(arg, ast.Constant)]
            if value.attr in [str(name).lstrip("-").replace("-", "_") for name in names]:
                value = next((k.value for k in call.keywords if k.arg == "default"), value)
    if isinstance(value, ast.IfExp):
        return number_in(file, value.orelse) or number_in(file, value.body)
    if not all(isinstance(node, (ast.Constant, ast.BinOp, ast.operator)) for node in ast.walk(value)):
        return None
    number = eval(ast.unparse(value), {})
    return number if type(number) is int else None


def values_given(name: str, statements: list[ast.stmt]) -> Iterator[ast.expr]:
    for node in (node for s in statements for node in ast.walk(s)):
        if isinstance(node, ast.Assign) and any(getattr(target, "id", None) == name for target in node.targets):
            yield node.value


def loose_limit(file: File, needed: list[ast.stmt], a_limit: re.Pattern[str]) -> dict[str, Any] | None:
    def changing(name: str, functions: list[Any]) -> list[ast.stmt]:
        return [f for f in functions if any(isinstance(n, ast.Global) and name in n.names for n in ast.walk(f))]

    functions = [s for s in file.statements if isinstance(s, FUNCTIONS)]
    read = {name for s in needed if isinstance(s, (*FUNCTIONS, ast.ClassDef)) for name in file.reads[s]}
    for name in sorted(name for name in read if a_limit.match(name.lower().replace("_", ""))):
        if changing(name, needed) or any(f.name == name for f in functions):
            continue
        at_top = [s for s in file.statements if name in file.sets[s]]
        mains = [f for f in changing(name, functions) if not at_top or re.search("main|init|setup|args", f.name)]
        in_main = [s for s in file.in_guards if name in names_set_by(s)] + mains
        is_option = FROM_OUTSIDE.search("\n".join(map(ast.unparse, file.needed_by(at_top))))
        if in_main or is_option or any(isinstance(s, ast.For) for s in at_top):
            numbers = [number_in(file, value) for value in values_given(name, at_top + in_main)]
            return {"name": name, **{"value": n for n in numbers if n}}
    return None
