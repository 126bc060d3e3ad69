"""Tables as they go into an article."""

import re
import shutil

import pandas as pd
import pytest
from runs import ROOT, compiled, in_process, needs_latex, needs_tex_file

from proxcov.experiment.sheet import Number, Sheet, Span, with_best
from proxcov.experiment.verdicts import Item
from proxcov.report import scorecard, tables
from proxcov.report.tables.arranging import arrange
from proxcov.report.tables.latex import as_latex
from proxcov.report.tables.plain import as_markdown
from proxcov.run.stored import open_run

REFERENCE = ROOT / "results/reference"
SHEET = Sheet(
    "Times for σ = 10⁻³",
    [["", Span("A", 2)], ["name", "time", "error"]],
    keys=1,
    blocks=[
        [
            [
                "[a_b%]",
                (Number(0.5, ".2f", "0.50", "p/t/x"), Number(23, ".0f")),
                Number(2e-6, ".1e"),
            ],
            ["c|d", Number(-12.25, ".1f", best=True), Number(float("nan"), ".1e")],
        ]
    ],
)


@needs_latex
def test_every_table_fits_the_page_and_has_its_label(tmp_path):
    names = [path.name for path in REFERENCE.glob("tables/*.tex")]
    assert len(names) >= 18
    tables.write(open_run(REFERENCE), [tmp_path / name for name in names])
    log = compiled(
        tmp_path, "".join(rf"\ref{{tab:{x[:-4]}}}\input{{{x}}}\clearpage" for x in names)
    )
    assert re.findall(r"Overfull.*|Float too large.*|.*undefined.*", log) == []


@needs_latex
def test_a_table_too_wide_is_noticed(tmp_path):
    wide = Sheet("Wide", [["a heading"] * 20], 1, blocks=[[["text"] * 20]])
    assert "Overfull" in compiled(tmp_path, as_latex(arrange(wide), "wide", inches=30))
    assert "Overfull" not in compiled(tmp_path, as_latex(arrange(wide), "wide"))


@needs_latex
def test_a_table_also_goes_inside_the_readers_own_float(tmp_path):
    table = as_latex(arrange(SHEET), "inner")
    compiled(tmp_path, rf"\begin{{table}}\caption{{Mine}}\label{{mine}}{table}\end{{table}}")
    assert re.findall(r"newlabel\{(.*?)\}", (tmp_path / "article.aux").read_text()) == ["mine"]


@needs_latex
def test_a_macro_prints_its_tables_number(tmp_path):
    shutil.copy(REFERENCE / "macros.tex", tmp_path)
    log = compiled(
        tmp_path, r"\input{macros}\typeout{TP is \proxcov{xia-table1/1/500/d-trace-apg/tp}}."
    )
    tp = pd.read_csv(REFERENCE / "tables/xia_table1.csv")["TP"][0]
    assert re.search(rf"TP is .*{tp:.4g}", log)


def test_decimal_points_are_aligned_and_text_stays_text():
    text = as_latex(arrange(SHEET), "x")
    assert r"{[}a\_b\%{]} & 0.50 & (23) & 2.0e-6 \\" in text
    assert r"$-$12.2}\phantom{0}" in text
    assert r"\ensuremath{\sigma} = 10\ensuremath{^{-3}}" in text


def test_the_compared_form_marks_each_printed_value():
    entry = Item("p", "t").on_authors_draws().fixed("x", "0.50", 0.501)
    lines = as_markdown(arrange(SHEET, {entry.key: entry})).splitlines()
    assert lines[2:5:2] == ["|  | A |  |", "| **name** | **time** | **error** |"]
    assert lines[6:8] == ["| *printed* | *0.50* = |  |", r"| c\|d | **-12.2** | – |"]


def test_all_that_tie_for_the_best_are_bold():
    numbers = [Number(value, ".2f") for value in (0.771, 0.774, 0.78, float("nan"))]
    assert [number.best for number in with_best(numbers, min)] == [True, True, False, False]


