"""Arguments in, clean arrays or an `InputError` out."""

from collections.abc import Mapping, Sequence
from math import inf
from numbers import Integral, Real
from shlex import quote
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from proxcov.errors import InputError
from proxcov.numerics.jit import loop, pointer
from proxcov.numerics.linalg import hermitian_part
from proxcov.result import Array, Result

Choice = TypeVar("Choice")

MAX_COLUMNS = 20_000
WORKING_ARRAYS = 6
ROUNDING_ASYMMETRY = 1e-6  # relative; lets single precision through
_HARMLESS_ASYMMETRY = 1e-7  # needs no closer look


def number(value: Any, name: str, *, positive: bool = False) -> float:
    """A finite number that is at least zero, or above zero."""
    if type(value) is float and 0 < value < inf:  # the usual case, which small solves notice
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, Real) or not np.isfinite(float(value)):
        raise InputError(f"{name} must be a finite number, got {value!r}.")
    if float(value) < 0 or (positive and value == 0):
        raise InputError(f"{name} must be {'above' if positive else 'at least'} 0, got {value}.")
    return float(value)


def count(value: Any, name: str, least: int = 1) -> int:
    if not isinstance(value, int | Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, got {value!r}.")
    return int(value)


def choice(key: Any, options: Mapping[str, Choice], name: str) -> Choice:
    if not isinstance(key, str) or key not in options:
        raise InputError(f"{name} must be one of {', '.join(map(repr, options))}; got {key!r}.")
    return options[key]


def room_for(columns: int) -> None:
    """Refuse a problem that cannot fit, before anything is allocated."""
    if columns > MAX_COLUMNS:
        raise InputError(
            f"{columns} columns are more than the limit of {MAX_COLUMNS}. Select fewer columns, "
            "and check that variables are in columns and observations in rows."
        )
    needed = WORKING_ARRAYS * 8 * columns**2
    if needed > 2**26 and needed > (available := available_memory()):
        raise InputError(
            f"{columns} columns need about {needed / 2**30:.1f} GiB of memory, and "
            f"{available / 2**30:.1f} GiB are free. Select fewer columns or use a larger machine."
        )


def available_memory() -> int:
    from proxcov.numerics import memory

    return memory.available()


def numeric(values: ArrayLike, name: str, *, allow_complex: bool = False) -> Array:
    """A C-ordered array of doubles. It may be the caller's own memory: never write to it."""
    if type(values) is np.ndarray and values.dtype == float and values.flags.carray:
        return values
    try:
        array = np.asarray(values)
        is_complex = np.iscomplexobj(array)
        array = np.require(array, complex if is_complex else float, ["C", "W", "A"])
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a dense array of numbers ({error}).") from None
    if is_complex and not allow_complex:
        raise InputError(f"{name} must be real. Complex matrices need minimize_spectral.")
    return array


def finite(values: ArrayLike, name: str, shape: Sequence[int | None]) -> Array:
    """A finite, non-empty real array. None in `shape` stands for any length."""
    array = numeric(values, name)
    fits = array.ndim == len(shape) and all(
        wanted in (None, length) for wanted, length in zip(shape, array.shape, strict=True)
    )
    if not fits or array.size == 0:
        wanted = " x ".join("n" if length is None else str(length) for length in shape)
        raise InputError(f"{name} must have shape {wanted} and not be empty, got {array.shape}.")
    _require_finite(array, name, column_names(values))
    return array


def symmetric(
    values: ArrayLike, name: str, size: int | None = None, *, allow_complex: bool = False
) -> Array:
    """A finite symmetric matrix. Asymmetry at rounding level is averaged away."""
    if len(shape := list(getattr(values, "shape", ()))) == 2 and shape[0] == shape[1]:
        room_for(shape[0])
    A = numeric(values, name, allow_complex=allow_complex)
    if A.ndim != 2 or A.shape[0] != A.shape[1] or A.size == 0:
        raise InputError(
            f"{name} must be a square matrix, got shape {A.shape}. "
            "For a table of observations, use an estimator or form its covariance first."
        )
    if size not in (None, len(A)):
        raise InputError(f"{name} must be {size} x {size}, got shape {A.shape}.")
    if A.dtype == float and (asymmetry := _asymmetry(A)) <= _HARMLESS_ASYMMETRY:
        return A if asymmetry == 0 else np.ascontiguousarray((A + A.T) / 2)
    names = column_names(values)
    _require_finite(A, name, names)
    scale = np.sqrt(np.abs(A.diagonal()))
    for i, row in enumerate(A):
        allowed = ROUNDING_ASYMMETRY * np.maximum(scale[i] * scale, np.abs(row))
        for j in np.flatnonzero(np.abs(row - A[:, i].conj()) > allowed + 1e-14 * np.abs(row).max()):
            raise InputError(
                f"{name} is not symmetric: {A[i, j]:g} against {A[j, i]:g} for "
                f"{column(names, i)} and {column(names, j)}. If that is noise, "
                f"pass ({name} + {name}.T) / 2."
            )
    return np.ascontiguousarray(hermitian_part(A))


def returned_matrix(answer: Any, name: str, size: int | None = None) -> Array:
    """`symmetric`, for a user's answer, which may be a SciPy sparse matrix, or a `Result`."""
    matrix = getattr(answer, "matrix", answer)
    matrix = matrix.toarray() if hasattr(matrix, "toarray") else matrix
    return symmetric(not_diverged(matrix, name), name, size)


def not_diverged(answer: Any, name: str) -> Any:
    """A user's code has computed it, so NaN in it is no missing value."""
    if not np.isfinite(numeric(answer, name)).all():
        raise InputError(f"{name} has NaN or infinite entries, so its computation has diverged.")
    return answer


def covariance(values: ArrayLike, name: str = "S") -> Array:
    """A symmetric matrix with positive variances. It may be indefinite."""
    S = symmetric(values, name)
    if (variances := S.diagonal()).min() > 0:
        return S
    for j in np.flatnonzero(variances < 0):
        where = column(column_names(values), j)
        raise InputError(f"{name} has a negative variance in {where}: pass a covariance matrix.")
    if S.any() and not variances.any():
        raise InputError(
            f"The whole diagonal of {name} is 0, as in a connectivity matrix. If its entries are "
            "correlations, set the diagonal to 1 (on the command line, --unit-diagonal)."
        )
    raise InputError(
        f"{name} has zero variance in {_to_drop(variances == 0, column_names(values))}"
    )


def start(values: ArrayLike | Result | None, size: int) -> Array | None:
    """The `init` option: a matrix, or an earlier `Result`."""
    if isinstance(values, Result):
        if values.state is not None and values.converged and len(values.matrix) == size:
            return values.matrix  # our solver has just made and certified it
        values = values.matrix
    return None if values is None else symmetric(values, "init", size)


def moderate(A: Array, name: str, limit: float = 1e120) -> Array:
    """Refuse a matrix whose squares would overflow or underflow.

    Its duality gap would come out as zero or infinity, whatever the estimate.
    """
    largest = float(np.abs(A).max())
    if largest and not 1 / limit <= largest <= limit:
        raise InputError(
            f"The largest entry of {name} is {largest:.2g}, outside the range {1 / limit:g} to "
            f"{limit:g} in which this problem can be checked. Rescale the data and the penalties."
        )
    return A


def varying(X: Array, names: Sequence[Any] | None) -> None:
    """Refuse a table with a constant column."""
    if (is_constant := np.nanmax(X, axis=0) == np.nanmin(X, axis=0)).any():
        raise InputError(f"The data are constant in {_to_drop(is_constant, names)}")


def resembles_covariance(X: Array) -> bool:
    is_square = len(X) == X.shape[1] and (X.diagonal() >= 0).all()
    return bool(is_square and np.allclose(X, X.T, rtol=1e-3, atol=0))


def column_names(values: Any) -> list[Any] | None:
    return list(values.columns) if hasattr(values, "columns") else None


def column(names: Sequence[Any] | None, index: int | np.integer) -> str:
    return f"column {index}" if names is None else f"column {names[int(index)]!r}"


def _to_drop(is_constant: Array, names: Sequence[Any] | None) -> str:
    """The end of a message: all these columns, and the option that leaves them out."""
    positions = np.flatnonzero(is_constant).tolist()
    labels = [j if names is None else names[j] for j in positions]
    text = f"column {labels[0]!r}: drop that constant column"
    if len(labels) > 1:
        text = f"columns {', '.join(map(repr, labels))}: drop those constant columns"
    words = list(map(str, labels))
    groups = words if any("," in word for word in words) else [",".join(words)]
    option = " ".join(f"--drop {quote(group)}" for group in groups)
    return f"{text}." if names is None else f"{text} (on the command line, {option})."


def _require_finite(array: Array, name: str, names: Sequence[Any] | None) -> None:
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(array))[0]
        what = "NaN" if np.isnan(array[tuple(place)]) else "infinity"
        where = f", {column(names, place[1])}" if array.ndim == 2 else ""
        raise InputError(f"{name} has {what} in row {place[0]}{where}: remove or impute it.")


@loop
def _asymmetry(A: Array) -> float:
    """The sum of the relative differences from the transpose. NaN unless A is finite."""
    total = 0.0
    for strip in range((len(A) + 31) >> 5):
        for i in range(32 * strip, len(A)):
            for j in range(32 * strip, min(32 * strip + 32, i + 1)):
                entry, mirror = pointer(A, i)[j], pointer(A, j)[i]
                if entry - mirror != 0:
                    total += abs(entry - mirror) / max(abs(entry), abs(mirror))
    return total
