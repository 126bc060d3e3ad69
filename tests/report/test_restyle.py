"""A report's tables, figures and numbers, from one file or from flags."""

import re
import shutil
from itertools import combinations, product

import matplotlib
import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from made_up import stored
from runs import ROOT, compiled, in_process, needs_tex_file
from scipy import stats

from proxcov import InputError, load_run, style
from proxcov.compare.race import summing

METHODS = ["mm", "dr", "glasso", "corrected", "corrected-dr", "ours", "other"]
PLUGINS = dict.fromkeys(METHODS[-2:], "proxcov.examples:ridge_precision")
LEVELS = {"sigma": [0.25, 0.5, 1.0], "graph": ["chain", "hub"]}
SCATTER = [0.0, 0.02, 0.09]  # skewed, so that an interval passes the draws on both sides


def kl_of(sigma, graph, method):
    return sigma + (graph == "hub") / 7 + METHODS.index(method) / 3


def swept(folder, over=LEVELS, draws=3):
    rows = [
        {**dict(zip(over, point, strict=True)), "method": method, "draw": k, "status": "certified"}
        for *point, k, method in product(*over.values(), range(draws), METHODS)
    ]
    for x in rows:
        kl = kl_of(x.get("sigma", 1), x.get("graph"), x["method"]) + SCATTER[x["draw"]]
        x |= {"kl": kl, "rmse": 10**kl, "f1": 0.1**kl, "fpr": 0.0, "tpr": 1.0}
        x |= {"solver": PLUGINS.get(x["method"], "auto")}
    asked = {"experiment": "noise_sweep", "over": over, "methods": METHODS, "draws": draws}
    settings = {"name": folder.name, "sweep": asked, "noise_sweep": {"plugins": PLUGINS}}
    return stored(folder, "noise_sweep", settings, rows)


@pytest.fixture
def paper(tmp_path):
    swept(tmp_path / "paper/results/main")
    return tmp_path / "paper"


def restyled(paper, outputs, **shared):
    """From another folder than the file's. Returns what it printed."""
    (paper / "report.yaml").write_text(yaml.safe_dump({"out": ".", **shared, "outputs": outputs}))
    return in_process("restyle", "--config", "paper/report.yaml", cwd=paper.parent)


def table(paper, *flags):
    in_process("restyle", "main", "--table=sweep", "--out=.", *flags, cwd=paper)
    return (paper / "sweep.tex").read_text()


def lines_of(latex):
    """The body's cells, without the commands that only set or align them."""
    body = latex[latex.index(r"\midrule") : latex.index(r"\bottomrule")]
    body = re.sub(r"\\phantom\{.*?\}|\\fontseries\{b\}|\\[a-z]+|[{}\\]", "", body)
    return [[x.strip() for x in line.split("&")] for line in body.splitlines() if "&" in line]


@needs_tex_file("IEEEtran.cls")
def test_one_file_gives_a_report_and_the_same_bytes_again(paper):
    shutil.copytree(ROOT / "tests/released/17feda6/race", paper / "results/speed")
    outputs = {
        "errors": {"run": "main", "table": "sweep", "scores": ["kl"], "columns": "method"},
        "speed.eps": {"run": "speed", "figure": "race", "panel": "time"},
        "levels": {"run": "main", "figure": "sweep", "scores": "kl", "width": 3.5},
    }
    shared = {"label": {"ours": "Reweighted", "kl": "KL divergence"}, "digits": 2, "width": 7}
    said = restyled(paper, outputs, **shared)
    first = {x.name: x.read_bytes() for x in paper.iterdir() if x.is_file()}
    made = {"errors.tex", "speed.eps", "levels.pdf", "levels.png", "macros.tex"}
    assert set(first) == {"report.yaml", *made}
    assert "results/main" in said and "results/speed" in said
    restyled(paper, outputs, **shared)
    assert {name: (paper / name).read_bytes() for name in first} == first
    assert first["errors.tex"].count(b"begin{tabular}") == 1  # six settings of seven methods
    key = "main/sweep/0.5/hub/ours/kl"
    body = (
        rf"\input{{errors}}\ref{{tab:errors}}\typeout{{\proxcov{{{key}/shown}}\proxcov{{{key}}}}}"
    )
    log = compiled(paper, body, r"\input{macros}", "{IEEEtran}")
    mean = kl_of(0.5, "hub", "ours") + np.mean(SCATTER)
    assert re.search(rf"\{{{mean:.2f}\}}.*\{{{mean:.3f}\}}", log)
    assert "Overfull" not in log and "undefined" not in log


