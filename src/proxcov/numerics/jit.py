"""How inner loops are compiled and cached.

Numba writes a function's cache index without a lock. Two processes that save different versions of
one function at the same time can corrupt it. So we keep to one version for each index:

- Each type of CPU has cache files of its own.
- Each kernel is called with one signature only: writable, C-ordered float64 or int64 arrays, and
  Python floats and ints. For a second signature, make a `twin`.

Numba notices an edit only in the kernel's own file, so a kernel calls no kernel of another file.

A user's first call waits for the compiler. To keep that short, kernels are plain loops over arrays
that the caller allocates, and index through `pointer`. Array expressions, fancy indexing and
NumPy's functions take several times as long to compile.
"""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils, event
from numba.core.caching import FunctionCache
from numba.core.registry import cpu_target
from numba.extending import lower_builtin, type_callable

Compilable = TypeVar("Compilable", bound=Callable[..., object])

_OPTIONS: dict[str, Any] = {
    # These flags let sums be reordered, so that they vectorise. The flags that assume finite values
    # are left out, because an infinite weight marks a known zero.
    "fastmath": {"reassoc", "contract", "nsz"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}
# Names the cache's files. It covers the CPU, and this file, whose options shape every kernel.
_BUILD = hashlib.sha256(
    repr(cpu_target.target_context.codegen().magic_tuple()).encode() + Path(__file__).read_bytes()
).hexdigest()

njit: Any = numba.njit  # its stubs lack the options that shorten compiling

Pointer = Any

KERNELS: list[Any] = []

# A cast to int64. Without it, a literal or a narrower integer makes Numba compile a second version
# of the subloop that receives it.
signed: Any = np.int64


def kernel(function: Compilable) -> Compilable:
    """Compile `function` on its first call, and cache it on disk where that is possible.

    It runs without the GIL.
    """
    return _cached(function, nogil=True)


def loop(function: Compilable) -> Compilable:
    """A kernel that allocates no array and returns none, which makes it quicker to compile."""
    return _cached(function, nogil=True, _nrt=False)


def twin(compiled: Compilable, name: str) -> Compilable:
    """The same `loop` with a cache of its own, to be called with other types."""
    original = cast(Any, compiled).py_func
    function = FunctionType(original.__code__, original.__globals__)
    function.__qualname__ = name
    return cast(Compilable, loop(function))


def subloop(function: Compilable) -> Compilable:
    """A loop that only kernels call. It is cached as a part of them."""
    return cast(Compilable, njit(no_cpython_wrapper=True, _nrt=False, **_OPTIONS)(function))


def pointer(A: Any, i: Any) -> Pointer:
    """Row i of a C-ordered matrix, or a vector from entry i on.

    In a kernel this is a bare pointer: it has no length, and takes no negative index.
    """
    return A[i] if A.ndim == 2 else A[i:]


@type_callable(pointer)
def _type_pointer(context: Any) -> Any:
    return lambda A, i: types.CPointer(A.dtype) if A.layout == "C" else None


@lower_builtin(pointer, types.Array, types.Integer)
def _lower_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    A = context.make_array(signature.args[0])(context, builder, arguments[0])
    offset = context.cast(builder, arguments[1], signature.args[1], types.intp)
    if signature.args[0].ndim == 2:
        offset = builder.mul(offset, builder.extract_value(A.shape, 1))
    return builder.gep(A.data, [offset], inbounds=True)


def add_multiple(x: Pointer, factor: float, y: Pointer, length: int) -> None:
    """x += factor * y, eight entries at a time. x and y must not overlap.

    The compiler vectorises a plain loop for long arrays. On a few dozen entries, its checks for
    overlap and its remainder take several times as long as the arithmetic.
    """
    x[:length] += factor * y[:length]


@type_callable(add_multiple)
def _type_add_multiple(context: Any) -> Any:
    return lambda x, factor, y, length: types.none


@lower_builtin(add_multiple, types.CPointer, types.float64, types.CPointer, types.int64)
def _lower_add_multiple(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    x, factor, y, length = arguments
    whole = builder.and_(length, length.type(-8))
    for lanes, start, stop in ((8, length.type(0), whole), (1, whole, length)):
        factors = ir.VectorType(factor.type, lanes)(None)
        for lane in range(lanes):
            factors = builder.insert_element(factors, factor, cgutils.int32_t(lane))
        with cgutils.for_range_slice(builder, start, stop, length.type(lanes)) as (i, _):
            own, other = (
                builder.bitcast(builder.gep(vector, [i]), factors.type.as_pointer())
                for vector in (x, y)
            )
            product = builder.fmul(factors, builder.load(other, align=8), flags=["contract"])
            total = builder.fadd(builder.load(own, align=8), product, flags=["contract"])
            builder.store(total, own, align=8)
    return context.get_dummy_value()


def load_compiler() -> None:
    """Do now the set-up that Numba otherwise does in a process's first call of a kernel."""
    cpu_target.target_context.refresh()


@contextmanager
def on_compile(announce: Callable[[], object]) -> Iterator[None]:
    """Call `announce` once, just before the first kernel that is not in the cache is compiled."""
    with event.install_listener("numba:compile", _FirstCompilation(announce)):
        yield


def _cached(function: Compilable, **options: bool) -> Compilable:
    function.__qualname__ += f"_{_BUILD[:12]}"
    compiled: Any = njit(**_OPTIONS, **options)(function)
    with suppress(RuntimeError, OSError):  # no folder is writable
        compiled._cache = _OptionalCache(function)
    KERNELS.append(compiled)
    return cast(Compilable, compiled)


class _OptionalCache(FunctionCache):
    """A cache that may be damaged or unwritable. The kernel is then simply compiled again."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()  # or saving would read the damaged index again
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


class _FirstCompilation(event.Listener):
    def __init__(self, announce: Callable[[], object]) -> None:
        self.pending = [announce]

    def on_start(self, event: Any) -> None:
        if self.pending:  # Numba's compiler lock keeps other threads out
            self.pending.pop()()

    def on_end(self, event: Any) -> None:
        pass
