"""The problems that are timed. A target is the least ratio of a rival's time to ours."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import proxcov
from benchmarks.peers import CORE, PEERS
from proxcov import datasets
from proxcov.compare.subject import Request
from proxcov.experiment.cases import Method, random_stream
from proxcov.grid.race.spec import course_of, owners
from proxcov.papers.benfenati.covariance import study as covariance
from proxcov.papers.benfenati.noise_sweep import study as noise_sweep
from proxcov.papers.xia.dtrace import study as dtrace
from proxcov.result import Array, Result
from proxcov.run.settings import preset_settings

SETTINGS = preset_settings()
SEED = SETTINGS["seed"]


@dataclass(frozen=True)
class Case:
    name: str
    solve: partial[Result]
    rivals: tuple[str, ...]
    targets: dict[str, float] = field(default_factory=dict)
    is_papers: bool = False  # a paper's own setting, at which its algorithms get more time


def of_race(problem: str, **given: Any) -> partial[Result]:
    """The first draw of `proxcov race` at these keys."""
    course, section = course_of(problem), SETTINGS[owners()[problem].name]
    data = course.data(Request(section, course.point(section, given)))
    return partial(course.function(), *course.among(course.draw(data, SEED, 0)).values())


def banded(p: int, rows: int) -> Array:
    return _sample(np.linalg.inv(datasets.banded_precision(p, 2)), rows)


def autoregressive(p: int, rows: int, correlation: float) -> Array:
    return _sample(datasets.autoregressive(p, correlation), rows)


def _sample(truth: Array, rows: int) -> Array:
    rng = random_stream(SEED, "benchmark", len(truth), rows)
    return datasets.second_moment(datasets.sample(rng, truth, rows))


def small_world(p: int) -> Array:
    return on_graph(nx.watts_strogatz_graph(p, 4, 0.1, seed=SEED))


def on_graph(graph: nx.Graph) -> Array:
    """The correlations of 300 rows, whose precision matrix has this graph."""
    links = 0.3 * nx.to_numpy_array(graph)
    return _correlations(links + (0.2 - np.linalg.eigvalsh(links)[0]) * np.eye(len(links)), 300)


def _correlations(precision: Array, rows: int) -> Array:
    S = _sample(np.linalg.inv(precision), rows)
    return S / np.sqrt(np.outer(S.diagonal(), S.diagonal()))


def _correlated(p: int, rows: int) -> Iterator[tuple[str, Array]]:
    factor = datasets.one_factor(random_stream(SEED, "loadings"), p)
    yield f"one factor, p = {p}, n = {rows}", _sample(factor, rows)
    yield f"AR(1) 0.95, p = {p}, n = {rows}", autoregressive(p, rows, 0.95)


def perspective_cases() -> Iterator[Case]:
    def prox(kind: str, p: int) -> partial[Result]:
        return of_race("perspective", input=kind, p=p)

    rivals = ("eigh", "newton")
    yield Case("dense, p = 100", prox("dense", 100), (*rivals, "bisection"))
    for p in (500, 1000, 2000):
        yield Case(f"dense, p = {p}", prox("dense", p), rivals, is_papers=True)
    yield Case("diagonal, p = 500", prox("diagonal", 500), (*rivals, "bisection"))
    for name, S in _correlated(500, 400):
        yield Case(name, partial(proxcov.prox_perspective, S, S[0]), rivals)


def dtrace_cases() -> Iterator[Case]:
    def case(name: str, S: Array, alpha: float, is_papers: bool = False) -> Case:
        solve = partial(proxcov.dtrace, S, alpha)
        return Case(f"{name}, alpha = {alpha:.3g}", solve, ("admm", "apg"), is_papers=is_papers)

    for study in dtrace.cases(SETTINGS["dtrace"]):
        data = dtrace.generate(study.parameters, SEED, 0) | {"seed": SEED, "draw": 0}
        alpha = dtrace.solve(study.parameters, Method("auto", {}), data).rows[0]["lambda"]
        name = "model {model}, p = {p}, n = {samples}".format(**study.labels)
        yield case(name, data["S"], alpha, is_papers=True)
    yield case("model 1, p = 100, n = 400", banded(100, 400), 0.1)
    yield case("model 1, p = 200, n = 400", banded(200, 400), 0.02)
    for name, S in _correlated(200, 400):
        yield case(name, S, 0.1)


def peer_cases() -> Iterator[Case]:
    rivals = tuple(name for name in PEERS if name != "scikit-learn")
    if any(PEERS[name].is_installed() for name in rivals):
        yield from glasso_cases(rivals)
    else:
        print(f"peers: none is installed, of {', '.join(rivals)}")


def glasso_cases(rivals: tuple[str, ...] = ("admm", "scikit-learn")) -> Iterator[Case]:
    def case(name: str, S: Array, alpha: float, **targets: float) -> Case:
        solve = partial(proxcov.graphical_lasso, S, alpha)
        return Case(f"{name}, alpha = {alpha:g}", solve, rivals, targets)

    for alpha in (0.2, 0.125, 0.06):
        yield case("model 1, p = 500, n = 400", banded(500, 400), alpha)
    scale_free = on_graph(nx.barabasi_albert_graph(800, 2, seed=SEED))
    yield case("scale-free, p = 800, n = 300", scale_free, 0.16)
    for p in (40, 100, 130, 200, 400):
        level = {CORE: 1.0} if p >= 100 else {}
        yield case(f"small world, p = {p}, n = 300", small_world(p), 0.22, **level)
        random = on_graph(nx.gnm_random_graph(p, 2 * p, seed=SEED))
        yield case(f"random, p = {p}, n = 300", random, 0.22, **level)
    yield case("compound symmetry 0.5, p = 300", datasets.compound_symmetry(300, 0.5), 0.45)
    yield case("model 3, p = 900, n = 400", _correlations(datasets.grid_precision(900), 400), 0.15)
    for p in (31, 50, 100):
        yield case(f"model 1, p = {p}, n = 400", banded(p, 400), 0.1)
    yield case("AR(1) 0.5, p = 1000, n = 400", autoregressive(1000, 400, 0.5), 0.2)
    yield case("model 1, p = 1000, n = 400", banded(1000, 400), 0.15)
    yield case("model 1, p = 200, n = 400", banded(200, 400), 0.01)
    yield case("model 1, p = 200, n = 40", banded(200, 40), 0.1)
    for name, S in _correlated(200, 400):
        yield case(name, S, 0.1)


def noisy_cases() -> Iterator[Case]:
    def case(
        name: str, S: Array, sigma: float, mu0: float, mu1: float, is_papers: bool = False
    ) -> Case:
        solve = partial(proxcov.noisy_graphical_lasso, S, sigma, mu0, mu1)
        return Case(f"{name}, sigma = {sigma}", solve, ("mm",), is_papers=is_papers)

    def covsel(**point: float) -> noise_sweep.Parameters:
        return noise_sweep.parameters_of(SETTINGS["noise_sweep"] | {"rcond": None}, **point)

    for sigma in (0.1, 0.3, 0.5, 0.8):
        tuned = noise_sweep.tune(covsel(sigma=sigma), Method("mm", {}), SEED)
        S = noise_sweep.generate(covsel(sigma=sigma), SEED, 0)["S"]
        yield case(
            "covsel, p = 100, n = 1000", S, sigma, tuned["mu0"], tuned["mu1"], is_papers=True
        )
    for p, rows, mu1 in ((200, 1000, 0.05), (100, 1000, 0.005), (100, 50, 0.2)):
        S = noise_sweep.generate(covsel(n=p, samples=rows, sigma=0.5), SEED, 0)["S"]
        yield case(f"covsel, p = {p}, n = {rows}, mu1 = {mu1}", S, 0.5, 0.07, mu1)
    for name, S in _correlated(100, 400):
        yield case(name, S + 0.04 * np.eye(100), 0.2, 0.01, 0.05)


def low_rank_cases() -> Iterator[Case]:
    rivals = ("dr", "admm")
    for study in covariance.cases(SETTINGS["covariance"]):
        if (case := study.parameters)["truth"] == "fixed":
            drawn = case | {"fixed_signal": False, "links": None}
            drawn.pop("pruned_links", None)
            S = covariance.generate(drawn, SEED, 0)["S"]
            solve = partial(proxcov.sparse_low_rank, S, case["mu0"], case["mu1"], case["sigma"])
            yield Case(f"Table 4, p = n = {case['n']}", solve, rivals, is_papers=True)
    for name, S in _correlated(100, 400):
        yield Case(name, partial(proxcov.sparse_low_rank, S, 0.2, 0.1), rivals)
    solve = partial(proxcov.sparse_low_rank, banded(200, 40), 0.2, 0.1)
    yield Case("model 1, p = 200, n = 40", solve, rivals)


PROBLEMS: dict[str, Callable[[], Iterator[Case]]] = {
    "perspective": perspective_cases,
    "dtrace": dtrace_cases,
    "glasso": glasso_cases,
    "noisy": noisy_cases,
    "low_rank": low_rank_cases,
    "peers": peer_cases,
}
