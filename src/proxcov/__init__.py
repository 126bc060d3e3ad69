"""Certified solvers for covariance and precision estimation.

Names load on first use, so that a job pays only for what it calls.
"""

import sys
from importlib import import_module
from typing import Any

from proxcov._names import HOMES, Finder

__version__ = "0.5.0"

__all__ = list(HOMES)

sys.meta_path.append(Finder())


def __getattr__(name: str) -> Any:
    if name not in HOMES:
        raise AttributeError(f"module 'proxcov' has no attribute {name!r}")
    if HOMES[name] == __name__:
        return import_module(f"{__name__}.{name}")
    globals()[name] = found = getattr(import_module(HOMES[name]), name)
    return found


def __dir__() -> list[str]:
    return sorted(__all__)
