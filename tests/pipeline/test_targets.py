"""Asking for a table or a figure by its name, at any noise level."""

import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from runs import (
    FIGURES,
    ROOT,
    TABLES,
    compiled,
    in_process,
    needs_latex,
    proxcov,
    snakemake,
    written,
)

from proxcov import InputError, __version__, load_run
from proxcov.experiment.config import with_edits
from proxcov.papers.benfenati.covariance import study as covariance
from proxcov.pipeline import omissions
from proxcov.pipeline.launch import Launcher
from proxcov.pipeline.plan import Plan
from proxcov.report import figures, macros, scorecard, tables
from proxcov.run import targets
from proxcov.run.settings import preset_settings, resolve
from proxcov.run.stored import run_at

smoke = pytest.mark.xdist_group("smoke")


def cells(**overrides):
    plan = Plan(resolve(overrides))
    return [cell for job in plan.jobs(*plan.experiments) for cell in job.cells]


def test_every_table_and_figure_is_listed_with_its_times(tmp_path):
    lines = in_process("list", cwd=tmp_path).splitlines()
    for name in (*TABLES, *FIGURES, "won_table2", "won", "dtrace"):
        assert any(re.search(rf"  {name}  .*\d (s|min|h) +[\d.]+ (s|min|h)$", x) for x in lines), (
            name
        )
    assert in_process("--version", cwd=tmp_path) == f"proxcov {__version__}\n"


def test_a_target_computes_only_its_own_cells_and_all_are_those_of_the_whole_run():
    whole = {cell.key for cell in cells()}
    for name in targets.catalogue():
        assert set() < {cell.key for cell in cells(targets=[name])} < whole, name
    fig2 = pd.DataFrame(x.labels for x in cells(targets=["benfenati_fig2"]) if x.draw is not None)
    assert len(fig2) == 8 * 3 * 4
    assert (set(fig2["samples"]), set(fig2["method"])) == ({1000}, {"mm", "dr", "glasso"})
    assert {x.labels["method"] for x in cells(targets=["xia_bound"])} == {"apg-printed"}
    assert list(resolve({"targets": ["xia_table1"]}).experiments[0].studies) == ["dtrace"]


def test_two_targets_of_one_study_get_the_cells_of_both():
    keys = [{x.key for x in cells(targets=names)} for names in (["xia_table1"], ["xia_bound"])]
    assert {x.key for x in cells(targets=["xia_table1", "xia_bound"])} == keys[0] | keys[1]


@smoke
@pytest.mark.parametrize("name", targets.catalogue())
def test_a_target_is_made_from_its_own_rows_alone(smoke_folder, tmp_path, name):
    """And it shows what the whole run does."""
    whole, asked = smoke_folder / "results/smoke", {"preset": "smoke", "targets": [name]}
    run, own = run_at(tmp_path, resolve(asked)), {x.identity for x in cells(**asked)}
    (tmp_path / "rows").mkdir()
    for study in run.studies:
        rows = pd.read_csv(whole / f"rows/{study}.csv")
        rows = rows[rows["cell"].isin(own)] if len(rows) else rows
        rows.to_csv(tmp_path / f"rows/{study}.csv", index=False)
        with np.load(whole / f"rows/{study}.npz") as stored:
            places = {str(old): new for new, old in enumerate(rows.index)}
            pairs = ((*key.split("/"), array) for key, array in stored.items())
            arrays = {f"{places[k]}/{kind}": array for k, kind, array in pairs if k in places}
        np.savez(tmp_path / f"rows/{study}.npz", **arrays)
    verdicts = scorecard.by_key(scorecard.build(run))
    for table in run.tables:
        tables.write(run, [path := tmp_path / f"{table}.md"])
        lines = [x for x in path.read_text().splitlines() if x.startswith("|")]
        assert set(lines) <= set((whole / "tables" / path.name).read_text().splitlines())
        printed = (x for x in tables.arranged(run, table, verdicts).lines if x.is_printed)
        assert all(y.entry for x in printed for box in x.boxes for y in box.numerals if y.text)
    figures.write(run, figures.Look(), [tmp_path / f"{x}.svg" for x in run.figures])


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({"targets": ["benfenati_fig2"], "sigma": [1, 2]}, {"noise_sweep.sigmas": [1, 2]}),
        ({"targets": ["icassp_panels"], "sigma": [1]}, {"noise_sweep.icassp.panel_sigma": 1}),
        ({"targets": ["noise_graphs"], "draws": 3}, {"noise_sweep.graphs.draws": 3}),
        (
            {"targets": ["xia_table1"], "sigma": 2, "draws": 20},
            {"dtrace.sigma": 2, "dtrace.draws": 20},
        ),
        ({"experiments": ["covariance", "perspective"], "sigma": 1}, {"covariance.sigma": 1}),
    ],
)
def test_sigma_and_draws_set_the_keys_of_their_targets_and_no_others(asked, expected):
    def flat(settings):
        return pd.json_normalize({x: settings[x] for x in preset_settings()["experiments"]}).iloc[0]

    new, old = (flat(resolve(x).settings) for x in (asked, {}))
    assert {key: x for key, x in new.items() if x != old[key]} == expected