@pytest.mark.parametrize(
    ("own", "message"),
    [
        ({"colums": "method"}, "output b: colums is unknown. Did you mean columns"),
        ({"run": "mian"}, "No finished run is called mian. .* are: main"),
        ({"table": "swep"}, "output b: The run main has no table 'swep'"),
        ({"columns": "samples"}, "no key 'samples' to put across. It has sigma, graph"),
        ({"label": {"kll": "KL"}}, "no method, score, key or value 'kll'"),
        ({"note": "brief"}, "note: 'brief' is not one of"),
        ({"panel": "kl"}, "panel is not for a single table"),
        ({"figure": "sweep"}, "either a table or a figure"),
        ({"caption": "at $x", "math": True}, "not closed"),
        ({"caption": "$\beta$", "math": True}, "single quotes"),
        ({"columns": "method", "label": {"mm": "DR"}}, "Two of this table's lines read DR"),
    ],
)
def test_a_fault_is_one_error_and_nothing_is_written(paper, own, message):
    good = {"run": "main", "table": "sweep", "scores": "kl"}
    with pytest.raises(InputError, match=message):
        restyled(paper, {"a": good, "b": good | own})
    assert {x.name for x in paper.iterdir()} == {"results", "report.yaml"}


def test_the_reference_is_named_and_so_are_the_users_own_runs(tmp_path):
    shutil.copytree(ROOT / "tests/released/17feda6/run", tmp_path / "results/loud")
    swept(tmp_path / "results/main")
    said = in_process("restyle", "--figure=benfenati_fig2", "--format=svg", cwd=tmp_path)
    assert "the committed reference" in said and "loud" in said and "main" not in said


@pytest.mark.parametrize("across", ["method", "sigma", "graph"])
def test_each_number_stays_with_its_keys_whichever_goes_across(paper, across):
    text = table(paper, "--scores=kl", f"--columns={across}", "--no-errors", "--digits=3")
    keys = LEVELS | {"method": METHODS}
    down = [key for key in keys if key != across]
    expected = [
        [
            f"{kl_of(**dict(zip(down, own, strict=True)), **{across: x}) + np.mean(SCATTER):.3f}"
            for x in keys[across]
        ]
        for own in product(*(keys[key] for key in down))
    ]
    assert [line[2:] for line in lines_of(text)] == expected
    assert "standard error" not in text


def test_a_papers_table_takes_its_methods_across(tmp_path):
    flags = "--table=noise_sweep", "--columns=method", "--scores=rmse", "--label=rmse=Error"
    in_process("restyle", *flags, "--no-errors", "--out=.", cwd=tmp_path)
    text = (tmp_path / "noise_sweep.tex").read_text()
    means = pd.read_csv(ROOT / "results/reference/tables/noise_sweep.csv")["rmse"]
    assert lines_of(text)[0] == ["1000", "0.1", *(f"{x:.4f}" for x in means[:3])]
    assert "Error" in text and "fpr &" not in text


def test_methods_tie_in_the_digits_that_the_user_chose(paper):
    def bold(digits):
        flags = "--scores=f1", f"--digits={digits}", "--methods=corrected,corrected-dr,other"
        return table(paper, *flags).count("{b}")

    assert bold(3) == 6
    assert bold(1) == 1  # only 0.052 is not 0.0 then, and where all tie, none is bold


def test_a_note_is_as_long_as_asked_and_its_warnings_reach_the_terminal(paper):
    rows = pd.read_csv(path := paper / "results/main/rows/noise_sweep.csv")
    rows.assign(status=rows["status"].mask(rows.index == 0, "capped")).to_csv(path, index=False)
    full, short = table(paper), table(paper, "--note=short")
    assert "Truth" not in short and "diagonal is penalised" in full
    assert re.search(r"Mean \(standard error\) over 3 draws. Bold: the best. .*its cap", short)
    assert "Solvers" not in full and "not told" not in full
    said = in_process("restyle", "main", "--table=sweep", "--note=none", "--out=.", cwd=paper)
    bare = (paper / "sweep.tex").read_text()
    assert r"\dagger" in bare and "parbox" not in bare and "mm stopped at its cap" in said


def test_one_draw_has_no_standard_error(tmp_path):
    swept(tmp_path / "results/main", draws=1)
    assert "Mean over 1 draw." in table(tmp_path)


def test_headings_are_a_readers_and_formulas_need_math(paper):
    assert re.search(r"\{KL\}.*\{F1\}.*GLASSO", table(paper, "--scores=kl,f1"), re.DOTALL)
    flags = "--label=hub=$H_1$ & co", "--label=sigma=$s$", r"--caption=For \$5, $\alpha \le 1$"
    plain, formulas = table(paper, *flags), table(paper, *flags, "--math")
    assert r"\$H\_1\$ \& co" in plain and "$s$" not in plain
    assert all(x in formulas for x in (r"$H_1$ \& co", "$s$ &", r"{For \$5, $\alpha \le 1$}"))