def test_a_table_that_is_cut_to_fit_keeps_every_number_with_its_key():
    lines = [[f"row{i}", *(Number(1000 * i + j, ".3f") for j in range(12))] for i in range(90)]
    sheet = Sheet("Large", [["", Span("A", 6), Span("B", 6)]], 1, blocks=[lines])
    text = as_latex(arrange(sheet), "large", inches=5)
    found = [re.findall(r"\d+(?=\.000)|(?<=row)\d+", x) for x in text.splitlines() if "row" in x]
    assert all(int(key) == int(x) // 1000 for key, *numbers in found for x in numbers)
    assert sorted(len(numbers) for _, *numbers in found) == [6] * 180
    assert text.count("caption{") == 1 < text.count("(continued)")


def test_a_continued_table_repeats_the_heading_that_it_is_under():
    block = [["row", Number(1, ".0f")]] * 15
    blocks = [x for name in ("Ones", "Twos") for x in ([[Span(name, 2)], *block], block, block)]
    text = as_latex(arrange(Sheet("Long", [["", "x"]], 1, blocks=blocks)), "long")
    headings = [re.findall("Ones|Twos", page) for page in text.split("(continued)")]
    assert headings == [["Ones"], ["Ones", "Twos"], ["Twos"]]


def test_table_4_has_two_lines_for_each_of_the_papers_with_the_counts_apart():
    run = open_run(REFERENCE)
    verdicts = scorecard.by_key(scorecard.build(run))
    grid = tables.arranged(run, "benfenati_table4", verdicts)
    assert [block[0].boxes[0].text for block in grid.blocks] == ["Iterations", "Seconds"]
    for block in grid.blocks:
        assert [line.is_printed for line in block[1:]] == [False, True] * 5
    ours, theirs = (line.boxes[4].numerals for line in grid.blocks[0][-2:])
    judged = verdicts["benfenati_table4/iterations/method=dr/size=300/tolerance=1e-10"]
    assert [x.text for x in (*ours, *theirs)] == [f"{judged.ours:.0f}", "620"]
    assert f"({judged.ours:.0f})" not in as_markdown(tables.arranged(run, "benfenati_table4"))
    assert "· a time" in grid.footnotes[0] and "plain table" in grid.footnotes[-1]


@pytest.mark.parametrize(("read", "shown"), [("1.180e4", "11800"), ("1.280e4", "11800, read as")])
def test_only_a_correction_is_spelled_out(read, shown):
    entry = Item("p", "t").read_as(read).fixed("x", "11800", 11798)
    sheet = Sheet("", [["", ""]], 1, blocks=[[["a", Number(11798, ".0f", "11800", entry.key)]]])
    printed = as_markdown(arrange(sheet, {entry.key: entry})).splitlines()[5]
    assert shown in printed and ("read as" in printed) == ("read as" in shown)


@needs_tex_file("llncs.cls")
@pytest.mark.parametrize(
    ("kinds", "options"),
    [(["[journal]{IEEEtran}", "[5p]{elsarticle}"], []), (["{llncs}"], ["--width", "4.8"])],
)
def test_every_table_fits_a_publishers_page(tmp_path, kinds, options):
    in_process("restyle", "--table", "all", "--out", ".", *options, cwd=tmp_path)
    names = [path.stem for path in tmp_path.iterdir()]
    assert {"xia_table1", "xia_table1_compared"} < set(names)
    for kind in kinds:
        (tmp_path / "article.aux").unlink(missing_ok=True)  # it is of the last class
        log = compiled(tmp_path, "".join(rf"\input{{{x}}}\clearpage" for x in names), kind=kind)
        assert "Overfull" not in log and "too large" not in log, kind


def test_a_table_keeps_the_chosen_methods_and_the_columns_that_they_fill(tmp_path):
    chosen = "--table", "noise_rivals", "--table", "noise_sweep", "--methods", "mm,glasso"
    in_process("restyle", *chosen, "--out", ".", cwd=tmp_path)
    rivals, sweep = (path.read_text() for path in sorted(tmp_path.iterdir()))
    assert "& GLASSO &" in sweep and "& DR &" not in sweep
    assert "0.0885" in rivals and "–" not in rivals
