"""The reference's report, as a page in a browser and as Markdown."""

import json
import os
import re
import shutil
import subprocess
from collections import Counter
from html import escape, unescape

import pandas as pd
import pytest
from runs import FIGURES, ROOT

REFERENCE = ROOT / "results/reference"
PHONE = 375  # pixels; a headless window cannot be so narrow, but a frame can
PROBE = """<script>onload = () => {
  const page = document.querySelector("iframe").contentDocument, root = page.documentElement;
  const form = page.getElementById("filter"), link = page.querySelector(".judged");
  const shown = () => page.querySelectorAll("#rows > li:not([hidden])").length;
  const after = (name, value) => {
    form[name].value = value;
    form.dispatchEvent(new Event("input"));
    return shown();
  };
  link.click();
  document.title = JSON.stringify({
    figures: [...page.images].filter((image) => image.naturalWidth).length,
    overflow: root.scrollWidth - root.clientWidth,
    rows: [shown(), after("verdict", "exact"), after("words", "4378 won")],
    detail: page.getElementById("detail").innerText.includes("Printed: " + link.firstChild.data),
  });
}</script>"""


@pytest.fixture(scope="module")
def page():
    return (REFERENCE / "report.html").read_text()


def test_the_page_is_self_contained_and_reads_in_order(page):
    assert not re.search(r"(src|href)=\"(?!data:|#)", page)
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r' id="([^"]+)"', page))
    assert " ".join(re.findall(r'<h2 id="(\w+)"', page)) == (
        "summary additions verdicts benfenati won xia errata scorecard provenance"
    )


def test_the_markdown_has_the_pages_headings_and_working_links(page):
    text = (REFERENCE / "README.md").read_text()
    headings = [unescape(x) for x in re.findall(r"<h[23][^>]*>(.*?)</h", page) if x != "Scorecard"]
    assert re.findall(r"(?m)^###? (.*)", text) == headings
    links = re.findall(r"(?<!\\)\]\(([^)]+)\)", text)
    assert len(links) > len(FIGURES)
    assert [x for x in links if "/paper/" in x or not (REFERENCE / x).exists()] == []


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_on_a_phone_it_fits_filters_and_explains_a_number(page, tmp_path):
    frame = f'<iframe width="{PHONE}" height="700" srcdoc="{escape(page)}"></iframe>'
    (host := tmp_path / "phone.html").write_text(f'<meta charset="utf-8">{frame}{PROBE}')
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking "
    flags += "disable-component-update disable-sync dump-dom"
    flags += " no-sandbox" * (os.geteuid() == 0)  # it does not start as root otherwise
    command = ["chromium", *(f"--{flag}" for flag in flags.split())]
    command += [f"--user-data-dir={tmp_path / 'profile'}", host.as_uri()]
    shown = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
    seen = json.loads(re.search(r"<title>(\{.*?)</title>", shown)[1])
    headlines = pd.read_csv(REFERENCE / "scorecard.csv").query("headline")
    rows = [len(headlines), headlines["exact"].sum(), 1]
    figures = page.count("<figure")
    assert seen == {"figures": figures, "overflow": 0, "rows": rows, "detail": True}


def test_the_prose_is_short_and_no_caveat_is_repeated():
    lines = (REFERENCE / "README.md").read_text().splitlines()
    prose = "\n".join(line for line in lines if not line.startswith("|"))
    assert len(prose.split()) <= 2500
    sentences = Counter(re.split(r"(?<=\.) |\n", prose))
    assert [x for x, count in sentences.items() if count > 1 and len(x.split()) > 6] == []
