"""Lists the functions of a Python file, and what each of them needs of it. Nothing of the file runs.

It reads the file's path, its text and any expression from its standard input, and prints the Survey
of ../survey.ts. Both are JSON.
"""

from __future__ import annotations

import ast
import copy
import json
import re
import sys
from pathlib import Path
from typing import Any

from .imports import lacking
from .limits import loose_limit
from .parameters import parameters_of, works_on_arrays
from .statements import FUNCTIONS, File, compiled_in, globals_read_by, walk_outside_functions

THREADS = re.compile(r"""parallel\s*=\s*True|target\s*=\s*['"]parallel|numexpr|prange\(.*nogil|cpu_count|\bPool\(\)|PoolExecutor\(\)""")
NEW_WORKERS = re.compile(r"(?<!Thread)Pool\(|ProcessPoolExecutor\(|\bProcess\(")
COMPILED_ON_CALL = re.compile(r"""@(\w+\.)?n?jit(\(\w+=.*)?$|\bn?jit\(\w+\)""", re.M)
JIT = re.compile(r"@(\w+\.)?(n?jit|(gu)?vectorize)\b|\bn?jit\(")
# No kernel is imported from these.
UNCALLED = {"math", "cmath", "time", "sys", "os", "numba", "typing", "random", "colorsys", "numpy", "matplotlib", "PIL", "pygame", "tkinter", "turtle", "pylab"}


def code_of(statements: list[Any]) -> str:
    """Without comments and docstrings."""
    tree = copy.deepcopy(ast.Module(statements, []))
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = ...
    return ast.unparse(tree)


def imports_code(statement: ast.AST) -> bool:
    """Whether it imports a module that could hold a kernel."""
    if isinstance(statement, ast.ImportFrom):
        return bool(statement.level) or statement.module.split(".")[0] not in UNCALLED
    return isinstance(statement, ast.Import) and any(alias.name.split(".")[0] not in UNCALLED for alias in statement.names)


def signature_of(file: File, name: str, function: Any, start: list[ast.stmt], a_limit: re.Pattern[str]) -> dict[str, Any]:
    limit = loose_limit(file, file.needed_by(start), a_limit)
    given = [limit["name"]] if limit else []
    needed = file.needed_by(start, given)
    gives = any(isinstance(n, (ast.Return, ast.Yield)) and n.value for n in walk_outside_functions(function))
    code = code_of(needed)
    in_calls = code_of([inner for s in needed if isinstance(s, FUNCTIONS) for inner in s.body])
    others = {s.name: s for s in needed if isinstance(s, FUNCTIONS) and s is not function}
    methods = [s.name for c in needed if isinstance(c, ast.ClassDef) for s in c.body if isinstance(s, FUNCTIONS) and s is not function]
    is_ufunc = any("vectorize" in ast.dump(s) for s in [*function.decorator_list, *start] if s is not function and not isinstance(s, ast.ClassDef))
    return {
        "name": name,
        "parameters": parameters_of(function, others, is_ufunc, works_on_arrays(needed)),
        **({"returns": {}} if gives else {}),
        **({"looseLimit": limit} if limit else {}),
        "uses": [*others, *methods],
        "code": code_of([function]),
        "neededCode": code,
        "callsOtherFiles": any(imports_code(node) for s in needed for node in ast.walk(s)),
        "isThreaded": THREADS.search(code) is not None,
        "startsProcesses": re.search(r"multiprocessing(?!\.dummy|\.pool import Thread)|ProcessPool|joblib", code) is not None,
        "compilesEachCall": bool(JIT.search(in_calls) or NEW_WORKERS.search(in_calls) and COMPILED_ON_CALL.search(code)),
        "edits": file.edits(needed, given),
    }


def methods_of(file: File, owner: ast.ClassDef, a_limit: re.Pattern[str]) -> list[dict[str, Any]]:
    signatures = {s: signature_of(file, s.name, s, [owner], a_limit) for s in owner.body if isinstance(s, FUNCTIONS)}
    for s, signature in signatures.items():
        if "staticmethod" not in map(ast.unparse, s.decorator_list):
            del signature["parameters"][:1]
    made_with = next((one["parameters"] for one in signatures.values() if one["name"] == "__init__"), [])
    return [{**one, "owner": {"maker": owner.name, "parameters": made_with}} for one in signatures.values()]


