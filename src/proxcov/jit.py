"""How inner loops are compiled.

Numba replaces its cache files atomically, but two processes that save *different* signatures of
one function can mix up its index. So each kernel is called with one signature only: writable,
C-ordered float64 or int64 arrays, Python floats and ints. Numba also notices edits per file, so a
kernel calls only kernels of its own file.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit

Function = TypeVar("Function", bound=Callable[..., object])

# Reordering lets sums vectorise. Infinities keep their meaning: they mark known zeros.
_FAST_MATH = {"reassoc", "contract", "nsz"}

KERNELS: list[Any] = []

# An index of this type needs no check for wrapping round, which lets its loop vectorise.
unsigned: Any = np.uint64


def kernel(function: Function) -> Function:
    """Compile `function` on its first call, and cache it on disk."""
    compiler = njit(cache=True, nogil=True, fastmath=_FAST_MATH, error_model="numpy")
    KERNELS.append(compiler(function))
    return cast(Function, KERNELS[-1])
