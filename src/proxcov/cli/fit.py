"""`proxcov fit`: one of the four models on a user's file."""

import sys
import warnings
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

import proxcov
from proxcov import files
from proxcov.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

Model = StrEnum("Model", {name: name for name in ("glasso", "noisy-glasso", "dtrace", "low-rank")})  # type: ignore[misc]
Rule = StrEnum("Rule", ["cv", "ebic"])
Missing = StrEnum("Missing", ["drop", "pairwise", "mean", "error"])
Names = list[str] | None


def fit(
    file: Annotated[Path, Argument(help="CSV, TSV, whitespace text, xlsx or npy.")],
    out: Annotated[Path, Option(help="The folder for the results.")],
    method: Annotated[Model, Option()] = Model["glasso"],
    alpha: Annotated[float | None, Option(help="The l1 penalty. Default: selected.")] = None,
    select: Annotated[Rule | None, Option(help="Default: cv; for a covariance, ebic.")] = None,
    sigma: Annotated[
        float | None, Option(help="The noise's standard deviation, after any --standardize.")
    ] = None,
    mu0: Annotated[
        float | None, Option(help="The spectral penalty of noisy-glasso and low-rank.")
    ] = None,
    standardize: Annotated[bool, Option("--standardize", help="Scale to unit variances.")] = False,
    covariance: Annotated[
        bool, Option("--covariance", help="FILE is a covariance matrix.")
    ] = False,
    samples: Annotated[
        int | None, Option(min=2, help="The rows behind a covariance, for eBIC.")
    ] = None,
    columns: Annotated[Names, Option(help="Names, numbers or ranges to use: a,b,5-9.")] = None,
    drop: Annotated[Names, Option(help="Columns to leave out, in the same form.")] = None,
    missing: Annotated[Missing, Option(help="What to do about missing values.")] = Missing["drop"],
    na: Annotated[Names, Option(help="A further spelling of a missing value.")] = None,
    header: Annotated[bool | None, Option(help="Whether the table starts with names.")] = None,
    decimal: Annotated[str | None, Option(help="The decimal mark: . or ,")] = None,
    encoding: Annotated[str | None, Option(help="Such as cp1251.")] = None,
    sheet: Annotated[str | None, Option(help="The sheet of a workbook.")] = None,
) -> None:
    """Estimate a sparse precision or covariance matrix from your own data."""
    from proxcov.io.preparing import prepare
    from proxcov.io.reading import ReadOptions, read_dataset
    from proxcov.io.writing import OUTPUTS, write_fit

    if any(file.resolve() == (out / name).resolve() for name in OUTPUTS):
        raise InputError(f"The results would overwrite {file}. Choose another --out.")
    if alpha is not None and select is not None:
        raise InputError("--alpha fixes the penalty and --select chooses it: give one of them.")
    if alpha is not None and not 0 <= alpha < float("inf"):
        raise InputError(f"--alpha must be a finite number of at least 0, got {alpha}.")
    options = ReadOptions(
        columns or (), drop or (), covariance, header, decimal, encoding, sheet, na or ()
    )
    dataset = read_dataset(file, options)
    try:
        data = prepare(dataset, covariance, missing.value, standardize)
    finally:
        for note in dataset.notes:
            print(f"Note: {note}")
    rows = data.rows or samples
    penalty = alpha if alpha is not None else _rule(method, select, data.is_covariance, rows)
    model = _estimator(method, penalty, sigma, mu0, data.is_covariance, rows)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            model.fit(data.frame)
        finally:
            messages = list(dict.fromkeys(str(warning.message) for warning in caught))
            for message in messages:
                print(f"Warning: {message}", file=sys.stderr)
    summary = {
        "format_version": files.FORMAT_VERSION,
        "proxcov": proxcov.__version__,
        "file": file.name,
        "method": method.value,
        "rows": rows,
        "columns": list(data.frame),
        "missing": {"policy": missing.value, "values": data.missing, "rows_dropped": data.dropped},
        "standardized": standardize,
        "selection": penalty if isinstance(penalty, str) else None,
        **_findings(model),
        "notes": dataset.notes,
        "warnings": messages,
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a script that the figure's font lacks
        write_fit(model, method != "low-rank", summary, out)
    _tell(summary, model.precision_ is not None, out)
    if not model.converged_:
        raise Exit(1)


def _rule(method: str, select: str | None, is_covariance: bool, rows: int | None) -> str:
    rule, is_likelihood = select or ("ebic" if is_covariance else "cv"), method.endswith("glasso")
    if is_covariance and (rule == "cv" or not is_likelihood or rows is None):
        other = ", or --samples N to choose it by eBIC" if is_likelihood else ""
        raise InputError(f"A covariance matrix cannot be cross-validated. Pass --alpha{other}.")
    if rule == "ebic" and not is_likelihood:
        raise InputError(f"eBIC needs a likelihood, and {method} has none. Use --select cv.")
    return str(rule)


def _estimator(
    method: str,
    penalty: float | str,
    sigma: float | None,
    mu0: float | None,
    is_covariance: bool,
    rows: int | None,
) -> Any:
    shared: dict[str, Any] = {
        "covariance": "precomputed" if is_covariance else None,
        "verbose": True,
    }
    if method == "noisy-glasso":
        return proxcov.NoisyGraphicalLasso(sigma, mu0 or 0.0, penalty, n_samples=rows, **shared)
    if method == "low-rank":
        # A covariance has no folds, so there the rank penalty is what the user gives, or none.
        rank_penalty = mu0 if mu0 is not None else 0.0 if is_covariance else "cv"
        return proxcov.SparseLowRankCovariance(rank_penalty, penalty, sigma or 0.0, **shared)
    if sigma is not None or mu0 is not None:
        raise InputError(f"--sigma and --mu0 belong to noisy-glasso and low-rank, not to {method}.")
    if method == "glasso":
        return proxcov.GraphicalLasso(penalty, n_samples=rows, **shared)
    return proxcov.DTrace(penalty, **shared)


def _findings(model: Any) -> dict[str, Any]:
    penalties = {name: getattr(model, f"{name}_", None) for name in ("alpha", "mu1")}
    penalties["mu0"] = getattr(model, "mu0_", getattr(model, "mu0", None))
    scores: pd.DataFrame = model.scores_.replace(float("inf"), None)
    return {
        "penalties": {name: value for name, value in penalties.items() if value is not None},
        "sigma": getattr(model, "sigma", None),
        "edges": int(
            ((model.result_.matrix != 0).sum() - (model.result_.matrix.diagonal() != 0).sum()) // 2
        ),
        "objective": model.result_.objective,
        "residual": model.residual_,
        "converged": model.converged_,
        "iterations": model.n_iter_,
        "scores": scores.to_dict("records"),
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
