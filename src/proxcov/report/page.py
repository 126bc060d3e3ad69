"""The report: one self-contained HTML page."""

from base64 import b64encode
from io import BytesIO
from pathlib import Path

import yaml
from jinja2 import Environment, PackageLoader, StrictUndefined
from markdown_it import MarkdownIt

from proxcov import files
from proxcov.pipeline.plan import FIGURES, TABLES
from proxcov.report import figures, scorecard, tables
from proxcov.report.run import Run
from proxcov.report.tables.formats import cells, number

_LOOK = {"width": 8, "font_size": 10}
_SECTIONS = {
    "covariance": "Sparse low-rank covariance",
    "noise_sweep": "Noisy graphical lasso",
    "prox_tables": "Spectral operators",
    "perspective": "Perspective prox",
    "applications": "Applications of the perspective prox",
    "dtrace": "D-trace",
}
_CAPTIONS = {
    "benfenati_fig1": "Benfenati, Fig. 1: the truth and the estimates on the first draw.",
    "benfenati_fig2": "Benfenati, Fig. 2: error against noise. The fast solver has MM's model.",
    "icassp_panels": "ICASSP, Fig. 1: the first draw. The colour scale clips the diagonal.",
    "icassp_sweep": "The ICASSP sweep, with N as stated and as its figures suggest.",
    "prox_operators": "The operators of Tables 1 to 3, on one eigenvalue.",
    "won_fig1": "Won, Fig. 1: convergence on the first draw. The grey line is the tolerance.",
    "xia_paths": "Support recovery along the lambda path, with the points of Xia's Table 1.",
}


def write(run: Run, errata: str, path: str) -> None:
    environment = Environment(
        loader=PackageLoader("proxcov.report", "."), autoescape=True, undefined=StrictUndefined
    )
    environment.filters["number"] = number
    entries, provenance = scorecard.build(run), files.read_json(run.folder / "provenance.json")
    sections = [
        {
            "id": name,
            "title": title,
            "figures": [(_CAPTIONS[figure], _png(run, figure)) for figure in FIGURES[name]],
            "tables": [(t, *cells(t)) for t in (tables.BUILDERS[key](run) for key in TABLES[name])],
        }
        for name, title in _SECTIONS.items()
        if name in run.settings
    ]
    # The errata's title is dropped and their headings move down, to fit under ours.
    text = Path(errata).read_text(encoding="utf-8").partition("\n")[2].replace("\n#", "\n##")
    page = environment.get_template("page.html").render(
        preset=run.label,
        counts=scorecard.counts(entries),
        entries=entries,
        sections=sections,
        errata=MarkdownIt("commonmark", {"html": False}).enable("table").render(text),
        settings=yaml.safe_dump(
            provenance.pop("settings"), sort_keys=False, default_flow_style=None
        ),
        provenance=provenance,
    )
    files.write_text(path, page)


def _png(run: Run, name: str) -> str:
    figures.draw(run, name, _LOOK, "png", picture := BytesIO())
    return b64encode(picture.getvalue()).decode()
