"""Other packages' graphical lassos. Each takes its own tolerance, and returns Theta."""

import ctypes
import io
import os
import shutil
import subprocess
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import numpy as np

from proxcov.compare.race.running import TOLERANCES, OwnTime
from proxcov.result import Array

CORE, _CORE_LIBRARY = "glassoFast's core", "GLASSOFAST_LIBRARY"
_MAX_ITER = 100_000  # the time limit comes first


class Peer(NamedTuple):
    solve: Callable[[Array, float, float], Array | OwnTime]
    is_installed: Callable[[], bool]
    tolerances: tuple[float, ...] = TOLERANCES[1:-1]
    start_up: float = 0.0  # seconds on top of the time limit


def _scikit_learn(S: Array, alpha: float, tol: float) -> Array:
    from sklearn.covariance import graphical_lasso

    # With the default inner tolerance, its gap stalls above 1e-6 and it runs to max_iter.
    return graphical_lasso(S, alpha, tol=tol, enet_tol=tol / 100, max_iter=1000)[1]


def _skglm(algorithm: str, S: Array, alpha: float, tol: float) -> Array:
    from skglm.covariance import GraphicalLasso

    model = GraphicalLasso(alpha, algo=algorithm, tol=tol, inner_tol=tol, max_iter=_MAX_ITER)
    return model.fit(S, mode="precomputed").precision_


def _gglasso(S: Array, alpha: float, tol: float) -> Array:
    from gglasso.solver.single_admm_solver import block_SGL

    return block_SGL(S, alpha, np.eye(len(S)), tol=tol, rtol=tol, max_iter=_MAX_ITER)["Theta"]


def _in_python(solve: Callable[[Array, float, float], Array], package: str) -> Peer:
    def quietly(S: Array, alpha: float, tol: float) -> Array:
        with redirect_stdout(io.StringIO()):
            return solve(S.copy(), alpha, tol)

    return Peer(quietly, lambda: find_spec(package) is not None)


def _in_r(package: str, S: Array, alpha: float, tol: float) -> OwnTime:
    """R reports its own time, so starting it and passing the matrices cost it nothing."""
    with TemporaryDirectory() as folder:
        S.tofile(path := Path(folder, "matrix"))
        script = Path(__file__).with_name("peers.R")
        command = ["Rscript", script, package, path, *map(str, (len(S), alpha, tol))]
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        return OwnTime(np.fromfile(path).reshape(S.shape), float(output))


def _fortran_core(S: Array, alpha: float, tol: float) -> OwnTime:
    """glassoFast without R, whose copies and checks are not on its clock."""
    p, routine = len(S), ctypes.CDLL(os.environ[_CORE_LIBRARY]).glassofast_
    weights, (Theta, W), room = alpha * (1 - np.eye(p)), np.full((2, p, p), 0.0), np.zeros((2, p))
    size, most, is_verbose, is_warm, status = (
        np.array(x, np.int32) for x in (p, _MAX_ITER, 0, 0, 0)
    )
    arrays = size, S, weights, np.array(tol), most, is_verbose, is_warm, Theta, W, *room, status
    addresses = [ctypes.c_void_p(x.ctypes.data) for x in arrays]
    start = perf_counter()
    routine(*addresses)
    return OwnTime(Theta, perf_counter() - start)


@cache
def _r_has(package: str) -> bool:
    command = ["Rscript", "-e", f"library({package})"]
    return (
        bool(shutil.which("Rscript"))
        and not subprocess.run(command, capture_output=True).returncode
    )


PEERS = {
    "scikit-learn": _in_python(_scikit_learn, "sklearn"),
    "skglm dual": _in_python(partial(_skglm, "dual"), "skglm"),
    "skglm primal": _in_python(partial(_skglm, "primal"), "skglm"),
    "GGLasso": _in_python(_gglasso, "gglasso"),
    "R glasso": Peer(partial(_in_r, "glasso"), partial(_r_has, "glasso"), start_up=1),
    "R glassoFast": Peer(partial(_in_r, "glassoFast"), partial(_r_has, "glassoFast"), start_up=1),
    CORE: Peer(_fortran_core, lambda: _CORE_LIBRARY in os.environ),
    # huge has no tolerance to set.
    "R huge": Peer(partial(_in_r, "huge"), partial(_r_has, "huge"), (1e-4,), start_up=3),
}
