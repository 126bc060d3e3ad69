"""Certified solvers for covariance and precision estimation.

Names load on first use, so that a job pays only for what it calls.
"""

import sys
from importlib import import_module
from typing import Any

from proxcov._names import HOMES, Finder

__version__ = "0.2.0"

_MODULES = ("datasets", "metrics", "prox")
__all__ = [*HOMES, *_MODULES]

sys.meta_path.append(Finder())


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"proxcov.{name}")
    if name not in HOMES:
        raise AttributeError(f"module 'proxcov' has no attribute {name!r}")
    return getattr(import_module(f"proxcov.{HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
