"""The work of `proxcov fit`: check the options, read, fit, write, and say what happened."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

import proxcov
from proxcov import files
from proxcov.errors import InputError, ScaleWarning
from proxcov.estimators.cost import expected_cost
from proxcov.io.preparing import Prepared, prepare
from proxcov.io.reading import ReadOptions, read_dataset
from proxcov.io.writing import OUTPUTS, write_fit
from proxcov.numerics import jit, memory
from proxcov.phrases import duration

_LONG_SECONDS, _LARGE_BYTES = 20, 2**30  # from here on, the user is told what to expect
_WRITING_SECONDS, _WRITTEN_BYTES = 2e-7, 26  # per pair of columns, for both matrices


@dataclass(frozen=True)
class FitRequest:
    method: str
    alpha: float | None
    select: str | None
    sigma: float | None
    mu0: float | None
    standardize: bool
    is_covariance: bool
    samples: int | None
    missing: str
    top_variance: int | None
    correlation: str
    ebic_gamma: float | None
    ordered: bool
    bootstrap: int | None
    cores: int | None

    def __post_init__(self) -> None:
        """Refuse what is wrong whatever the file holds, before a large one is read."""
        if self.alpha is not None and self.select is not None:
            raise InputError("--alpha fixes the penalty and --select chooses it: give one of them.")
        for flag, value in (("--alpha", self.alpha), ("--ebic-gamma", self.ebic_gamma)):
            if value is not None and not 0 <= value < inf:
                raise InputError(f"{flag} must be a finite number of at least 0, got {value}.")
        if self.method in ("glasso", "dtrace") and (self.sigma, self.mu0) != (None, None):
            raise InputError(
                f"--sigma and --mu0 belong to noisy-glasso and low-rank, not to {self.method}."
            )
        if self.select == "ebic" and not self.has_likelihood:
            raise InputError(
                f"eBIC needs a likelihood, and {self.method} has none. Use --select cv or stars."
            )
        if self.is_covariance and self.correlation != "pearson":
            raise InputError("--correlation needs observations, and cannot go with --covariance.")

    @property
    def has_likelihood(self) -> bool:
        return self.method.endswith("glasso")

    def penalty(self, data: Prepared) -> float | str:
        """The number, or the rule that chooses it."""
        default = "ebic" if data.is_covariance else "cv"
        penalty = self.alpha if self.alpha is not None else self.select or default
        if data.is_covariance:
            self._require_no_rows(penalty, data)
        if self.ebic_gamma is not None and penalty != "ebic":
            raise InputError("--ebic-gamma belongs to eBIC. Pass --select ebic, without --alpha.")
        return penalty

    def sample_size(self, data: Prepared) -> int | None:
        """The rows that the covariance is worth."""
        return (self.samples or data.pair_rows) if data.is_covariance else data.rows

    def estimator(self, data: Prepared) -> Any:
        penalty = self.penalty(data)
        shared: dict[str, Any] = {"verbose": True, "n_jobs": self.cores}
        if data.is_covariance:
            shared["covariance"] = "precomputed"
        else:
            shared |= {"correlation": self.correlation, "cv": "ordered" if self.ordered else 5}
        if self.has_likelihood:
            shared["n_samples"] = self.sample_size(data)
        if self.ebic_gamma is not None:
            shared["ebic_gamma"] = self.ebic_gamma
        match self.method:
            case "glasso":
                return proxcov.GraphicalLasso(penalty, **shared)
            case "dtrace":
                return proxcov.DTrace(penalty, **shared)
            case "noisy-glasso":
                return proxcov.NoisyGraphicalLasso(self.sigma, self.mu0 or 0.0, penalty, **shared)
        # A covariance matrix cannot be cross-validated, so mu0 is then 0 unless it is given.
        mu0 = self.mu0 if self.mu0 is not None else 0.0 if data.is_covariance else "cv"
        return proxcov.SparseLowRankCovariance(mu0, penalty, self.sigma or 0.0, **shared)

    def _require_no_rows(self, penalty: float | str, data: Prepared) -> None:
        source = "A covariance matrix" if self.is_covariance else "A pairwise covariance"
        otherwise = "" if self.is_covariance else " Or pass --missing drop or --missing mean."
        if self.bootstrap:
            raise InputError(f"{source} has no rows to resample. Leave out --bootstrap.{otherwise}")
        can_use_ebic = self.has_likelihood and self.sample_size(data) is not None
        if isinstance(penalty, str) and not (penalty == "ebic" and can_use_ebic):
            how = "--select ebic" if can_use_ebic else "--samples N to choose it by eBIC"
            raise InputError(
                f"{source} cannot be cross-validated or subsampled. "
                f"Pass --alpha{f', or {how}' if self.has_likelihood else ''}.{otherwise}"
            )


def fit_file(file: Path, reading: ReadOptions, request: FitRequest, out: Path) -> bool:
    """Whether the fit is certified."""
    if any(file.resolve() == (out / name).resolve() for name in OUTPUTS):
        raise InputError(f"The results would overwrite {file}. Choose another --out.")
    if not (nearest := next(x for x in (out, *out.absolute().parents) if x.exists())).is_dir():
        raise InputError(f"--out needs a folder, and {nearest} is a file.")
    with (
        threadpool_limits(request.cores),
        jit.on_compile(lambda: _say("Compiling the solver. This happens once.")),
        _printed_warnings() as messages,
    ):
        data, notes = _read(file, reading, request)
        model = request.estimator(data)
        _announce_cost(model, data, request.bootstrap or 0)
        model.fit(data.frame)
        resampled = model.bootstrap(data.frame, request.bootstrap) if request.bootstrap else None
    summary = _summary(file, request, data, model, notes, messages)
    if note := write_fit(model, request.method != "low-rank", summary, out, resampled):
        print(f"Note: {note}")
    _tell(summary, model.precision_ is not None, out)
    if resampled is not None and len(resampled):
        print(
            f"{(resampled['frequency'] >= 0.95).sum()} of the edges return in at least 95 % of "
            f"{request.bootstrap} resamples; edges.csv has the frequency and range of each."
        )
    return bool(model.converged_)


def _read(file: Path, reading: ReadOptions, request: FitRequest) -> tuple[Prepared, list[str]]:
    dataset = read_dataset(file, reading)
    try:
        steps = request.missing, request.standardize, request.correlation, request.top_variance
        return prepare(dataset, request.is_covariance, *steps), dataset.notes
    finally:
        for note in dataset.notes:
            print(f"Note: {note}", flush=True)


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@contextmanager
def _printed_warnings() -> Iterator[list[str]]:
    """Each warning is printed once and at once, so that a doomed long fit can be stopped."""
    messages: list[str] = []

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in messages:
            messages.append(str(message))
            _say(f"Warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.simplefilter("ignore", ScaleWarning)  # a note has said so
        warnings.showwarning = show
        yield messages


def _announce_cost(model: Any, data: Prepared, resamples: int) -> None:
    rows, columns = data.frame.shape
    seconds, needed = expected_cost(model, None if data.is_covariance else rows, columns, resamples)
    seconds += _WRITING_SECONDS * columns**2
    free = memory.available()
    if seconds < _LONG_SECONDS and needed < min(_LARGE_BYTES, free):
        return
    _say(
        f"Expect roughly {duration(seconds)}, {_size(needed)} of memory ({_size(free)} free) and "
        f"up to {_size(_WRITTEN_BYTES * columns**2)} of files for {columns} columns. A dense graph "
        "takes longer. For less, see --top-variance and --alpha."
    )
    if needed > free:
        warnings.warn("The memory may run out. --cores 1 needs less of it too.", stacklevel=1)


def _size(count: int) -> str:
    return f"{count / 2**30:.1f} GiB" if count >= 2**29 else f"{max(count / 2**20, 1):.0f} MiB"


def _summary(
    file: Path,
    request: FitRequest,
    data: Prepared,
    model: Any,
    notes: list[str],
    messages: list[str],
) -> dict[str, Any]:
    penalty, estimate = request.penalty(data), model.result_.matrix
    penalties = {name: getattr(model, f"{name}_", None) for name in ("alpha", "mu1")}
    penalties["mu0"] = getattr(model, "mu0_", getattr(model, "mu0", None))
    scores = model.scores_.replace([np.inf, np.nan], None)
    return {
        "format_version": files.FORMAT_VERSION,
        "proxcov": proxcov.__version__,
        "file": file.name,
        "method": request.method,
        "rows": data.rows or request.samples,
        "columns": list(data.frame),
        "missing": {
            "policy": request.missing,
            "values": data.missing,
            "rows_dropped": data.dropped,
        },
        "standardized": request.standardize,
        "selection": penalty if isinstance(penalty, str) else None,
        "penalties": {name: value for name, value in penalties.items() if value is not None},
        "sigma": getattr(model, "sigma", None),
        "edges": int(np.count_nonzero(estimate) - np.count_nonzero(estimate.diagonal())) // 2,
        "objective": model.result_.objective,
        "residual": model.residual_,
        "converged": model.converged_,
        "iterations": model.n_iter_,
        "scores": scores.to_dict("records"),
        "notes": notes,
        "warnings": messages,
        "effective_rows": request.sample_size(data),
        "correlation": request.correlation,
        "ebic_gamma": model.ebic_gamma if penalty == "ebic" else None,
        "ordered": request.ordered,
        "bootstrap": request.bootstrap,
    }


def _tell(summary: dict[str, Any], has_precision: bool, out: Path) -> None:
    penalties = ", ".join(f"{name} = {value:.4g}" for name, value in summary["penalties"].items())
    verdict = "Certified" if summary["converged"] else "NOT certified"
    rows = f"{summary['rows']} rows and " if summary["rows"] else ""
    print(
        f"Fitted {summary['method']} to {rows}{len(summary['columns'])} columns, with {penalties}."
    )
    print(
        f"{verdict} (residual {summary['residual']:.1g}): {summary['edges']} edges. "
        f"Results are in {out}"
    )
    if not has_precision:
        print("The estimate is singular, so there is no precision.csv and no partial correlation.")
