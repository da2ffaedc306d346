"""Starts one of this folder's modules: `python start.py serve`.

The folder becomes the package "mandelbench", and leaves the path. So no module of ours can be taken
for one of the user's that has the same name, or the reverse.
"""

import importlib
import os
import sys
import types

HERE = os.path.dirname(os.path.abspath(__file__))

if "mandelbench" not in sys.modules:
    sys.modules["mandelbench"] = types.ModuleType("mandelbench")
    sys.modules["mandelbench"].__path__ = [HERE]
sys.path[:] = [entry for entry in sys.path if os.path.realpath(entry) != os.path.realpath(HERE)]

if __name__ == "__main__":
    importlib.import_module(f"mandelbench.{sys.argv.pop(1)}").main()
