"""The report as one self-contained HTML page, and as Markdown."""

from base64 import b64encode
from functools import partial
from io import BytesIO
from math import isfinite, isnan
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape
from markdown_it import MarkdownIt

from proxcov import files
from proxcov.escaping import for_markdown
from proxcov.experiment.claims import Entry
from proxcov.experiment.rows import Run
from proxcov.experiment.table import number
from proxcov.experiment.verdicts import SETTINGS
from proxcov.report.article import Article
from proxcov.report.outcome import KINDS
from proxcov.report.tables import markdown
from proxcov.report.tables.grid import MARKS, outcome_of


def write_html(article: Article, path: str) -> None:
    errata = MarkdownIt("commonmark", {"html": False}).enable("table").render(article.errata)
    files.write_text(path, render("page.html", article.run, article=article, errata=errata))


def write_markdown(article: Article, path: str) -> None:
    formats = article.run.settings["style"]["formats"]
    kind = next(kind for kind in ("png", "svg", "pdf", "eps", "pgf") if kind in formats)
    folder = f"../../figures/{article.run.folder.name}"
    files.write_text(
        path, render("page.md", article.run, article=article, folder=folder, kind=kind)
    )


def write_outcome(article: Article, path: str) -> None:
    files.write_text(path, render("outcome.svg", article.run, bars=article.bars))


def render(template: str, run: Run, **content: Any) -> str:
    environment = Environment(
        loader=PackageLoader("proxcov.report"),
        autoescape=select_autoescape(["html", "svg"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"md": for_markdown, "md_table": markdown.as_markdown}
    environment.filters |= {"ours": _ours, "interval": _interval, "outcome": _outcome}
    environment.filters["png"] = partial(_png, run)
    constants = {"MARKS": MARKS, "SETTINGS": SETTINGS, "KINDS": KINDS}
    return environment.get_template(template).render(run=run, **constants, **content)


def _outcome(entry: Entry) -> str:
    return outcome_of(entry)


def _ours(entry: Entry) -> str:
    return number(entry.ours, _digits(entry))


def _interval(entry: Entry) -> str:
    low, high = (number(bound, _digits(entry)) for bound in (entry.low, entry.high))
    if isnan(entry.low) or isnan(entry.high):
        return ""
    if isfinite(entry.low) and isfinite(entry.high):
        return f"{low} to {high}"
    return f"at least {low}" if isfinite(entry.low) else f"at most {high}"


def _digits(entry: Entry) -> int:
    """Enough to tell the interval's ends apart."""
    ends = entry.low, entry.high
    return next((n for n in range(4, 9) if len({f"{x:.{n - 1}g}" for x in ends}) > 1), 4)


def _png(run: Run, name: str) -> str:
    """A figure as base64. The run's own PNG is used if there is one, since drawing is slow."""
    drawn = Path("figures", run.folder.name, f"{name}.png")
    if "png" in run.settings["style"]["formats"] and drawn.is_file():
        return b64encode(drawn.read_bytes()).decode()
    from proxcov import style
    from proxcov.report import figures

    with figures.applied(look := figures.Look()):
        style.save(figures.draw(run, name, look), picture := BytesIO(), "png")
    return b64encode(picture.getvalue()).decode()
