"""`make publish`: which runs become the reference, and how."""

from pathlib import Path

import pytest
from runs import snakemake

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


def test_the_published_report_links_to_the_published_figures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = {"results/paper/README.md": "![](../../figures/paper/a.png)", "figures/paper/a.png": "a"}
    for name, text in run.items():
        Path(name).parent.mkdir(parents=True)
        Path(name).write_text(text)
    publish(list(run))
    assert Path("results/reference/README.md").read_text() == "![](../../figures/reference/a.png)"
    assert Path("figures/reference/a.png").read_text() == "a"
