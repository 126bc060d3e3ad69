"""A misspelt key, reference or column is an error, and never a silent NaN."""

import subprocess
import sys
from typing import get_type_hints, is_typeddict

import pytest
from interface import key_paths
from runs import ROOT

from proxcov.experiment.config import preset_section
from proxcov.grid.race.spec import owners
from proxcov.papers import registry
from proxcov.run.settings import resolve
from proxcov.run.stored import open_run

TYPOS = """
from proxcov.experiment.rows import Run
from proxcov.grid.sweep.spec import Sweep
from proxcov.papers.registry import experiments
from proxcov.papers.won.perspective import claims, study
from proxcov.papers.xia.dtrace import study as dtrace

def misspelt(run: Run[Sweep], data: study.Data, drawn: dtrace.Data) -> None:
    claims.section_of(run)["tolernace"]
    run.spec.cruve
    data["XX"], drawn["SS"]
    study.cases(claims.section_of(run))[0].parameters["sgima"]
    experiments()["dtrace"].study("dtrace").slove()
"""
# Each study is held to its protocol, for the parameters that its own `cases` has.
PROTOCOL = """
from typing import TypeVar
from collections.abc import Mapping
from proxcov.experiment.cases import Study
Parameters = TypeVar("Parameters", bound=Mapping[str, object])
def follows(study: Study[Parameters]) -> None: ...
"""
REFERENCES = "targets claims points findings additions problems implied sweep conditions"


def test_a_misspelt_key_is_a_type_error_and_each_study_follows_its_protocol(tmp_path):
    modules = [x.module_of(study) for x in registry.experiments().values() for study in x.studies]
    uses = (f"import {x} as study{k}\nfollows(study{k})\n" for k, x in enumerate(modules))
    (tmp_path / "studies.py").write_text(PROTOCOL + "".join(uses))
    (tmp_path / "typos.py").write_text(TYPOS)
    command = [sys.executable, "-m", "mypy", "src", *tmp_path.glob("*.py")]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    expected = [f'has no key "{x}"' for x in ("tolernace", "XX", "SS", "sgima")]
    expected += [f'has no attribute "{x}"' for x in ("cruve", "slove")]
    assert [x for x in expected if x not in printed] == []
    assert "studies.py" not in printed


@pytest.mark.parametrize("experiment", registry.experiments().values(), ids=lambda x: x.name)
def test_a_section_is_typed_with_the_keys_of_its_config(experiment):
    def typed(kind, stem=""):
        for key, inner in get_type_hints(kind).items():
            yield stem + key
            yield from typed(inner, f"{stem}{key}.") if is_typeddict(inner) else ()

    cases = experiment.study(next(iter(experiment.studies))).cases
    keys, section = (
        set(typed(next(iter(get_type_hints(cases).values())))),
        preset_section(experiment.name),
    )
    assert set(section) <= keys <= set(key_paths(section))


def grids():
    sweep = {"experiment": "dtrace", "over": {"p": [4]}, "curve": "roc"}
    asked = [{"sweep": sweep}, *({"race": {"problem": name}} for name in owners())]
    return [resolve(x | {"name": "x"}).experiments[0] for x in asked]


def test_every_declared_reference_leads_somewhere():
    for x in (*registry.experiments().values(), *grids()):
        references = [getattr(x, name) for name in REFERENCES.split()]
        references += [
            *x.studies.values(),
            *x.races.values(),
            *(y.draw for y in x.figures.values()),
        ]
        references += [z for y in x.tables.values() for z in (y.data, y.sheet, y.compared)]
        assert all(x.load(reference) for reference in references if reference)
        for exhibit in (*x.tables.values(), *x.figures.values()):
            assert set(x.studies_of(exhibit)) <= set(x.studies)


def test_an_absent_column_is_empty_only_if_it_is_declared():
    rows = open_run("reference").rows("perspective")
    some = rows.drop(columns="kkt").having(method="newton").assign(more=1)
    assert some.values_of("kkt").isna().all()
    assert some.values_of("seconds@0.5").isna().all()
    for read in (some.values_of, some.by_draw, lambda column: some.having(**{column: 1})):
        for typo in ("ktt", "secnods@0.5"):
            with pytest.raises(KeyError, match=typo):
                read(typo)
