"""A solver's curve of accuracy against time. The problem's certificate judges every solver."""

import multiprocessing
import os
import signal
import warnings
from collections.abc import Callable
from functools import cache, partial
from math import inf, isnan, nan
from multiprocessing.connection import Connection
from time import perf_counter
from timeit import timeit
from typing import NamedTuple

import numpy as np

from benchmarks.cases import Case, banded
from benchmarks.peers import PEERS, Peer
from proxcov.algorithms.driver import Point
from proxcov.errors import ConvergenceWarning
from proxcov.numerics.linalg import hermitian_part
from proxcov.numerics.weights import Weights
from proxcov.problems.glasso.problem import Glasso
from proxcov.result import Array

ACCURACY = 1e-6
_REPEAT_SECONDS = 0.7  # for each solver
_MOST_REPEATS = 10
_SHORT_SECONDS = 0.15
_PATIENCE = 4
_RETRY_FROM = (inf, inf, 1e-7)  # the loosest tolerance of each try


class Sample(NamedTuple):
    seconds: float
    residual: float
    objective: float = nan


class Curve(NamedTuple):
    """`cut_at` is how long the solve had run that the time limit ended."""

    samples: list[Sample]
    cut_at: float = nan
    failure: str = ""
    tolerance: float = nan  # a peer's own, on its last run

    def first_at(self, accuracy: float) -> Sample | None:
        return min((x for x in self.samples if x.residual <= accuracy), default=None)


Run = Callable[[], Curve]


def measure(case: Case, solvers: list[str], limit: float) -> dict[str, Curve]:
    """Each solver's fastest run. They take turns, so that a slow spell hits them alike."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        case.solve(tol=1e-2)  # loads the kernels
        curves, repeats, spent = {}, {}, dict.fromkeys(solvers, 0.0)
        for solver in solvers:
            curves[solver], repeats[solver] = _first_run(case, solver, limit)
        for solver in solvers * _MOST_REPEATS:
            best = curves[solver].first_at(ACCURACY)
            if best and spent[solver] + best.seconds < _REPEAT_SECONDS:
                start, again = perf_counter(), repeats[solver]()
                spent[solver] += perf_counter() - start
                curves[solver] = curves[solver]._replace(
                    samples=curves[solver].samples + again.samples
                )
    return curves


def _first_run(case: Case, solver: str, limit: float) -> tuple[Curve, Run]:
    """The whole curve, and a way to repeat the run that reached `ACCURACY`."""
    if solver == "auto":
        samples = _ours(case, ACCURACY).samples
        if samples[0].seconds < _REPEAT_SECONDS:  # the rest of the curve is not worth a long wait
            samples += [x for tol in (1e-2, 1e-4, 1e-8) for x in _ours(case, tol).samples]
        return Curve(samples), partial(_ours, case, ACCURACY)
    if solver == "eigh":
        return _eigh(case), partial(_eigh, case)
    if solver in PEERS:
        peer, (S, alpha) = PEERS[solver], case.solve.args
        curve = _peer_with_retries(peer, S, alpha, limit)
        return curve, partial(_peer, peer, S, alpha, (curve.tolerance,), limit)
    max_iter = 1
    if solver in case.targets:  # a lower bound could not show that the target is met
        limit *= _PATIENCE
    while (curve := _papers(case, solver, max_iter)).cut_at < limit / 2:
        max_iter = int(max_iter * limit / curve.cut_at)
    return curve, partial(_papers, case, solver, max_iter)


def _ours(case: Case, tol: float) -> Curve:
    """The whole call: input checks, solve and certificate."""

    def run() -> Sample:
        start, result = perf_counter(), case.solve(tol=tol)
        return Sample(perf_counter() - start, result.residual, result.objective)

    return Curve([_warm(run)])


def _eigh(case: Case) -> Curve:
    eigh = partial(np.linalg.eigh, case.solve.args[0])
    return Curve([_warm(lambda: Sample(timeit(eigh, number=1), 0.0))])


def _warm(run: Callable[[], Sample]) -> Sample:
    """A short run is made twice: the first finds cold caches, and after a fork, shared pages."""
    first = run()
    return min(first, run()) if first.seconds < _SHORT_SECONDS else first


def _papers(case: Case, solver: str, max_iter: int) -> Curve:
    """The iterations alone. They stop at the first certified one, and pay for no certificate."""
    result = case.solve(solver=solver, tol=ACCURACY, max_iter=max_iter)
    steps = [step for step in result.trace if not isnan(step.residual)]
    samples = [Sample(step.seconds, step.residual, step.objective) for step in steps]
    is_cut = result.iterations == max_iter and not result.converged
    return Curve(samples, samples[-1].seconds if is_cut else nan)


def _peer_with_retries(peer: Peer, S: Array, alpha: float, limit: float) -> Curve:
    """A loose tolerance can stall a peer that a tight one lets finish, so a time-out is retried."""
    samples, tolerances = [], peer.tolerances
    for loosest in _RETRY_FROM:
        if tolerances := tuple(tol for tol in tolerances if tol <= loosest):
            curve = _peer(peer, S, alpha, tolerances, limit)
            samples += curve.samples
            if isnan(curve.cut_at):
                break
            finished = 0 if isnan(curve.tolerance) else tolerances.index(curve.tolerance) + 1
            tolerances = tolerances[finished + 1 :]
    return curve._replace(samples=samples)


def _peer(peer: Peer, S: Array, alpha: float, tolerances: tuple[float, ...], limit: float) -> Curve:
    """Tighten the peer's tolerance until it is certified, in a process that can be stopped."""
    _compile(peer)
    receiver, sender = multiprocessing.Pipe(duplex=False)
    climb = partial(_climb, peer, S, alpha, tolerances, sender)
    (child := multiprocessing.get_context("fork").Process(target=climb)).start()
    sender.close()
    samples, failure, cut_at, tolerance = [], "", limit, nan
    try:
        while receiver.poll(limit + peer.start_up):
            tolerance, answer = receiver.recv()
            if isinstance(answer, str):
                failure = answer
            else:
                samples.append(answer)
        os.killpg(child.pid, signal.SIGKILL)
    except EOFError:
        cut_at = nan
    child.join()
    return Curve(samples, cut_at, failure, tolerance)


@cache
def _compile(peer: Peer) -> None:
    peer.solve(banded(20, 100), 0.05, 1e-4)


def _climb(
    peer: Peer, S: Array, alpha: float, tolerances: tuple[float, ...], sender: Connection
) -> None:
    os.setpgrp()  # so that R is stopped with us
    problem = Glasso(S, Weights.parse(alpha, len(S), "alpha", on_diagonal=False))

    def run(tol: float) -> Sample:
        Theta, seconds = peer.solve(S, alpha, tol)
        objective, residual = problem.certify(Point(np.ascontiguousarray(hermitian_part(Theta))))
        return Sample(seconds, residual, objective)

    for tol in tolerances:
        try:
            sample = _warm(partial(run, tol))
        except Exception as error:
            sender.send((tol, type(error).__name__))
            continue
        sender.send((tol, sample))
        if sample.residual <= ACCURACY:
            return
