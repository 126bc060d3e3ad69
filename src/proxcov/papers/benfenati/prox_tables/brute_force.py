"""The catalogue's operators from their definition alone, by search in 70-digit arithmetic.

Nothing here uses a derivative, a closed form or the library.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext
from functools import cache

Function = Callable[[Decimal], Decimal]

FLOOR = 1e-25  # sizes below this count as zero
NORMS = ("FrobeniusNorm", "FrobeniusBall", "SpectralNorm")  # these couple the eigenvalues
_INFINITY = Decimal("Infinity")
_SIZES = [Decimal(f"{digit}e{power}") for power in range(-36, 15) for digit in (1, 2, 5)]


def loss(name: str, sigma: float) -> Function:
    def on_half_line(at_zero: Decimal, function: Function) -> Function:
        return lambda d: function(d) if d > 0 else at_zero if d == 0 else _INFINITY

    return {
        "Quadratic": lambda d: d * d / 2,
        "LogDet": on_half_line(_INFINITY, lambda d: -d.ln()),
        "VonNeumann": on_half_line(Decimal(0), lambda d: d * d.ln()),
        "NoisyLogDet": on_half_line(_INFINITY, lambda d: (1 / d + Decimal(sigma) ** 2).ln()),
    }[name]


def penalty(name: str, arguments: Sequence[float]) -> Function:
    first, second = (Decimal(x) for x in (*arguments, 0)[:2])
    return {
        "Nuclear": lambda d: first * abs(d),
        "SquaredFrobenius": lambda d: first * d * d,
        "Schatten": lambda d: first * _power(abs(d), second),
        "InverseSchatten": lambda d: first / _power(d, second) if d > 0 else _INFINITY,
        "EigenvalueBounds": lambda d: Decimal(0) if first <= d <= second else _INFINITY,
        "Rank": lambda d: first * (d != 0),
        "Cauchy": lambda d: first * (d * d + second).ln(),
    }[name]


def prox(
    f: str, g0: str, arguments: Sequence[float], gamma: float, x: Sequence[float], sigma: float
) -> list[float]:
    """The minimiser of gamma (f + g0)(d) + |d - x|^2 / 2."""
    with localcontext(prec=70):
        step, points = Decimal(gamma), [Decimal(value) for value in x]
        if g0 in NORMS:
            return _norm_prox(g0, Decimal(arguments[0]), step, points)
        fit, cost = loss(f, sigma), penalty(g0, arguments)

        def shared(d: Decimal) -> Decimal:
            return d * d / 2 + step * (fit(d) + cost(d))

        grid = _grid([Decimal(value) for value in arguments])
        heights = [d * d / 2 + step * (_loss_at(f, sigma, d) + cost(d)) for d in grid]
        return [float(_minimise(shared, point, grid, heights)) for point in points]


@cache
def _loss_at(name: str, sigma: float, d: Decimal) -> Decimal:
    """The loss at a grid point. It is cached, since 70-digit logarithms are slow."""
    return loss(name, sigma)(d)


def _norm_prox(g0: str, mu: Decimal, gamma: Decimal, x: list[Decimal]) -> list[float]:
    """The prox for a norm: search over its value, for which the best point has a closed form."""
    length = sum((value * value for value in x), Decimal(0)).sqrt()

    def nearest(size: Decimal) -> list[Decimal]:
        if g0 == "SpectralNorm":
            return [max(-size, min(size, value / (1 + gamma))) for value in x]
        return [size * value / length if length else value for value in x]

    def objective(size: Decimal) -> Decimal:
        if size < 0 or (g0 == "FrobeniusBall" and size > mu):
            return _INFINITY
        pairs = zip(nearest(size), x, strict=True)
        fit = sum(((1 + gamma) * d * d / 2 - d * value for d, value in pairs), Decimal(0))
        return fit + (0 if g0 == "FrobeniusBall" else gamma * mu * size)

    grid = _grid([mu])
    # More steps here: the spectral norm has a kink near the minimum, so the parabola is no help.
    best = _minimise(objective, Decimal(0), grid, [objective(size) for size in grid], steps=80)
    return [float(d) for d in nearest(best)]


def _grid(extra: list[Decimal]) -> list[Decimal]:
    return sorted({Decimal(0), *_SIZES, *(-size for size in _SIZES), *extra})


def _minimise(
    h: Function, x: Decimal, grid: list[Decimal], heights: list[Decimal], steps: int = 42
) -> Decimal:
    """The global minimiser of h(d) - x d: each dip on the grid is refined by golden section."""

    def tilted(d: Decimal) -> Decimal:
        return h(d) - x * d

    values = [height - x * d for d, height in zip(grid, heights, strict=True)]
    candidates = []
    for k in range(1, len(grid) - 1):
        if values[k - 1] > values[k] <= values[k + 1]:
            candidates += [grid[k], _golden_section(tilted, grid[k - 1 : k + 2], steps)]
    return min(candidates, key=tilted)


def _golden_section(h: Function, bracket: list[Decimal], steps: int) -> Decimal:
    """Golden-section search, which gains a digit in five steps.

    A last step to the vertex of a parabola doubles the number of digits.
    """
    low, best, high = bracket
    share, lowest = Decimal("0.381966"), h(best)
    for _ in range(steps):
        far = high if high - best > best - low else low
        trial = best + share * (far - best)
        if (value := h(trial)) < lowest:
            low, high = sorted((best, far))
            best, lowest = trial, value
        else:
            low, high = (low, trial) if trial > best else (trial, high)
    left, right = (best - low) * (h(high) - lowest), (high - best) * (h(low) - lowest)
    if not 0 < left + right < _INFINITY:
        return best
    vertex = best + (right * (high - best) - left * (best - low)) / (2 * (left + right))
    return vertex if h(vertex) < lowest else best


def _power(base: Decimal, exponent: Decimal) -> Decimal:
    if exponent % 1 == Decimal("0.5"):  # a root is far cheaper than a general power
        return base.sqrt() ** (2 * exponent)
    return base**exponent if base else Decimal(0)
