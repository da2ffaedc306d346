"""Keeps a function from opening a window. A library that can draw without one is the real one.

The others get a stand-in. Its time is not the real library's, so a call that reaches it gets no time.
"""

from __future__ import annotations

import importlib.machinery as machinery
import os
import sys
from typing import Any

ONLY_WINDOWS = {"tkinter", "Tkinter", "turtle"}
DRAWING = {"matplotlib", "pylab", "mpl_toolkits", "pygame", "PIL", "seaborn", "plotly", "cv2", "imageio", "IPython"}
HEADLESS = {"MPLBACKEND": "Agg", "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy", "QT_QPA_PLATFORM": "offscreen"}

reached: list[str] = []  # why the call that is under way can have no time


def stand_in(why: str) -> Any:
    from unittest.mock import MagicMock

    class StandIn(MagicMock):
        def __call__(self, *args: Any, **keywords: Any) -> Any:
            reached[:] = [why]
            return self

    return StandIn()


class StandIns:
    def __init__(self, libraries: set[str], why: str) -> None:
        self.libraries, self.why = libraries, why

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        top = name.split(".")[0]
        is_real = top in sys.modules and getattr(sys.modules[top], "__loader__", None) is not self
        return machinery.ModuleSpec(name, self, is_package=True) if top in self.libraries and not is_real else None

    def create_module(self, spec: Any) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        def attribute(name: str) -> Any:
            if name.startswith("__"):
                raise AttributeError(name)
            return vars(module).setdefault(name, stand_in(self.why.format(module.__name__.split(".")[0])))

        module.__all__, module.__getattr__ = [], attribute
        if module.__name__ == "pylab":  # people take NumPy's names from it
            exec("from numpy import *", vars(module))
            module.__all__ = [name for name in vars(module) if not name.startswith("_")]


OPENS_A_WINDOW = "it uses {}, which opens a window"

SHUTTERS = {
    "PIL.ImageShow": lambda module: module._viewers.clear(),
    "matplotlib": lambda module: setattr(module, "use", lambda *_, **__: None),
    "cv2": lambda module: vars(module).update(dict.fromkeys(["imshow", "namedWindow", "waitKey"], stand_in(OPENS_A_WINDOW.format("cv2.imshow")))),
}


class Shutters:
    """Changes a real library just after its import, where no variable turns its windows off."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        spec = machinery.PathFinder.find_spec(name, path) if name in SHUTTERS else None
        if spec and spec.loader:
            run = spec.loader.exec_module
            spec.loader.exec_module = lambda module: (run(module), SHUTTERS[name](sys.modules.get(name, module)))
        return spec


def keep_shut() -> None:
    os.environ.update(HEADLESS)
    sys.meta_path[:0] = [StandIns(ONLY_WINDOWS, OPENS_A_WINDOW), Shutters()]
    sys.meta_path.append(StandIns(DRAWING, "it calls {}, which this Python lacks; install that, or choose another Python with --python"))
