"""The survey of a .pyx file, from the tree of Cython's own parser."""

from __future__ import annotations

import re
from typing import Any, Iterator

from Cython.Compiler.TreeFragment import parse_from_strings

SCRIPT = ("ExprStatNode", "PrintStatNode", "ForInStatNode", "WhileStatNode", "WithStatNode", "IfStatNode")


def kind_of(node: Any) -> str:
    return type(node).__name__


def walk(node: Any) -> Iterator[Any]:
    yield node
    for attribute in node.child_attrs:
        value = getattr(node, attribute, None)
        for child in value if isinstance(value, list) else [value]:
            if hasattr(child, "child_attrs"):
                yield from walk(child)


def statements_in(node: Any) -> list[Any]:
    return [s for one in node.stats for s in statements_in(one)] if kind_of(node) == "StatListNode" else [node]


def name_in(declarator: Any) -> str:
    return declarator.name if kind_of(declarator) == "CNameDeclaratorNode" else name_in(declarator.base)


def parameter_of(arg: Any, body: list[Any]) -> dict[str, Any]:
    # In `cdef f(n)`, the parser takes the name for a type.
    name = name_in(arg.declarator) or arg.base_type.name
    declared = (getattr(arg.base_type, "name", None) or "") if name_in(arg.declarator) else ""
    indexed = [n for n in body if kind_of(n) == "IndexNode" and getattr(n.base, "name", None) == name]
    targets = [getattr(n, "lhs", None) for n in body]
    parameter = {"name": name, **({"fallback": "its default"} if arg.default else {})}
    if indexed or kind_of(arg.base_type) in ("MemoryViewSliceTypeNode", "TemplatedTypeNode"):
        return {**parameter, "kind": "array", "isWritten": any(n is t for n in indexed for t in targets)}
    if getattr(arg.base_type, "complex", 0) or "complex" in declared:
        return {**parameter, "kind": "complex"}
    if re.search("double|float", declared):
        return {**parameter, "kind": "real"}
    return {**parameter, "kind": "integer"} if re.search("int|size_t", declared) else parameter


def survey_cython(text: str) -> dict[str, Any]:
    statements = statements_in(parse_from_strings("kernel", text).body)
    lines = text.split("\n")

    def offset(line: int) -> int:
        return len("\n".join([*lines[:line], ""]).encode("utf-16-le")) // 2 if line < len(lines) else len(text.encode("utf-16-le")) // 2

    def is_top(k: int) -> bool:
        return re.match(r"(?!else|elif|except|finally)[\w@]", lines[k]) is not None

    def span(statement: Any) -> tuple[int, int]:
        first = min(node.pos[1] for node in walk(statement)) - 1
        last = max(node.pos[1] for node in walk(statement))
        return first, next((k for k in range(last, len(lines)) if is_top(k)), len(lines))

    defined = {
        s.name if kind_of(s) == "DefNode" else name_in(s.declarator): s
        for s in statements
        if kind_of(s) in ("DefNode", "CFuncDefNode")
    }

    def mentioned(statement: Any) -> set[str]:
        return {node.name for node in walk(statement) if kind_of(node) == "NameNode"}

    def runs_a_function(s: Any) -> bool:
        return kind_of(s) == "SingleAssignmentNode" and bool(mentioned(s.rhs) & defined.keys())

    script = [span(s) for s in statements if kind_of(s) in SCRIPT or runs_a_function(s)]
    edits = [[offset(first), offset(end), "\n" * (end - first)] for first, end in script if "import" not in lines[first]]

    def code_of(statement: Any) -> str:
        return re.sub("#.*", "", "\n".join(lines[slice(*span(statement))]))

    functions = []
    for own, statement in defined.items():
        needed = [own]
        for one in needed:
            needed += [other for other in mentioned(defined[one]) if other in defined and other not in needed]
        nodes = [node for one in needed for node in walk(defined[one])]
        body = list(walk(statement.body))
        args = statement.args if kind_of(statement) == "DefNode" else next(n for n in walk(statement.declarator) if kind_of(n) == "CFuncDeclaratorNode").args
        gives = any(kind_of(node) == "ReturnStatNode" and node.value for node in body)
        functions.append({
            "name": own,
            "parameters": [parameter_of(arg, body) for arg in args],
            **({"returns": {}} if gives else {}),
            "uses": needed[1:],
            "code": code_of(statement),
            "neededCode": "\n".join(code_of(defined[one]) for one in needed),
            "callsOtherFiles": "cdef extern" in text,
            "isThreaded": any(getattr(node, "name", None) == "prange" or getattr(node, "attribute", None) == "prange" for node in nodes),
            "edits": edits,
        })
    constants = {}
    for k, line in enumerate(lines):
        if found := re.match(r"(?:DEF |cdef [\w ]+ )?(\w+) *=(?!=)([^#,]*)(#.*)?$", line):
            constants[found[1]] = [[offset(k) + found.start(2), offset(k) + found.end(2)]]
    code = re.sub("#.*", "", text)
    spelt = {"name": "expression", "parameters": [], "uses": [], "code": "", "neededCode": code, "isThreaded": "prange" in code, "edits": edits}
    return {"hasEntryPoint": "compute" in defined, "entryFunction": "compute", "code": code, "functions": functions, "constants": constants, "spelt": spelt}
