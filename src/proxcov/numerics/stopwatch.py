"""A stopwatch that stands still during imports, and while Numba compiles or loads a function."""

import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from time import perf_counter
from types import ModuleType
from typing import Any

from numba.core import event

_COMPILING = "numba:compiler_lock"


class Stopwatch(event.Listener):
    """It runs inside `with`, and can be entered again. `tell(seconds, is_running)` follows it."""

    def __init__(self, tell: Callable[[float, bool], object] = lambda *_: None) -> None:
        self.seconds, self._tell = 0.0, tell
        self._holds, self._since = 1, 0.0  # Numba takes its lock again while it holds it

    def __enter__(self) -> "Stopwatch":
        event.register(_COMPILING, self)
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)
        self.on_end(None)
        return self

    def __exit__(self, *_: object) -> None:
        self.on_start(None)
        sys.meta_path.remove(self)
        event.unregister(_COMPILING, self)

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        """Python asks this of each module that is not loaded yet."""
        spec = PathFinder.find_spec(name, path, target)
        if spec and isinstance(loader := spec.loader, SourceFileLoader):

            def exec_module(module: ModuleType) -> None:
                del loader.exec_module
                self.on_start(None)
                try:
                    loader.exec_module(module)
                finally:
                    self.on_end(None)

            loader.exec_module = exec_module  # type: ignore[method-assign]
        return spec

    def on_start(self, event: Any) -> None:
        self._holds += 1
        if self._holds == 1:
            self.seconds += perf_counter() - self._since
            self._tell(self.seconds, False)

    def on_end(self, event: Any) -> None:
        self._holds -= 1
        if self._holds == 0:
            self._tell(self.seconds, True)
            self._since = perf_counter()
