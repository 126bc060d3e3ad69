"""Figures as they go into an article."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from matplotlib.text import Text
from runs import FIGURES, ROOT, compiled, in_process, needs_tex_file

from proxcov import InputError, load_run, style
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
    reduced = replace(full, spec=replace(full.spec, label="quick"))
    with figures.applied(look := figures.Look()):
        stamps = [figures.draw(run, "won_fig1", look).get_supxlabel() for run in (full, reduced)]
    assert stamps == ["", "preset: quick"]


def test_a_figure_shows_the_papers_methods_unless_told_otherwise():
    def legend(**options):
        figure = load_run("reference").figure("benfenati_fig2", **options)
        return [text.get_text() for text in figure.legends[0].texts[:-1]]  # the last is the band

    assert legend() == ["MM", "DR", "GLASSO"]
    assert legend(methods=["mm", "auto"]) == ["MM", "fast (auto)"]


def restyle(folder, *arguments):
    in_process("restyle", "--out", folder, "--format", "svg", *arguments, cwd=ROOT)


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
    [
        ("--figure", "It has .*won_fig1"),
        ("--methods", "mm"),
        ("--style", "serif"),
        ("--table", "all, .*xia_times"),
        ("--label", "NAME=VALUE"),
        ("--scores", "rmse, fpr"),
    ],
)
def test_an_unknown_choice_lists_the_known_ones(tmp_path, option, message):
    with pytest.raises(InputError, match=message):
        restyle(tmp_path, "--figure", "benfenati_fig2", option, "nothing")
    assert list(tmp_path.iterdir()) == []


def test_an_empty_choice_of_methods_is_refused(tmp_path):
    with pytest.raises(InputError, match="no method ''"):
        restyle(tmp_path, "--methods", "")


def test_labels_colours_and_panels_are_the_users(tmp_path):
    (sheet := tmp_path / "own.mplstyle").write_text("axes.prop_cycle: cycler(color=['r', 'g'])\n")
    choices = {"labels": {"mm": "_Mine $5"}, "colors": {"mm": "#7a1fa2"}, "scores": ["fpr"]}
    figure = load_run("reference").figure("benfenati_fig2", style=str(sheet), **choices)
    (ax,) = figure.axes
    assert ax.get_ylabel().startswith("fpr")
    assert [line.get_color() for line in ax.lines[:3]] == ["#7a1fa2", "g", "r"]
    assert figure.legends[0].texts[0].get_text() == r"_Mine \$5"
    with pytest.raises(InputError, match="no colour"):
        load_run("reference").figure("benfenati_fig2", colors={"mm": "purpel"})


@pytest.mark.parametrize(
    "name", ["benfenati_table4_counts", "icassp_sweep", "noise_graphs", "noise_rivals", "xia_paths"]
)
def test_labels_stay_apart_on_a_slide(name):
    figure = load_run("reference").figure(name, width=10, height=5.6, font_size=20, style="ggplot")
    labels = [x for ax in figure.axes for x in (ax.title, ax.xaxis.label, ax.yaxis.label)]
    texts = list(filter(Text.get_text, (*figure.legends[0].texts, *figure.texts, *labels)))
    boxes = [x.get_window_extent() for x in texts]
    assert min(x.get_fontsize() for x in texts) >= 12
    assert not any(a.padded(-1).overlaps(b) for a, b in combinations(boxes, 2))
    assert all(figure.bbox.padded(1).count_contains(box.corners()) == 4 for box in boxes)


def test_a_heat_maps_greys_rise_with_its_values():
    greys = style.SIGNED(np.linspace(0, 1, 9))[:, :3] @ [0.299, 0.587, 0.114]
    assert np.diff(greys).min() > 0.05


def test_eps_has_pale_bands_without_transparency(tmp_path, caplog):
    restyle(tmp_path, "--figure", "benfenati_fig2", "--format", "eps", "--color", "mm=black")
    assert "0.8 setgray" in (tmp_path / "benfenati_fig2.eps").read_text()
    assert "transparency" not in caplog.text


@needs_tex_file("pgf.sty")
def test_pgf_compiles_with_its_images_and_keeps_a_label_as_text(tmp_path):
    label = r"mm=50% $a_b & \x{"
    restyle(tmp_path, "--figure=icassp_panels", "--format=pgf", "--width=6", "--label", label)
    assert r"50\% \$a\_b \& \textbackslash{}x\{" in (tmp_path / "icassp_panels.pgf").read_text()
    compiled(tmp_path, r"\noindent\input{icassp_panels.pgf}", r"\usepackage{pgf}")


@needs_tex_file("type1ec.sty")
def test_a_style_may_have_latex_set_the_text(tmp_path):
    (sheet := tmp_path / "tex.mplstyle").write_text("text.usetex: True\n")
    options = "--figure=benfenati_fig2", "--scores=rmse", f"--style={sheet}"
    restyle(tmp_path, *options, "--label", "mm=μ₀ & 5% #1")
    assert "CMMI" in (tmp_path / "benfenati_fig2.svg").read_text()
    with pytest.raises(InputError, match="LaTeX could not set"):
        restyle(tmp_path, *options, "--label", "mm=噪声")