def spelt_in(file: File, expression: str, a_limit: re.Pattern[str]) -> dict[str, Any]:
    """The expression is surveyed as a function that the file does not have."""
    function: Any = ast.parse("def expression(): return 0").body[0]
    try:
        function.body[0].value = ast.parse(expression.strip(), mode="eval").body
    except SyntaxError as error:
        raise ValueError(f"Python cannot read your expression: {error.msg}") from None
    file.reads[function] = globals_read_by(function)
    return signature_of(file, "expression", function, [function], a_limit)


def constants_of(file: File) -> dict[str, list[list[int]]]:
    constants: dict[str, list[list[int]]] = {}
    for s in file.sets:
        targets = s.targets if isinstance(s, ast.Assign) else [s.target] if isinstance(s, ast.AnnAssign) and s.value else []
        for target in targets:
            is_several = isinstance(target, ast.Tuple) and isinstance(s.value, ast.Tuple)
            for one, value in zip(target.elts, s.value.elts) if is_several else [(target, s.value)]:
                if isinstance(one, ast.Name):
                    constants.setdefault(one.id, []).append(file.span(value))
    return constants


def without_foreign_cells(text: str) -> tuple[str, list[list[Any]], list[dict[str, str]]]:
    """A notebook may have cells that are no Python. They become blank, so that the others keep their places."""
    kept, edits, hidden = "", [], []
    for cell in re.split(r"^(?=# %% cell \d+$)", text, flags=re.M):
        try:
            compile(cell, "", "exec", dont_inherit=True)
        except SyntaxError as error:
            blank = re.sub(r"[^\n]", lambda found: " " * (1 + (found[0] > "\uffff")), cell)
            start = len(kept.encode("utf-16-le")) // 2
            edits.append([start, start + len(blank), blank])
            reason = "it is Cython; save it as a .pyx file, and name that" if "%%cython" in cell else f"it is no Python 3 ({error.msg})"
            hidden.append({"name": cell.split("\n")[0][5:], "code": cell, "reason": reason})
            cell = blank
        kept += cell
    return kept, edits, hidden


def survey(text: str, path: Path, expression: str | None, a_limit: re.Pattern[str]) -> dict[str, Any]:
    text, blanked, hidden = without_foreign_cells(text) if path.suffix.lower() == ".ipynb" else (text, [], [])
    file = File(text, path.name)
    defined = {s.name: s for s in file.statements if isinstance(s, FUNCTIONS)}
    functions = {name: signature_of(file, name, s, file.setting(name), a_limit) for name, s in defined.items()}
    for s in file.statements:
        inner = compiled_in(s)
        if inner in defined and s.targets[0].id != inner:
            functions[s.targets[0].id] = signature_of(file, s.targets[0].id, defined[inner], [s], a_limit)
        if isinstance(s, FUNCTIONS) and code_of([defined[s.name]]) != code_of([s]):
            hidden.append({"name": f"an earlier {s.name}", "code": code_of([s]), "reason": "a later definition replaces it; give it a name of its own"})
    methods = [one for s in file.statements if isinstance(s, ast.ClassDef) for one in methods_of(file, s, a_limit)]
    spelt = {"spelt": spelt_in(file, expression, a_limit)} if expression else {}
    for signature in [*functions.values(), *spelt.values()]:
        signature["edits"] += blanked
    is_starred = not functions and not methods and any("*" in file.sets[s] and imports_code(s) for s in file.statements)
    return {
        "hasEntryPoint": is_starred or any("compute" in file.sets[s] for s in file.statements),
        "entryFunction": "compute",
        "code": code_of(file.top),
        "functions": [*functions.values(), *methods],
        "constants": constants_of(file),
        "hidden": hidden,
        **spelt,
    }


def main() -> None:
    asked = json.loads(sys.stdin.buffer.read())
    path, text, expression = Path(asked["file"]), asked["text"], asked.get("expression")
    try:
        if path.suffix.lower() == ".pyx":
            from .survey_cython import survey_cython

            found = survey_cython(text)
        else:
            found = survey(text, path, expression, re.compile(asked["aLimit"]))
        print(json.dumps({**found, "lacking": lacking(path, text, found)}))
    except Exception as error:
        code = "lacks-module" if isinstance(error, ModuleNotFoundError) else None
        said = str(error) if type(error) is ValueError else f"{type(error).__name__}: {error}"
        print(json.dumps({"code": code, "error": " ".join(said.split())[-1500:]}))
