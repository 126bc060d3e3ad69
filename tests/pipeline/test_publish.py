"""`make publish`: which runs become the reference, and how."""

import shutil
from pathlib import Path

import pytest
from runs import ROOT, snakemake

from proxcov.errors import InputError
from proxcov.pipeline.publish import publish, require_full_run
from proxcov.run.settings import resolve


def test_the_paper_preset_can_be_published(tmp_path):
    plan = snakemake("publish", "--dry-run", "--quiet=rules", "-C", "preset=paper", cwd=tmp_path)
    assert ["publish", "1"] in map(str.split, plan.splitlines())


@pytest.mark.parametrize("change", [{"preset": "quick"}, {"experiments": ["dtrace"]}, {"seed": 7}])
def test_no_other_run_is_published(change):
    with pytest.raises(InputError, match="whole, unmodified paper preset"):
        require_full_run(resolve({"preset": "paper"} | change))


def test_the_published_report_is_about_the_reference_alone(tmp_path, monkeypatch):
    for kind in ("results", "figures"):
        shutil.copytree(ROOT / kind / "reference", tmp_path / kind / "paper")
    monkeypatch.chdir(tmp_path)
    Path("results/paper/README.md").write_text("Did my run agree? ![](../../figures/paper/a.png)")
    publish([str(x) for x in Path().glob("*/paper/**/*") if x.is_file()])
    text = Path("results/reference/README.md").read_text()
    assert text == (ROOT / "results/reference/README.md").read_text()
    assert "figures/reference/" in text and "Did my run" not in text
    assert Path("figures/reference/benfenati_fig2.png").is_file()
