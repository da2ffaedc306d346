"""Python imports this as it starts, in each worker that a user's function begins.

A worker of multiprocessing, joblib or Dask imports the user's file by its name. It must get what the
kernel's own process has: only the definitions that are needed, with the values of --param.
"""

import importlib.machinery
import os
import sys

HERE = os.path.dirname(os.path.abspath(__file__))
START = os.path.join(os.path.dirname(HERE), "start.py")

sys.path[:] = [entry for entry in sys.path if entry != HERE]
# This file hides the one that the interpreter may have of its own.
if own := importlib.machinery.PathFinder.find_spec("sitecustomize"):
    exec(own.loader.get_code("sitecustomize"), {"__name__": "sitecustomize", "__file__": own.origin})

with open(START, encoding="utf-8") as start:
    exec(start.read(), {"__name__": "start", "__file__": START})
importlib.import_module("mandelbench.modules").prepare()
