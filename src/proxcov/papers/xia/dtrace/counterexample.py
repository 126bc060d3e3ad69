"""Small matrices on which Xia's theorems fail, since the cone binds.

They are computed with NumPy alone, since the scorecard runs no solver.
"""

import numpy as np

from proxcov.result import Array

POINT = np.array([[0.0, 2, 0], [2, 0, 2], [0, 2, 0]])  # for Theorem 1
WEIGHTS = 1 - np.eye(3)
S, PENALTY, EPS = np.array([[2.0, 1, 0], [1, 2, 1], [0, 1, 2]]), 0.3, 0.5  # for Theorem 2
STEPS = 500
_GAMMA = 2.0  # the factor of Algorithm 1's backtracking


def objectives() -> tuple[float, float]:
    """The prox's objective at the point of Theorem 1, and its minimum over the cone.

    The minimum comes from Bauschke and Combettes's Dykstra-like iteration. Its first iterate is the
    theorem's point, and all of them are in the cone.
    """
    point, values = POINT, []
    owed_to_norm, owed_to_cone = np.zeros((2, 3, 3))
    for _ in range(STEPS):
        sparse = _thresholded(point + owed_to_norm, 1)
        owed_to_norm = owed_to_norm + point - sparse
        point = _projected(sparse + owed_to_cone, 0)
        owed_to_cone = owed_to_cone + sparse - point
        values.append(float(np.sum((point - POINT) ** 2 / 2 + WEIGHTS * np.abs(point))))
    return values[0], min(values)


def gap_and_bound() -> tuple[float, float]:
    """Both sides of Theorem 2, after `STEPS` steps of Algorithm 1 from the identity.

    L starts at the gradient's Lipschitz constant, so that it never has to grow.
    """
    L, start = np.linalg.eigvalsh(S)[-1], np.eye(3)
    Theta, search, alpha = start, start, 1.0
    for _ in range(STEPS):
        stepped = _projected(_thresholded(search - _gradient(search) / L, PENALTY / L), EPS)
        next_alpha = (1 + np.sqrt(1 + 4 * alpha**2)) / 2
        search = stepped + (alpha - 1) / next_alpha * (stepped - Theta)
        Theta, alpha = stepped, next_alpha
    optimum = _optimum(1 / L)
    bound = 2 * _GAMMA * L * np.sum((start - optimum) ** 2) / (STEPS + 1) ** 2
    return _dtrace(Theta) - _dtrace(optimum), float(bound)


def _optimum(step: float) -> Array:
    """By Davis and Yin's splitting, which needs the two operators only one at a time."""
    origin = np.eye(3)
    for _ in range(STEPS):
        inside = _projected(origin, EPS)
        sparse = _thresholded(2 * inside - origin - step * _gradient(inside), step * PENALTY)
        origin = origin + sparse - inside
    return inside


def _dtrace(Theta: Array) -> float:
    loss = np.vdot(Theta @ Theta, S) / 2 - np.trace(Theta)
    return float(loss + PENALTY * np.vdot(WEIGHTS, np.abs(Theta)))


def _gradient(Theta: Array) -> Array:
    return (S @ Theta + Theta @ S) / 2 - np.eye(3)


def _thresholded(matrix: Array, threshold: float) -> Array:
    return np.sign(matrix) * np.maximum(np.abs(matrix) - threshold * WEIGHTS, 0)


def _projected(matrix: Array, floor: float) -> Array:
    eigenvalues, U = np.linalg.eigh(matrix)
    return (U * np.maximum(eigenvalues, floor)) @ U.T
