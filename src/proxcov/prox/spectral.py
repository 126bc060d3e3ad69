"""From functions of eigenvalues to operators on symmetric or Hermitian matrices."""

import numpy as np
from numpy.typing import ArrayLike

from proxcov.errors import InputError, UnboundedProblem
from proxcov.numerics import checks
from proxcov.numerics.linalg import compose, hermitian_part, inner
from proxcov.prox.losses import LogDet, Loss, NoisyLogDet, Quadratic
from proxcov.prox.penalties import ROUNDING, EigenvalueBounds, Penalty
from proxcov.result import Array


def check_pair(f: Loss, g0: Penalty | None, psd: bool = False) -> None:
    if not isinstance(f, Loss):
        raise InputError(f"f must be a proxcov.prox.Loss, such as LogDet(); got {f!r}.")
    if not isinstance(g0, Penalty | None):
        raise InputError(f"g0 must be a proxcov.prox.Penalty, such as Nuclear(1); got {g0!r}.")
    if isinstance(g0, EigenvalueBounds) and g0.high <= 0:
        outside = psd and g0.high < 0
        if outside or f.value(np.array([g0.high])) == np.inf:
            raise InputError(f"{g0} leaves no eigenvalue that {f} allows here: raise `high`.")


def minimise_eigenvalues(
    f: Loss, g0: Penalty | None, t: Array, w: float, psd: bool = False
) -> Array:
    """Minimise f(d) + g0(d) - t d + w |d|^2 / 2, over d >= 0 if `psd` (Proposition 3.5)."""
    if g0 is None:
        d = f.minimiser(t, w)
    elif isinstance(f, Quadratic):
        # For a sum over the eigenvalues, the result is clipped at 0 below. A norm couples the
        # eigenvalues, so its input must be clipped first.
        t = np.maximum(t, 0) if psd and not g0.separable else t
        d = g0.prox(t / (1 + w), 1 / (1 + w))
    else:
        try:
            d = g0.minimiser_with(f, t, w)
        except NotImplementedError:
            raise InputError(
                f"The catalogue has no operator for f = {f} with g0 = {type(g0).__name__}. "
                "Use f = Quadratic(), or a g0 that is a convex sum with a `slope` method."
            ) from None
    if np.isinf(d).any():
        raise UnboundedProblem(
            f"The objective keeps falling along an eigenvector of T, for f = {f} and g0 = {g0}. "
            "Add a stronger penalty or an upper bound on the eigenvalues."
        )
    return np.maximum(d, 0) if psd else d


def eigenvalue_prox(
    x: ArrayLike, f: Loss, g0: Penalty | None = None, gamma: float = 1.0, *, psd: bool = False
) -> Array:
    """The prox of a loss and a spectral penalty, on a vector of eigenvalues.

        the d that minimises gamma (f(d) + g0(d)) + |d - x|^2 / 2

    f picks one of Benfenati's Tables 1 to 3, and g0 its row.

    Parameters
    ----------
    x : vector
    f : Loss
    g0 : Penalty, optional
    gamma : float, default=1
        The step, above 0.
    psd : bool, default=False
        Minimise over d >= 0 only (Proposition 3.5).
    """
    check_pair(f, g0, psd)
    gamma = checks.number(gamma, "gamma", positive=True)
    return minimise_eigenvalues(f, g0, checks.finite(x, "x", [None]) / gamma, 1 / gamma, psd)


def spectral_prox(
    C: ArrayLike,
    f: Loss,
    g0: Penalty | None = None,
    gamma: float = 1.0,
    *,
    T: ArrayLike | None = None,
    psd: bool = False,
) -> Array:
    """The prox of a loss and a spectral penalty, on a matrix (Proposition 3.1).

        the X that minimises gamma (f(X) - tr(T X) + g0(X)) + |X - C|_F^2 / 2

    It applies the row of Tables 1 to 3 for f and g0 to the eigenvalues of C + gamma T.

    Parameters
    ----------
    C : symmetric or Hermitian matrix
    f : Loss
    g0 : Penalty, optional
    gamma : float, default=1
        The step, above 0.
    T : symmetric or Hermitian matrix, optional
        The linear term. By default there is none.
    psd : bool, default=False
        Minimise over positive semidefinite X only (Proposition 3.5).
    """
    C = checks.symmetric(C, "C", allow_complex=True)
    if T is not None:
        T = checks.symmetric(T, "T", len(C), allow_complex=True)
        C = C + checks.number(gamma, "gamma", positive=True) * T
    eigenvalues, U = np.linalg.eigh(C)
    return compose(eigenvalue_prox(eigenvalues, f, g0, gamma, psd=psd), U)


def congruent_prox(
    C: ArrayLike, W: ArrayLike, g0: Penalty | None = None, gamma: float = 1.0
) -> Array:
    """A row of Table 2, with the penalty and the distance taken after a congruence (Remark 3.3).

        the X that minimises gamma (-log det X + g0(W X W*)) + |W X W* - C|_F^2 / 2

    Parameters
    ----------
    C : symmetric or Hermitian matrix
    W : invertible matrix of the same shape
    g0 : Penalty, optional
    gamma : float, default=1
        The step, above 0.
    """
    inside = spectral_prox(C, LogDet(), g0, gamma)
    W = checks.numeric(W, "W", allow_complex=True)
    if W.shape != inside.shape or not np.isfinite(W).all() or np.linalg.cond(W) > 1e15:
        raise InputError(f"W must be a finite, invertible matrix of shape {inside.shape}.")
    return hermitian_part(np.linalg.solve(W, np.linalg.solve(W, inside).conj().T))


def bregman_divergence(C: ArrayLike, Y: ArrayLike, f: Loss) -> float:
    """The Bregman divergence (2) of a loss, between two symmetric or Hermitian matrices.

        D_f(C, Y) = f(C) - f(Y) - <grad f(Y), C - Y>

    `Quadratic` gives (36), and `LogDet` (41). Y must be positive definite, unless f is `Quadratic`.
    """
    y, U = _interior_spectrum(Y, f)
    C = checks.symmetric(C, "C", len(y), allow_complex=True)
    d = np.linalg.eigvalsh(C)
    # These losses allow a zero eigenvalue, which rounding can make slightly negative.
    if not isinstance(f, LogDet | NoisyLogDet):
        d[np.abs(d) < ROUNDING * np.abs(d).max()] = 0
    slope = f.slope(y)
    return max(0.0, f.value(d) - f.value(y) - inner(compose(slope, U), C) + inner(slope, y))


def bregman_prox(Y: ArrayLike, f: Loss, g0: Penalty) -> Array:
    """The prox of a spectral penalty, with a Bregman divergence as the distance (Corollary 2.6).

        the C that minimises g0(C) + D_f(C, Y)

    Parameters
    ----------
    Y : symmetric or Hermitian matrix
        Positive definite, unless f is `Quadratic`.
    f : Loss
        The loss whose `bregman_divergence` is used.
    g0 : Penalty
    """
    check_pair(f, g0)
    y, U = _interior_spectrum(Y, f)
    return compose(minimise_eigenvalues(f, g0, f.slope(y), 0.0), U)


def _interior_spectrum(Y: ArrayLike, f: Loss) -> tuple[Array, Array]:
    check_pair(f, None)
    y, U = np.linalg.eigh(checks.symmetric(Y, "Y", allow_complex=True))
    if y[0] <= 0 and not isinstance(f, Quadratic):
        raise InputError(f"Y must be positive definite for {f}; an eigenvalue is {y[0]:.3g}.")
    return y, U
