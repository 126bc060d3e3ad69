"""`proxcov fit`: its options. The work is in `fit_steps`, so that --help need not load it."""

from dataclasses import fields
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from proxcov.errors import InputError

_METHODS = ("glasso", "noisy-glasso", "dtrace", "low-rank")
FitMethod = StrEnum("FitMethod", {name: name for name in _METHODS})  # type: ignore[misc]
Rule = StrEnum("Rule", ["cv", "ebic", "stars"])
Missing = StrEnum("Missing", ["drop", "pairwise", "mean", "error"])
Correlation = StrEnum("Correlation", ["pearson", "spearman", "kendall", "polychoric"])
Repeatable = list[str] | None


def fit(
    file: Annotated[
        Path,
        Argument(help="CSV, TSV, whitespace text, xlsx, sav, dta, rds, Parquet, npy, npz or mat."),
    ],
    out: Annotated[Path, Option(help="The folder for the results.")],
    method: Annotated[FitMethod, Option()] = FitMethod["glasso"],
    alpha: Annotated[float | None, Option(help="The l1 penalty. Default: selected.")] = None,
    select: Annotated[
        Rule | None,
        Option(
            help="cv predicts best; ebic and stars keep fewer false edges. "
            "Default: cv; for a covariance, ebic."
        ),
    ] = None,
    sigma: Annotated[
        float | None, Option(help="The noise's standard deviation, after any --standardize.")
    ] = None,
    mu0: Annotated[
        float | None, Option(help="The spectral penalty of noisy-glasso and low-rank.")
    ] = None,
    standardize: Annotated[bool, Option("--standardize", help="Scale to unit variances.")] = False,
    covariance: Annotated[
        bool, Option("--covariance", help="FILE is a covariance or correlation matrix.")
    ] = False,
    samples: Annotated[
        int | None, Option(min=2, help="The rows behind a covariance, for eBIC.")
    ] = None,
    columns: Annotated[Repeatable, Option(help="Names, numbers or ranges to use: a,b,5-9.")] = None,
    drop: Annotated[Repeatable, Option(help="Columns to leave out, in the same form.")] = None,
    drop_rows: Annotated[
        Repeatable, Option(help="Rows to leave out, by label or line: Total,62.")
    ] = None,
    unit_diagonal: Annotated[
        bool, Option("--unit-diagonal", help="Set a matrix's diagonal to 1, as for correlations.")
    ] = False,
    missing: Annotated[Missing, Option(help="What to do about missing values.")] = Missing["drop"],
    na: Annotated[Repeatable, Option(help="A further spelling of a missing value.")] = None,
    header: Annotated[bool | None, Option(help="Whether the table starts with names.")] = None,
    decimal: Annotated[str | None, Option(help="The decimal mark: . or ,")] = None,
    encoding: Annotated[str | None, Option(help="Such as cp1251.")] = None,
    sheet: Annotated[str | None, Option(help="The sheet of a workbook.")] = None,
    table: Annotated[str | None, Option(help="One of several tables, by number or title.")] = None,
    member: Annotated[
        str | None, Option(help="The file in a zip, or the array in an npz or mat file.")
    ] = None,
    transpose: Annotated[bool, Option("--transpose", help="Each row is a variable.")] = False,
    top_variance: Annotated[
        int | None, Option(min=2, metavar="N", help="Keep the N columns of largest variance.")
    ] = None,
    correlation: Annotated[
        Correlation,
        Option(
            help="Ranks suit skewed data and outliers; polychoric suits Likert and yes/no items."
        ),
    ] = Correlation["pearson"],
    ebic_gamma: Annotated[
        float | None, Option(help="0 gives BIC, and more gives fewer edges. Default: 0.5.")
    ] = None,
    ordered: Annotated[
        bool, Option("--ordered", help="The rows are a time series: keep neighbours together.")
    ] = False,
    bootstrap: Annotated[
        int | None,
        Option(min=2, metavar="N", help="Refit N resamples, for each edge's frequency and range."),
    ] = None,
    cores: Annotated[
        int | None, Option(min=1, help="The most cores to use. Default: all, where that pays.")
    ] = None,
) -> None:
    """Estimate a sparse precision or covariance matrix from your own data."""
    options = dict(locals())
    from proxcov.cli.fit_steps import FitRequest, fit_file
    from proxcov.io.table import ReadOptions

    # Both records name their fields after the options.
    options |= {"is_covariance": covariance, "columns": columns or (), "drop": drop or ()}
    options["drop_rows"] = drop_rows or ()
    request = FitRequest(**{field.name: options[field.name] for field in fields(FitRequest)})
    options["missing"] = na or ()
    reading = ReadOptions(**{field.name: options[field.name] for field in fields(ReadOptions)})
    try:
        is_certified = fit_file(file, reading, request, out)
    except MemoryError:
        raise InputError(
            "The memory ran out. Keep fewer columns with --top-variance N, fix the penalty with "
            "--alpha, pass --cores 1, or use a larger machine."
        ) from None
    if not is_certified:
        raise Exit(1)
