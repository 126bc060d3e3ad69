"""What every solver returns."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from numpy.typing import NDArray

Array = NDArray[Any]


class Step(NamedTuple):
    """One iteration. A quantity that was not computed there is NaN."""

    objective: float
    residual: float
    criterion: float  # what the paper's own stopping rule looks at
    seconds: float  # since the start, without the time spent on certificates


@dataclass(frozen=True, eq=False)
class Result:
    """A solution with its certificate. `converged` means `residual <= tol` and nothing else.

    Pass it as `init` to start a nearby problem from it. `state` holds what else the solver can use
    for such a warm start. It is optional and can be large, so pickles and copies leave it out.
    """

    matrix: Array = field(repr=False)
    objective: float
    residual: float
    converged: bool
    iterations: int
    solver: str
    trace: tuple[Step, ...] = field(repr=False)
    vector: Array | None = field(default=None, repr=False)
    state: Any = field(default=None, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "state"}