def test_the_levels_of_another_target_are_not_stated_as_changes():
    changed = {"noise_sweep": {"sigmas": [1.0], "draws": 1}}
    slides, fig2 = (resolve(changed | {"targets": [x]}) for x in ("icassp_sweep", "benfenati_fig2"))
    assert slides.changes(*slides.experiments) == "draws = 1"
    assert "noise_sweep.sigmas has no effect" in slides.remarks()[0]
    assert fig2.changes(*fig2.experiments) == "sigmas = [1]; draws = 1" and not fig2.remarks()


def test_a_run_of_all_says_where_several_levels_apply():
    (note,) = resolve({"sigma": [0.3, 1]}).remarks()
    assert "benfenati_fig2, icassp_sweep, noise_rivals and noise_graphs alone" in note


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("won_tabel1", "Did you mean won_table1"),
        ("icassp_fig1", "Did you mean icassp_panels"),
        ("Figure2", "Did you mean benfenati_fig2"),
        ("won_table1 --sigma 1", "won_table1 has no noise level"),
        ("won --sigma 1", "has no noise level"),
        ("won_table2 --draws 5", "shows no mean over draws"),
        ("benfenati_fig2 --sigma 1,-1", "sigma.1"),
        ("benfenati_fig2 --sigma 2:1:3", "--sigma 2:1:3: the range is empty"),
        ("won_table1 --plugin a=b:c", "proxcov race perspective --plugin"),
    ],
)
def test_a_mistake_is_refused_before_any_job(tmp_path, arguments, message):
    with pytest.raises(InputError, match=message):
        in_process("reproduce", *arguments.split(), cwd=tmp_path)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "name", ["benfenati_table4", "benfenati_fig1", "icassp_panels", "xia_table1"]
)
def test_several_levels_are_refused_with_a_command_that_works(tmp_path, monkeypatch, name):
    with pytest.raises(InputError, match="has one noise level") as refusal:
        in_process("reproduce", name, "--sigma", "0.2:0.4:3", cwd=tmp_path)
    asked = []
    monkeypatch.setattr("proxcov.cli.options.run_workflow", lambda x, *_, **__: asked.append(x))
    in_process(*shlex.split(str(refusal.value).partition("run: proxcov ")[2]), cwd=tmp_path)
    assert {cell.labels["sigma"] for cell in cells(**asked[0])} == {0.2, 0.3, 0.4}


def test_table_4s_signal_is_the_papers_at_any_noise_level():
    def rows(**sigma):
        case = cells(targets=["benfenati_table4"], **sigma)[0].case
        return covariance.blocks(case.parameters, 2026, 0).X

    usual, loud, louder = rows(), rows(sigma=1), rows(sigma=1.9)
    np.testing.assert_allclose(louder - loud, loud - usual, atol=1e-12)
    assert (loud - usual).std() == pytest.approx(0.9, rel=0.05)
    assert resolve({"covariance": {"sigma": 0.3}}).settings["covariance"]["signal_sigma"] == 0.3


def test_one_line_says_what_quick_leaves_out(tmp_path, monkeypatch):
    def line(**asked):
        return omissions.sentence(Launcher(Plan(resolve(asked)), asked, Path(), cores=2))

    monkeypatch.chdir(tmp_path)  # away from any stored cells
    assert re.fullmatch(
        r"The preset quick leaves out pdhg at N = 100, 300, 500\. For all, in about \d+ min on 2 "
        r"cores: proxcov reproduce won_table2_joint_mle --preset paper",
        line(targets=["won_table2_joint_mle"]),
    )
    assert "ipd (other signals) at n = 300" in line(targets=["benfenati_table4"])
    assert "p = 2000; input = dense; " in line(targets=["won_table1"])
    assert line(targets=["won_table1"], preset="paper") == line(experiments=["perspective"]) == ""


@smoke
def test_a_table_is_shown_and_is_a_run_of_its_own_that_shares_the_cells(smoke_folder):
    before = written(smoke_folder / "results/smoke") | written(smoke_folder / "results/.cells")
    printed = proxcov("reproduce", "won_table2", "--preset", "smoke", cwd=smoke_folder)
    assert before.items() <= written(smoke_folder / "results").items()
    assert "cells are stored" in printed
    results = smoke_folder / "results/won_table2"
    for block in ("scaled_lasso", "joint_mle", "graphical"):
        assert str(results / f"tables/won_table2_{block}_compared.tex") in printed
    assert printed.index("Obj-PDHG") < printed.index("--preset paper") < printed.index("Report:")
    assert set(load_run(results).scorecard["item"].str[:7]) == {"Table 2"}
    done = snakemake("won_table2", "--dry-run", "--config", "preset=smoke", cwd=smoke_folder)
    assert "Nothing to be done" in done


