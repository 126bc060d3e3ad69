"""The few LAPACK and BLAS routines that the solvers spend their time in, without the GIL.

SciPy's Python wrappers hold the GIL, and copy any block of a matrix. Its Cython entry points do
neither. All routines work in place on lower triangles of column-major doubles.
"""

import ctypes
from collections.abc import Callable
from ctypes import byref, c_char_p, c_double, c_int, c_void_p
from types import ModuleType
from typing import Any, NamedTuple

from scipy.linalg import cython_blas, cython_lapack

from proxcov.result import Array


def _routine(module: ModuleType, name: str) -> Any:
    """A routine to call with C ints, or None if SciPy was built with wider ones."""
    capsule, api = module.__pyx_capi__[name], ctypes.pythonapi
    label = ctypes.PYFUNCTYPE(c_char_p, ctypes.py_object)(("PyCapsule_GetName", api))
    address = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(("PyCapsule_GetPointer", api))
    signature = label(capsule)
    return ctypes.CFUNCTYPE(None)(address(capsule, signature)) if takes_ints(signature) else None


def takes_ints(signature: bytes) -> bool:
    """Whether each argument in a capsule's signature points to a char, an int or SciPy's double."""
    arguments = signature.decode().partition("(")[2].removesuffix(")").split(", ")
    return all(x in ("char *", "int *", "double *") or x.endswith("_d *") for x in arguments)


_POTRF, _TRTRI, _LAUUM = (_routine(cython_lapack, x) for x in ("dpotrf", "dtrtri", "dlauum"))
_TRMM = _routine(cython_blas, "dtrmm")
IS_USABLE = None not in (_POTRF, _TRTRI, _LAUUM, _TRMM)  # if not, use SciPy's wrappers


class Triangle(NamedTuple):
    """The lower triangle of a square block of an array, by its address.

    It holds no reference to the array, so the caller must keep that alive.
    """

    address: int
    size: int
    stride: int

    @classmethod
    def of(cls, A: Array) -> "Triangle":
        if not A.flags.f_contiguous or A.dtype != float or len(A) != len(A.T):
            raise ValueError("LAPACK needs a square, column-major array of doubles.")
        return cls(A.ctypes.data, len(A), max(1, len(A)))

    def factorise(self) -> bool:
        """Overwrite the triangle with its Cholesky factor. False if it is not positive definite."""
        return self._call(_POTRF, b"L") == 0

    def square(self) -> None:
        """L becomes the lower triangle of L'L."""
        self._call(_LAUUM, b"L")

    def invert(self) -> None:
        """Invert in place, by recursion on two halves, which is much faster than LAPACK's trtri."""
        if self.size <= 70:
            self._call(_TRTRI, b"L", b"N")
            return
        half = self.size // 2
        top = self._replace(size=half)
        bottom = Triangle(
            self.address + 8 * half * (self.stride + 1), self.size - half, self.stride
        )
        shape, stride = (_int(bottom.size), _int(half)), _int(self.stride)
        corner = c_void_p(self.address + 8 * half)
        for block, side, sign in ((top, b"R", 1.0), (bottom, b"L", -1.0)):
            block.invert()
            factor = byref(c_double(sign)), c_void_p(block.address), stride
            _TRMM(side, b"L", b"N", b"N", *shape, *factor, corner, stride)

    def _call(self, routine: Callable[..., None], *options: bytes) -> int:
        info = c_int()
        routine(*options, _int(self.size), c_void_p(self.address), _int(self.stride), byref(info))
        return info.value


def _int(value: int) -> object:
    return byref(c_int(value))
