"""The work of `proxcov fit`: read, fit, write, and say what happened."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

import proxcov
from proxcov import files
from proxcov.cli.fit_request import FitRequest
from proxcov.errors import InputError, ScaleWarning
from proxcov.estimators.cost import expected_cost
from proxcov.io.preparing import Prepared, prepare
from proxcov.io.reading import ReadOptions, read_dataset
from proxcov.io.writing import OUTPUTS, write_fit
from proxcov.numerics import jit, memory
from proxcov.phrases import duration

_LONG_SECONDS, _LARGE_BYTES = 20, 2**30  # from here on, the user is told what to expect
_WRITING_SECONDS, _WRITTEN_BYTES = 2e-7, 26  # per pair of columns, for both matrices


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
