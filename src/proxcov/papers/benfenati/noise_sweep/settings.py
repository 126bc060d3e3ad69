"""The section's keys."""

from typing import TypedDict

from proxcov.experiment.cases import Settings, WithPlugins


class Icassp(TypedDict):
    samples: list[int]
    sigmas: list[float]
    panel_sigma: float
    panel_penalties: list[list[float]]


class Graphs(TypedDict):
    names: list[str]
    n: int
    density: float
    samples: int
    sigmas: list[float]
    draws: int


class Section(WithPlugins):
    n: int
    density: float
    rcond: float | None
    samples: int
    sigmas: list[float]
    noise: str
    draws: int
    tuning_draws: int
    penalize_diagonal: bool
    support_threshold: float
    stopping: dict[str, Settings]
    icassp: Icassp
    rival_sigmas: list[float]
    graphs: Graphs
