"""NumPy, where this interpreter has it. A function that does not use it must run without it."""

from typing import Any

np: Any
try:
    import numpy as np
except ImportError:  # PyPy may also find CPython's NumPy, which it cannot load
    np = None
