"""What a reader does with the report, in Chromium, from the HTML file alone."""

import os
import shutil
from io import StringIO

import pandas as pd
import pytest
from playwright.sync_api import expect, sync_playwright
from runs import ROOT, needs_chromium

from proxcov.report import article, tables
from proxcov.report import page as pages
from proxcov.run.stored import open_run

REFERENCE = ROOT / "results/reference"
SCREENS = {"laptop": {"width": 1280, "height": 720}, "phone": {"width": 375, "height": 667}}
FLAGS = "gpu quic background-networking component-update sync"
COUNT = '[href$="iterations-dr-n-300-tolerance-1e-10"].judged'
pytestmark = [needs_chromium, pytest.mark.xdist_group("browser")]


@pytest.fixture(scope="module")
def content():
    return article.compose(open_run(REFERENCE))


@pytest.fixture(scope="module")
def address(content, tmp_path_factory):
    pages.write_html(content, path := tmp_path_factory.mktemp("alone") / "report.html")
    return path.as_uri()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium") or "chromium",
            args=[f"--disable-{flag}" for flag in FLAGS.split()],
            chromium_sandbox=os.geteuid() != 0,  # it does not start as root otherwise
        )


@pytest.fixture(params=SCREENS)
def page(request, browser, address):
    with browser.new_context(viewport=SCREENS[request.param]) as context:
        page, errors = context.new_page(), []
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(address)
        yield page
    assert errors == []


def rows(page):
    return page.locator("#rows > li:not([hidden])")


def overlap(first, second):
    a, b = first.bounding_box(), second.bounding_box()
    sides = ("x", "width"), ("y", "height")
    return all(a[at] < b[at] + b[size] and b[at] < a[at] + a[size] for at, size in sides)


def test_it_fits_the_screen_and_each_bar_leads_to_its_table_or_figure(page):
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.evaluate("[...document.images].every((image) => image.naturalWidth)")
    assert page.locator("svg text").first.bounding_box()["height"] >= 12
    for bar, anchor in [("Benfenati, Table 4", "benfenati_table4"), ("Theorem 2", "xia_bound")]:
        page.locator(f'svg a[aria-label*="{bar}:"]').click()
        assert page.url.endswith(f"#{anchor}")
        expect(page.locator(f"#{anchor} figcaption")).to_be_in_viewport(ratio=0.99)


def test_the_contents_and_a_long_tables_head_stay_in_view(page):
    page.locator("nav summary").click()
    page.locator('nav details [href="#won_table1"]').click()
    expect(page.locator("nav details > ul")).to_be_hidden()
    page.locator("#won_table1 tbody").nth(8).scroll_into_view_if_needed()
    for kept in ("nav summary", "#won_table1 th >> nth=1"):
        expect(page.locator(kept)).to_be_in_viewport(ratio=0.99)
    assert not overlap(page.locator("nav"), page.locator("#won_table1 thead"))


def test_a_pop_up_explains_its_number_without_covering_it(page, content):
    (judged,) = content.entries[content.entries["number"].str.endswith(COUNT[8:-9])].itertuples()
    number, detail = page.locator(COUNT), page.locator("#detail")
    for block in ("start", "end"):
        number.evaluate("(x, block) => x.scrollIntoView({ block, inline: 'center' })", block)
        number.click()
        expect(detail).to_be_in_viewport(ratio=0.99)
        assert not overlap(detail, number)
        for fact in ("Printed: 620", f"Ours: {judged.ours:.4g} (95 %", "no verdict", judged.why):
            expect(detail).to_contain_text(fact)
        detail.get_by_role("button", name="Close").click()
        expect(detail).to_be_hidden()
    page.keyboard.press("Tab")
    expect(detail).to_contain_text("iterations, ADMM, n = 300, tolerance 1e-10")
    page.keyboard.press("Escape")
    expect(detail).to_be_hidden()


