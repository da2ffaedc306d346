"""What a Python function's arguments are, told from their annotations and from how it uses them."""

from __future__ import annotations

import ast
import re
from typing import Any

ARRAY_ATTRIBUTES = {"shape", "size", "ndim", "dtype", "copy", "astype", "ravel", "flatten", "reshape"}
TAKES_ARRAYS = re.compile(r".*_like|shape|len|copy|meshgrid|enumerate|zip|array|asarray|ravel")
ANNOTATIONS = {"array|list|tensor": "array", "tuple": "pair", "complex": "complex", "float": "real", "int": "integer"}
POINT = re.compile("[czxy]0?|re|im|real|imag|c_?(x|y|r|i|re|im|real|imag)")
PAIRS = [("x", "y"), ("re", "im")]


def called(call: ast.Call) -> str:
    return getattr(call.func, "id", getattr(call.func, "attr", ""))


def use_of(name: str, function: Any, others: dict[str, Any]) -> dict[str, Any]:
    nodes = list(ast.walk(function))
    aliases = {name}
    for node in nodes:
        if isinstance(node, ast.Assign) and getattr(node.value, "id", None) == name:
            aliases |= {getattr(target, "id", name) for target in node.targets}

    def is_it(node: Any) -> bool:
        return getattr(node, "id", None) in aliases

    def is_element(node: Any) -> bool:
        return isinstance(node, ast.Subscript) and (is_it(node.value) or is_element(node.value))

    elements = [node for node in nodes if is_element(node)]
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute) and is_it(node.value)}
    calls = [node for node in nodes if isinstance(node, ast.Call) and any(map(is_it, node.args))]
    if elements and all(isinstance(e.slice, ast.Constant) and isinstance(e.ctx, ast.Load) for e in elements) and not attributes:
        return {"kind": "pair"}
    is_looped_over = any(isinstance(n, (ast.For, ast.comprehension)) and is_it(n.iter) for n in nodes)
    if elements or is_looped_over or attributes & ARRAY_ATTRIBUTES or any(TAKES_ARRAYS.fullmatch(called(c)) for c in calls):
        return {"kind": "array", "isWritten": any(isinstance(e.ctx, ast.Store) for e in elements)}
    for fields in PAIRS:
        if attributes >= set(fields):
            return {"kind": "pair", "fields": fields}
    if any(isinstance(n, ast.Assign) and is_it(n.value) and isinstance(n.targets[0], ast.Tuple) for n in nodes):
        return {"kind": "pair"}
    if any(called(call).endswith("range") and called(call) != "arange" for call in calls):
        return {"kind": "integer"}
    for call in calls:
        inner, place = others.get(called(call)), [is_it(arg) for arg in call.args].index(True)
        # A gufunc gets even a plain number as an array of one.
        if inner and place < len(inner.args.args) and not any("guvectorize" in ast.dump(one) for one in inner.decorator_list):
            rest = {key: other for key, other in others.items() if other is not inner}
            if use := use_of(inner.args.args[place].arg, inner, rest):
                return use
    # A limit that is compared with a plain variable counts steps. One beside abs(z) is a radius.
    if re.fullmatch("limit|threshold|thresh|bound|cutoff|max", name.lower()):
        for node in nodes:
            if isinstance(node, ast.Compare) and is_it(node.comparators[0]):
                return {"kind": "integer" if isinstance(node.left, ast.Name) else "real"}
    return {}


def works_on_arrays(needed: list[ast.stmt]) -> bool:
    """NumPy code that never branches on one point is meant for all the points at once."""
    nodes = [node for s in needed for node in ast.walk(s)]
    imported = [n.module if isinstance(n, ast.ImportFrom) else n.name for n in nodes if isinstance(n, (ast.ImportFrom, ast.alias))]
    tests = [n.test for n in nodes if isinstance(n, (ast.If, ast.IfExp, ast.While))]
    return (
        "numpy" in imported
        and not any(getattr(n, "decorator_list", None) for n in nodes)
        and all(any(isinstance(n, ast.Call) and called(n) in ("any", "all") for n in ast.walk(test)) for test in tests)
    )


def parameters_of(function: Any, others: dict[str, Any], is_ufunc: bool, on_arrays: bool) -> list[dict[str, Any]]:
    args = function.args
    positional = args.posonlyargs + args.args
    defaults = [None] * (len(positional) - len(args.defaults)) + args.defaults + args.kw_defaults
    parameters = []
    for arg, default in zip(positional + args.kwonlyargs, defaults):
        parameter = {"name": arg.arg, **use_of(arg.arg, function, others)}
        annotation = ast.unparse(arg.annotation).lower() if arg.annotation else ""
        for pattern, kind in ANNOTATIONS.items():
            if re.search(rf"(?<![a-z])(nd)?({pattern})", annotation):
                parameter["kind"] = kind
                break
        if POINT.fullmatch(arg.arg.lower()) and (is_ufunc or on_arrays and "kind" not in parameter):
            parameter["kind"] = "array"
        if default:
            parameter["fallback"] = ast.unparse(default)
        if arg in args.kwonlyargs:
            parameter["isKeywordOnly"] = True
        parameters.append(parameter)
    return parameters
