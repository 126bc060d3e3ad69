"""Figures as they go into an article."""

from dataclasses import replace

import pytest
from runs import FIGURES
from typer.testing import CliRunner

from proxcov import InputError, load_run
from proxcov.cli import app
from proxcov.report import figures
from proxcov.run.stored import open_run


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_fits_one_column_with_nothing_cut_off(name):
    figure = load_run("reference").figure(name, width=3.5)
    drawn, height = figure.get_tightbbox(), figure.get_figheight()
    assert height <= 8
    assert min(drawn.x0, drawn.y0, 3.5 - drawn.x1, height - drawn.y1) > -0.01


def test_only_a_reduced_run_is_stamped():
    full = open_run("reference")
    reduced = replace(full, settings=full.settings | {"label": "quick"})
    with figures.applied(look := figures.Look()):
        stamps = [figures.draw(run, "won_fig1", look).get_supxlabel() for run in (full, reduced)]
    assert stamps == ["", "preset: quick"]


def test_a_figure_shows_the_papers_methods_unless_told_otherwise():
    def legend(**options):
        figure = load_run("reference").figure("benfenati_fig2", **options)
        return [text.get_text() for text in figure.legends[0].texts]

    assert legend() == ["MM", "DR", "GLASSO"]
    assert legend(methods=["mm", "auto"]) == ["MM", "fast (auto)"]


def restyle(folder, *arguments):
    result = CliRunner().invoke(
        app, ["restyle", "--out", str(folder), "--format", "svg", *arguments]
    )
    if result.exception:
        raise result.exception


def test_one_figure_takes_a_height_and_the_users_style(tmp_path):
    (sheet := tmp_path / "journal.mplstyle").write_text("axes.facecolor: abcdef\n")
    options = ["--figure", "won_fig1", "--width", "3.5", "--height", "2"]
    restyle(tmp_path / "own", *options, "--style", str(sheet))
    (picture,) = (tmp_path / "own").iterdir()
    assert 'width="252pt" height="144pt"' in picture.read_text()
    assert "#abcdef" in picture.read_text()
    restyle(tmp_path / "serif", *options, "--style", "serif")
    assert "STIX" in (tmp_path / "serif/won_fig1.svg").read_text()


@pytest.mark.parametrize(
    ("option", "message"),
    [("--figure", "It has .*won_fig1"), ("--methods", "mm"), ("--style", "serif")],
)
def test_an_unknown_choice_lists_the_known_ones(tmp_path, option, message):
    with pytest.raises(InputError, match=message):
        restyle(tmp_path, option, "nothing")
    assert list(tmp_path.iterdir()) == []
