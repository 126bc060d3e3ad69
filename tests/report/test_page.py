"""The reference's report, as the text of a page and as Markdown."""

import re
from collections import Counter
from html import unescape
from xml.etree import ElementTree

import pandas as pd
import pytest
from runs import FIGURES, ROOT, TABLES

REFERENCE = ROOT / "results/reference"


@pytest.fixture(scope="module")
def page():
    return (REFERENCE / "report.html").read_text()


def test_the_page_is_self_contained_and_reads_in_order(page):
    assert len(page.encode()) < 5e6
    assert set(re.findall(r'(?:src|href)="(?!data:|#)([^"]*)', page)) == {
        "https://arxiv.org/abs/1801.07452",
        "https://doi.org/10.1016/j.sigpro.2019.107417",
        "https://doi.org/10.4236/apm.2017.71002",
    }
    assert " ".join(re.findall(r'<h2 id="(\w+)"', page)) == (
        "summary additions verdicts benfenati won xia errata scorecard provenance"
    )


def test_each_table_and_figure_has_one_anchor_and_a_link_to_it(page):
    anchors = Counter(re.findall(r' id="([^"]+)"', page))
    assert max(anchors.values()) == 1
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(anchors)
    assert {*TABLES, *FIGURES} <= set(re.findall(r'class="anchor">#(\w+)<', page))


def test_each_caption_starts_with_the_papers_own_number(page):
    ours, theirs = (re.findall(r"<figcaption>(.*?)<", x) for x in page.split('<h2 id="verdicts"'))
    assert ours and [x for x in ours if not x.startswith("Ours")] == []
    start = r"(Benfenati|Won|Xia)( \(ICASSP\))?, (slides|(Tables?|Fig\.|Section|Theorem) \d)"
    assert [x for x in theirs if not re.match(start, x)] == []
    assert any(x.startswith("Xia, Theorem 2") for x in theirs)


def test_there_are_six_marks_and_one_name_for_no_verdict(page):
    marks = set(re.findall(r'role="img" aria-label="([^"]+)">(.*?)<', page))
    assert len(marks) == 6 and ("no verdict", "∘") in marks
    assert "not comparable" not in page.lower()


def test_the_markdown_has_the_pages_headings_and_working_links(page):
    text = (REFERENCE / "README.md").read_text()
    headings = [unescape(x) for x in re.findall(r"<h[23][^>]*>(.*?)</h", page) if x != "Scorecard"]
    assert re.findall(r"(?m)^###? (.*)", text) == headings
    links = re.findall(r"(?<!\\)\]\((?!https:|#)([^)]+)\)", text)
    assert set(re.findall(r"\]\(#(.*?)\)", text)) <= {
        re.sub(r"[^\w-]", "", x.lower().replace(" ", "-")) for x in headings
    }
    assert len(links) > len(FIGURES)
    assert [x for x in links if "/paper/" in x or not (REFERENCE / x).exists()] == []


def test_the_outcome_comes_before_a_picture_of_every_verdict():
    texts = [x.text for x in ElementTree.parse(REFERENCE / "outcome.svg").findall(".//{*}text")]
    headlines = pd.read_csv(REFERENCE / "scorecard.csv").query("apart.isna()")["headline"].sum()
    assert sum(int(x) for x in texts if x.isdigit()) == headlines
    text = (REFERENCE / "README.md").read_text()
    assert text.index("Theorem 1 is false") < text.index("outcome.svg") < text.index("S − σ²I")


def test_the_prose_is_short_and_below_the_summary_only_keys_are_repeated():
    lines = (REFERENCE / "README.md").read_text().splitlines()
    prose = "\n".join(line for line in lines if not line.startswith("|"))
    assert len(prose.split()) <= 3100
    sentences = Counter(re.split(r"(?<=\.) |\n", prose[prose.index("outcome.svg") :]))
    repeated = [x for x, count in sentences.items() if count > 1 and len(x.split()) > 6]
    keys = "= exact, ✓ reproduced", "† In some draws", "Our fast solver's iterations"
    assert repeated and [x for x in repeated if not x.startswith(keys)] == []