@needs_tex_file("IEEEtran.cls")
def test_three_scores_stay_one_table_in_a_column(paper):
    text = table(paper, "--scores=kl,f1,rmse", "--methods=mm,corrected", "--width=3.48")
    assert text.count("begin{tabular}") == 1 and "table*" not in text
    assert "Overfull" not in compiled(paper, text, kind="{IEEEtran}")


def test_a_band_is_the_whole_interval(paper):
    figure = load_run(paper / "results/main").figure("sweep", ["mm"], panels=["kl", "hub"])
    (ax,) = figure.axes
    x, y = ax.collections[0].get_paths()[0].vertices.T
    interval = stats.ttest_1samp(np.add(SCATTER, kl_of(1, "hub", "mm")), 0).confidence_interval()
    assert [y[x == 1].min(), y[x == 1].max()] == pytest.approx(list(interval))
    assert [x.get_text() for x in figure.legends[0].texts] == ["MM", "95 % interval"]


@pytest.mark.parametrize("over", [{"sigma": [0.5]}, {"graph": ["chain", "hub"]}])
def test_one_level_or_names_get_bars(tmp_path, over):
    (ax,) = load_run(swept(tmp_path / "main", over).folder).figure("sweep", scores="kl").axes
    bars = [segment for own in ax.collections for segment in own.get_segments()]
    assert len({bar[0, 0] for bar in bars}) == len(METHODS) * len(*over.values())
    assert all(bar[1, 1] - bar[0, 1] > max(SCATTER) for bar in bars)


def test_a_share_is_logarithmic_only_on_request(paper):
    def scales(**given):
        figure = run.figure("sweep", panels=["rmse", "f1", "hub"], scales=given)
        return [ax.get_yscale() for ax in figure.axes]

    run = load_run(paper / "results/main")
    assert scales() == ["log", "linear"] and scales(rmse="linear", f1="log") == ["linear", "log"]
    with pytest.raises(InputError, match="fpr has the value 0"):
        run.figure("sweep", scores="fpr", scales={"fpr": "log"})
    fig2 = load_run("reference").figure("benfenati_fig2", scales={"rmse": "log"})
    assert [ax.get_yscale() for ax in fig2.axes] == ["log", "linear"]


@pytest.mark.parametrize(
    ("flag", "message"),
    [
        ("--panel=tpr", "no panel 'tpr'. Choose from 1000, rmse, fpr"),
        ("--scale=tpr=log", "no axis 'tpr' to scale. There are: sigma, rmse, fpr"),
        ("--columns=method", "--columns is for a table"),
    ],
)
def test_an_option_that_would_do_nothing_is_refused(tmp_path, flag, message):
    with pytest.raises(InputError, match=message):
        in_process("restyle", "--figure=benfenati_fig2", "--format=svg", flag, cwd=tmp_path)
    assert list(tmp_path.iterdir()) == []


@given(st.lists(st.integers(0, 14), max_size=10), st.booleans())
def test_no_two_lines_look_alike(places, has_four_looks):
    four = matplotlib.cycler(color=[*"krbg"], linestyle=["-", "--", ":", "-."], marker=[*"os^v"])
    with (
        style.applied(7),
        matplotlib.rc_context({"axes.prop_cycle": four} if has_four_looks else {}),
    ):
        looks = style.lines(places)
    for a, b in combinations(looks, 2):
        assert a["marker"] != b["marker"] and a["linestyle"] != b["linestyle"]
    assert len({x["color"] for x in looks}) == min(len(looks), 4 if has_four_looks else 12)


def test_a_convergence_curve_is_the_median_and_ends_at_the_tolerance():
    def curve(rate):
        steps = np.arange(1, np.ceil(np.log(1e-4) / np.log(rate)) + 1)
        return np.transpose([steps, steps / 100, rate**steps, rate**steps])

    x, y = summing.median_curve([curve(0.9), curve(0.1), curve(0.5)], "iteration", "error", 1e-4)
    assert x == pytest.approx(np.arange(1, 15))
    assert y == pytest.approx(np.maximum(0.5**x, 1e-4))


def test_separate_runs_show_only_the_levels_that_save_time():
    runs = np.array([[1, 1.0, 0.05, 0], [1, 3.8, 5e-3, 0], [1, 9.0, 5e-4, 0], [1, 4.0, 1e-9, 0]])
    assert not summing.is_stepwise(runs)
    assert summing.median_runs([runs], "error", 1e-4).T.tolist() == [[1, 0.1], [4, 1e-4]]


def test_the_fast_solver_is_kept_off_the_iterations():
    def legend(*panels):
        figure = load_run("reference").figure("dtrace_convergence", panels=list(panels))
        return {x.get_text() for x in figure.legends[0].texts}

    algorithms = {"APG", "APG as printed", "ADMM"}
    assert legend("iterations") == algorithms
    assert legend("time") == {*algorithms, "fast (auto)"}
    assert legend() == {*algorithms, "fast (auto), time only"}
