"""The section's keys, and what a config means for those that it leaves out."""

from typing import TypedDict

from proxcov.experiment.cases import Settings

_KEYS_OF_FRESH_DATA = {"nonzeros", "correlation", "penalty_factor"}
_TOO_LOW_FOR_HIS_PDHG = 5000  # it takes over 7500 iterations on each of his scaled lassos
_NO_LIMIT = 100_000  # minutes


class ProblemKeys(TypedDict):
    data: str
    sizes: list[tuple[int, int, int]]  # N, p and the cap on PDHG's iterations


class ScaledLassoKeys(ProblemKeys):
    conic_limits: dict[str, int]
    nonzeros: int
    correlation: float
    penalty_factor: float


class JointMleKeys(ProblemKeys):
    pdhg_minutes: float
    full_pdhg_up_to: int | None
    correlation: float
    ridge_factor: float
    tolerance: float


class GraphicalKeys(ProblemKeys):
    penalty_factor: float


class Section(TypedDict):
    draws: int
    slow_draws: int
    scaled_lasso: ScaledLassoKeys
    joint_mle: JointMleKeys
    pseudolikelihood: GraphicalKeys


def implied(given: Settings, _: Settings) -> Settings:
    """Fresh data where a setting makes no sense for the author's, and full PDHG at given sizes."""

    def is_fresh(name: str) -> bool:
        block = given.get(name, {})
        caps = [cap for _, _, cap in block.get("sizes", [])] if name == "scaled_lasso" else []
        has_low_caps = bool(caps) and max(caps) <= _TOO_LOW_FOR_HIS_PDHG
        return "data" not in block and (has_low_caps or bool(_KEYS_OF_FRESH_DATA & block.keys()))

    found: Settings = {
        x: {"data": "fresh"} for x in ("scaled_lasso", "pseudolikelihood") if is_fresh(x)
    }
    if "sizes" in (joint := given.get("joint_mle", {})):
        unlimited = {"pdhg_minutes": _NO_LIMIT, "full_pdhg_up_to": None}
        found["joint_mle"] = {key: x for key, x in unlimited.items() if key not in joint}
    return found