def test_plain_snakemake_plans_a_figures_own_run(tmp_path):
    planned = snakemake("benfenati_fig2", "--dry-run", "--config", "sigma=0.7", cwd=tmp_path)
    assert set(re.findall(r"(?:results|figures)/(\w+)/", planned)) == {"benfenati_fig2"}
    assert set(re.findall(r"wildcards: job=(\w+-\w+-[\w.]+)", planned)) == {
        "noise_sweep-samples_1000-sigma_0.7"
    }


def stored_fig2(folder, name, sigma, **columns):
    rows = pd.read_csv(ROOT / "results/reference/rows/noise_sweep.csv")
    rows = rows.query("samples == 1000 and sigma == 0.5 and draw < 4").assign(
        sigma=sigma, **columns
    )
    (folder / name / "rows").mkdir(parents=True)
    rows.to_csv(folder / name / "rows/noise_sweep.csv", index=False)
    spec = resolve({"targets": ["benfenati_fig2"], "sigma": sigma, "name": name})
    return run_at(folder / name, spec)


def test_a_changed_run_states_its_settings_and_marks_capped_draws(tmp_path):
    def status(rows):
        return rows["status"].mask((rows["method"] == "mm") & (rows["draw"] == 0), "capped")

    run = stored_fig2(tmp_path, "loud", 2, status=status, edge_tpr=0.25)
    table = tables.arranged(run, "noise_sweep")
    assert table.caption.endswith("Changed from the paper: sigmas = [2].")
    assert tables.arranged(run, "noise_sweep", {}).caption.endswith("for the paper's settings.")
    assert [(x.boxes[-1].numerals[0].text, x.boxes[-1].numerals[0].mark) for x in table.lines] == [
        ("0.25", "†"),
        ("0.25", ""),
        ("0.25", ""),
    ]
    small_print = figures.draw(run, "benfenati_fig2", figures.Look()).get_supxlabel()
    assert "marks capped" in small_print and "sigmas = [2]" in small_print


@needs_latex
def test_two_runs_share_a_document_and_a_plain_key_that_they_dispute_warns(tmp_path):
    for name, rmse in (("a", 0.125), ("b", 0.375)):
        run = stored_fig2(tmp_path, name, 2, rmse=rmse)
        macros.write(run, scorecard.build(run), str(tmp_path / name / "macros.tex"))
        tables.write(run, [tmp_path / name / "noise_sweep.tex"])

    def log(*keys):
        uses = "".join(rf"\section{{\proxcov{{{key}}}}}" for key in keys)
        labels = r"\input{a/noise_sweep}\input{b/noise_sweep}\ref{tab:a:noise_sweep}"
        return compiled(tmp_path, uses + labels, r"\input{a/macros}\input{b/macros}")

    stem = "noise-sweep/1000/2/mm"
    assert "Warning" not in log(f"a/{stem}/rmse", f"b/{stem}/rmse", f"{stem}/fpr")
    assert (
        "0.125" in (tmp_path / "a/macros.tex").read_text().partition(f"{{a/{stem}/rmse}}")[2][:30]
    )
    assert "Two macro files give" in log(f"{stem}/rmse")


@pytest.fixture
def clone(tmp_path):
    for name in ("config", "workflow"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "Snakefile", tmp_path)
    config = tmp_path / "config/config.yaml"
    config.write_text(re.sub(r"(?m)^#(?=\w|  )", "", config.read_text()))
    return tmp_path


def test_the_commented_examples_of_a_clones_config_apply_under_the_flags(clone, monkeypatch):
    asked = []
    monkeypatch.setattr("proxcov.cli.options.run_workflow", lambda x, *_, **__: asked.append(x))
    in_process("reproduce", cwd=clone)
    in_process("reproduce", "dtrace", "--preset", "smoke", "--name", "x", cwd=clone)
    in_process("sweep", "noise_sweep", "--over", "n=10", cwd=clone)
    edited, flagged, sweep = map(resolve, asked)
    assert (edited.name, edited.label) == ("loud", "paper, modified")
    assert edited.settings["noise_sweep"]["sigmas"] == [0.5, 1, 1.5]
    assert (flagged.name, flagged.preset, flagged.experiments[0].name) == ("x", "smoke", "dtrace")
    assert (sweep.name, sweep.settings["noise_sweep"]) == (
        "sweep",
        preset_settings()["noise_sweep"],
    )
    assert with_edits({}, clone, [ROOT / "tests/released/17feda6/run/config.yaml"]) == {}


def test_plain_snakemake_reads_its_clones_config(clone):
    planned = snakemake("--dry-run", "--snakefile", clone / "Snakefile", cwd=clone)
    assert "figures/loud/benfenati_fig2.pdf" in planned and "sigma_1.5" in planned