def test_the_search_takes_whole_words_and_phrases(page, content):
    searches = {
        "Table 4": "item == 'Table 4'",
        "Won not reproduced": "paper == 'Won' and verdict == 'not reproduced'",
        "xia reproduced": "paper == 'Xia' and verdict == 'reproduced'",
        "no verdict table 2": "reason != '' and item.str.startswith('Table 2')",
        "time Table 4": "apart == 'time' and item == 'Table 4'",
        "Fig. 1 n=300": "item == 'Fig. 1' and size == 300",
        "iterations n=100 1e-8 IPD": "quantity == 'iterations' and size == 100 and "
        "tolerance == 1e-8 and method == 'ipd'",
        '"scores won"': "quantity == 'estimates_better'",
        "Theor": "index < 0",
        "Benfenati any miss": "paper.str.startswith('Benf') and "
        "verdict in ['close', 'not reproduced']",
        "D-trace": "paper == 'Xia'",
        '"our method" Table 1': "paper == 'Xia' and item == 'Table 1' and method == 'apg'",
        "Douglas-Rachford Fig. 1": "part == 'benfenati_fig1' and method == 'dr'",
    }
    for words, selection in searches.items():
        page.fill("[name=words]", words)
        wanted = content.entries.query(f"headline and {selection}")["number"]
        assert rows(page).evaluate_all("(rows) => rows.map((x) => x.id)") == list(wanted), words


def test_the_summary_leads_to_the_advice_and_a_cause_to_the_errata(page):
    page.get_by_role("link", name="Should I use the noisy model?").click()
    advice = page.locator("#noise_sweep-answer + p")
    expect(advice).to_be_in_viewport()
    for fact in ("noise level σ", "only with a penalised diagonal", "in 6 of 9 settings"):
        expect(advice).to_contain_text(fact)
    page.locator("#xia_theorem1").get_by_role("link", name="errata").click()
    expect(page.locator("#errata")).to_be_in_viewport()
    targets = "(links) => links.map((x) => x.getAttribute('href').slice(1))"
    anchors = page.locator("[id]").evaluate_all("(all) => all.map((x) => x.id)")
    assert set(page.locator("a[href^='#']").evaluate_all(targets)) <= set(anchors)


def test_a_table_keeps_its_row_labels_while_it_scrolls(page):
    line = page.locator("#won_table2_joint_mle tbody tr").first
    line.locator("td").last.scroll_into_view_if_needed()
    for column in (0, 1):
        expect(line.locator("td").nth(column)).to_be_in_viewport(ratio=0.9)


def test_the_filter_lives_in_the_address(page, content):
    headlines = content.entries.query("headline")
    misses = headlines.query("verdict == 'not reproduced'")
    of_xia = len(misses.query("paper == 'Xia'"))
    page.select_option("[name=verdict]", "not reproduced")
    page.locator("[name=words]").press_sequentially("xia")
    link = page.get_by_text("Link to this view").get_attribute("href")
    assert link == page.url
    rows(page).first.get_by_role("link").first.click()
    page.goto("about:blank")
    for step in (page.go_back, page.go_back, page.reload):
        step()
        expect(rows(page)).to_have_count(of_xia)
    page.go_back()
    expect(rows(page)).to_have_count(len(misses))
    page.go_back()
    expect(rows(page)).to_have_count(len(headlines))
    expect(page.locator("[name=verdict]")).to_have_value("")
    other = page.context.new_page()
    other.goto(link)
    expect(rows(other)).to_have_count(of_xia)
    expect(other.locator("#filter")).to_be_in_viewport()


def test_tables_and_figures_can_be_saved(page, content, tmp_path):
    def saved(anchor, label):
        with page.expect_download() as started:
            page.locator(f"#{anchor}").get_by_role("link", name=label, exact=True).click()
        return started.value.suggested_filename, started.value.path().read_bytes()

    for label in ("LaTeX", "plain LaTeX", "plain CSV"):
        name, text = saved("benfenati_table4", label)
        tables.write(content.run, [tmp_path / name])
        assert text == (tmp_path / name).read_bytes()
    verdicts = pd.read_csv(StringIO(saved("benfenati_table4", "CSV")[1].decode()))
    assert len(verdicts) == 60 and verdicts["low"].count() == 25  # IPD at n = 300 has one signal
    name, picture = saved("benfenati_fig2", "PDF")
    assert name == "benfenati_fig2.pdf" and picture.startswith(b"%PDF")
