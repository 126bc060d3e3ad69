"""Independent solves in threads. The kernels release the GIL, and nothing is copied."""

from collections.abc import Callable, Sequence
from functools import cache
from multiprocessing.pool import ThreadPool
from numbers import Integral
from typing import Any, TypeVar

from joblib import cpu_count
from threadpoolctl import ThreadpoolController

from proxcov.errors import InputError
from proxcov.numerics import checks

Produced = TypeVar("Produced")

_THREADED_COLUMNS = 150  # below this, a solve is mostly Python, which threads cannot share
_THREAD_BYTES = 2**31  # the most that threads add unasked
SOLVE_ARRAYS = 6  # p x p matrices in one solve, with its S and its start


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


def blas_threads() -> int:
    """The threads that BLAS may use now: the environment or an enclosing job may limit them."""
    return min((library["num_threads"] for library in _blas().info()), default=1)


def thread_count(n_jobs: Any, columns: int) -> int:
    """`n_jobs` as scikit-learn counts it, except that None uses what BLAS may, if that pays."""
    if n_jobs is None:
        if columns < _THREADED_COLUMNS:
            return 1
        room = min(_THREAD_BYTES, checks.available_memory() // 4)
        return min(blas_threads(), cpu_count(), 1 + room // (SOLVE_ARRAYS * 8 * columns**2))
    if not isinstance(n_jobs, Integral) or n_jobs == 0:
        raise InputError(
            f"n_jobs must be None, a number of threads, or -1 for all; got {n_jobs!r}."
        )
    return int(n_jobs) if int(n_jobs) > 0 else max(1, cpu_count() + 1 + int(n_jobs))


def in_threads(
    work: Callable[[Any], Produced], items: Sequence[Any], threads: int
) -> list[Produced]:
    """`work` on each item, in order, with BLAS's threads shared out."""
    if (threads := min(threads, len(items))) <= 1:
        return [work(item) for item in items]
    # Unlike an executor, this pool does not make Ctrl-C wait for the solves under way.
    with _blas().limit(limits=max(1, blas_threads() // threads)), ThreadPool(threads) as pool:
        return list(pool.imap(work, items))
