"""The top-level statements of a Python file, and which of them a definition needs."""

from __future__ import annotations

import ast
import builtins
import copy
import dis
import re
from types import CodeType
from typing import Any, Iterable, Iterator

COMPILERS = {"jit", "njit", "vectorize"}
FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
CHANGERS = {"append", "extend", "update", "insert", "add_argument", "add_option", "set_defaults"}


def walk_outside_functions(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for child in ast.iter_child_nodes(node):
        if isinstance(child, (*FUNCTIONS, ast.ClassDef, ast.Lambda, ast.comprehension)):
            yield child
        else:
            yield from walk_outside_functions(child)


def root_of(node: ast.AST) -> str | None:
    while isinstance(node, (ast.Attribute, ast.Subscript)):
        node = node.value
    return getattr(node, "id", None)


def names_set_by(statement: ast.stmt) -> set[str]:
    """The names that it binds, and those whose values it changes in place."""
    if isinstance(statement, (*FUNCTIONS, ast.ClassDef)):
        return {statement.name}
    names = set()
    for node in walk_outside_functions(statement):
        if isinstance(node, (*FUNCTIONS, ast.ClassDef)):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add((node.asname or node.name).split(".")[0])
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            names.add(root_of(node))
        elif isinstance(node, ast.Attribute) and node.attr in CHANGERS:
            names.add(root_of(node))
    return names


def globals_read_by(statement: ast.stmt) -> set[str]:
    def within(code: CodeType) -> Iterator[str]:
        for step in dis.get_instructions(code):
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                yield step.argval
        for inner in code.co_consts:
            if isinstance(inner, CodeType):
                yield from within(inner)

    return set(within(compile(ast.Module([statement], []), "", "exec", dont_inherit=True)))


def is_main_guard(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.If) and "'__name__'" in ast.dump(statement.test)


class File:
    def __init__(self, text: str, name: str) -> None:
        self.text = text
        self.lines = text.split("\n")
        self.top = ast.parse(text, name).body
        self.guards = [s for s in self.top if is_main_guard(s)]
        self.statements = [s for s in self.top if s not in self.guards]
        self.in_guards = [s for guard in self.guards for s in guard.body]
        self.sets = {s: names_set_by(s) for s in self.statements + self.in_guards}
        self.reads = {s: globals_read_by(s) for s in self.sets}

    def offset(self, line: int, column: int) -> int:
        """Python counts columns in UTF-8, and JavaScript counts offsets in UTF-16."""
        before = [*self.lines[: line - 1], self.lines[line - 1].encode()[:column].decode()]
        return len("\n".join(before).encode("utf-16-le")) // 2

    def span(self, node: Any) -> list[int]:
        line = min(n.lineno for n in [node, *getattr(node, "decorator_list", [])])
        return [self.offset(line, node.col_offset), self.offset(node.end_lineno, node.end_col_offset)]

    def replace(self, node: Any, text: str) -> list[Any]:
        first = min(n.lineno for n in [node, *getattr(node, "decorator_list", [])])
        return [*self.span(node), text + "\n" * (node.end_lineno - first)]

    def setting(self, name: str) -> list[ast.stmt]:
        """What gives the name its value. Of the main block, that is its first plain value, or else its first."""
        found = [s for s in self.statements if name in self.sets[s]]
        in_main = [s for s in self.in_guards if name in self.sets[s] and not isinstance(s, (ast.For, ast.While))]
        plain = [s for s in in_main if isinstance(s, ast.Assign) and not self.reads[s]]
        options = [s for s in in_main[1:] if isinstance(s, ast.Expr) and ".add_" in ast.unparse(s)]
        found += plain[:1] if found else in_main[:1] + options
        # A script may reuse a function's name for its result.
        last = max((k for k, s in enumerate(found) if isinstance(s, FUNCTIONS)), default=None)
        return found if last is None else [found[last], *filter(compiled_in, found[last + 1 :])]

    def needed_by(self, start: Iterable[ast.stmt], given: Iterable[str] = ()) -> list[ast.stmt]:
        """The names in `given` get their values from us."""
        needed = list(start)
        for statement in needed:
            for name in self.reads[statement].difference(given):
                if name.startswith("mb_"):
                    continue
                is_unknown = not self.setting(name) and not hasattr(builtins, name)
                needed += [s for s in self.setting("*" if is_unknown else name) if s not in needed]
        return needed

    def edits(self, needed: list[ast.stmt], given: Iterable[str]) -> list[list[Any]]:
        def is_set_up(s: ast.stmt) -> bool:
            head = self.lines[s.lineno - 1].strip()
            return re.match(r"from __future__|import (sys|os)$|sys\.path\.|os\.environ|sys\.setrecursionlimit", head) is not None

        needed = self.needed_by([*needed, *filter(is_set_up, self.statements)], given)
        docstring = [s for s in self.top[:1] if isinstance(s, ast.Expr) and isinstance(s.value, ast.Constant)]
        edits = [self.replace(s, "pass") for s in self.sets if s not in needed + docstring]
        # An import must not fail over a name that the kernel has no use for.
        read = {name for s in needed for name in self.reads[s]}
        for s in needed:
            if isinstance(s, (ast.Import, ast.ImportFrom)) and len(s.names) > 1 and not is_set_up(s):
                own = copy.copy(s)
                own.names = [alias for alias in s.names if (alias.asname or alias.name).split(".")[0] in read]
                edits.append(self.replace(s, ast.unparse(own) if own.names else "pass"))
        return edits + [self.replace(guard.test, "True") for guard in self.guards]


def compiled_in(statement: ast.stmt) -> str | None:
    """The function that `fast = njit(slow)`, or the like, compiles."""
    if isinstance(statement, ast.Assign) and isinstance(statement.value, ast.Call):
        call = statement.value
        names = {getattr(n, "id", getattr(n, "attr", None)) for n in ast.walk(call.func)}
        if names & COMPILERS and call.args and isinstance(statement.targets[0], ast.Name):
            return getattr(call.args[0], "id", None)
    return None
