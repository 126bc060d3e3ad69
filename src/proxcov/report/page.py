"""The report as one self-contained HTML page, and as Markdown."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, select_autoescape
from markdown_it import MarkdownIt
from markupsafe import Markup, escape

from proxcov import files
from proxcov.escaping import for_markdown
from proxcov.experiment.rows import Run
from proxcov.experiment.verdicts import SETTINGS
from proxcov.report import agreement, exhibits, facts, reference, scorecard
from proxcov.report.article import Article
from proxcov.report.outcome import KINDS
from proxcov.report.tables import plain
from proxcov.report.tables.arranging import MARKS, misses_among, outcome_of

_RESOLVERS = {"doi": "https://doi.org/", "arXiv": "https://arxiv.org/abs/"}
_IDENTIFIER = re.compile(rf"({'|'.join(_RESOLVERS)}):(\S*\w)")


def write_html(article: Article, path: str) -> None:
    run, entries = article.run, article.entries
    content = {
        "errata": MarkdownIt("commonmark", {"html": False}).enable("table").render(article.errata),
        "files_of": partial(exhibits.downloads_of, run, entries=entries),
        "all_rows": exhibits.Download("CSV", "scorecard.csv", scorecard.as_csv(entries)),
        "all_solves": lambda: exhibits.Download(
            "CSV of all solves", agreement.FILE, (run.folder / agreement.FILE).read_bytes()
        ),
    }
    files.write_text(path, render("page.html", run, article=article, **content))


def write_markdown(article: Article, path: str) -> None:
    formats = article.run.spec.style["formats"]
    kind = next(kind for kind in ("png", "svg", "pdf", "eps", "pgf") if kind in formats)
    folder = f"../../figures/{article.run.folder.name}"
    files.write_text(
        path, render("page.md", article.run, article=article, folder=folder, kind=kind)
    )


def write_outcome(article: Article, path: str) -> None:
    files.write_text(
        path, render("outcome.svg", article.run, bars=article.bars, page="report.html")
    )


def render(template: str, run: Run, **content: Any) -> str:
    environment = Environment(
        loader=PackageLoader("proxcov.report"),
        autoescape=select_autoescape(["html", "svg"]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "md": for_markdown,
        "md_table": plain.as_markdown,
        "md_linked": lambda text: _linked(for_markdown(text), "[{}]({})".format),
        "linked": lambda text: Markup(_linked(escape(text), '<a href="{1}">{0}</a>'.format)),
        "pointing": partial(_with_pointers, run),
        "outcome": outcome_of,
        "misses": misses_among,
        "png": lambda name: exhibits.figure_file(run, name, "png").address,
    }
    constants = {"MARKS": MARKS, "SETTINGS": SETTINGS, "KINDS": KINDS, "facts": facts}
    constants |= {"AGREEMENT": agreement.TITLE, "COMMAND": reference.COMMAND}
    return environment.get_template(template).render(run=run, **constants, **content)


def _with_pointers(run: Run, text: str) -> Markup:
    """The text, with a link at each mention of the errata, or of one of the run's exhibits."""
    names = [x for x in (*run.tables, *run.figures) if "_" in x]
    pattern = "|".join([r"(?<=see the )errata", *map(re.escape, names)])
    return Markup(re.sub(rf"\b({pattern})\b", r'<a href="#\1">\1</a>', str(escape(text))))


def _linked(citation: str, link: Callable[[str, str], str]) -> str:
    """`link` takes the text and the address of a DOI or an arXiv number."""
    return _IDENTIFIER.sub(lambda x: link(x[0], _RESOLVERS[x[1]] + x[2]), str(citation))
