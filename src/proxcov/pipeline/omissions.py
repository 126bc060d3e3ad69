"""What a run's preset leaves out of its tables and figures."""

from collections.abc import Iterator
from pathlib import Path
from shlex import join

from proxcov.experiment.cases import Settings
from proxcov.phrases import counted, duration, shown
from proxcov.pipeline.launch import Launcher
from proxcov.pipeline.plan import Plan
from proxcov.run.settings import resolve

Lines = dict[tuple[tuple[str, object], ...], dict[str, int]]  # by labels, each method's draws


def sentence(launcher: Launcher) -> str:
    """For a run of targets: one line on what only `paper` has, with its command and its time."""
    ours, overrides = launcher.plan, launcher.overrides
    if "targets" not in overrides or ours.spec.preset == "paper":
        return ""
    full = Plan(resolve(overrides | {"preset": "paper"}))
    studies = {x: (_lines(ours, x), _lines(full, x)) for x in full.studies(*full.experiments)}
    gaps = {study: list(_gaps(*both)) for study, both in studies.items()}
    said = [f"{x} in {k}" if len(gaps) > 1 else x for k, own in gaps.items() for x in own]
    facts = [f"leaves out {'; '.join(said)}"] if said else []
    if any(_has_fewer_draws(*both) for both in studies.values()):
        facts.append("has fewer draws")
    if not facts:
        return ""
    complete = Launcher(full, overrides, launcher.out, launcher.cores)
    time = f"{duration(complete.expected_seconds())} on {counted(complete.usable_cores, 'core')}"
    command = _command(overrides, ours, launcher.out)
    return (
        f"The preset {ours.spec.preset} {'. It '.join(facts)}. For all, in about {time}: {command}"
    )


def _command(overrides: Settings, plan: Plan, out: Path) -> str:
    words = ["--config", str(out / plan.results / "config.yaml")]
    if overrides.keys() <= {"targets", "preset"}:
        words = overrides["targets"]
    place = [] if out == Path() else ["--out", str(out)]
    return join(["proxcov", "reproduce", *words, "--preset", "paper", *place])


def _lines(plan: Plan, study: str) -> Lines:
    found: Lines = {}
    for job in plan.study(study).solves:
        for cell in job.cells:
            draws = found.setdefault(tuple((cell.case.labels | cell.case.tags).items()), {})
            if "skip" not in cell.method.options:
                draws[cell.labels["method"]] = draws.get(cell.labels["method"], 0) + 1
    return found


def _gaps(ours: Lines, full: Lines) -> Iterator[str]:
    """A case is named by a label whose value we lack, and a method's gap by one that varies."""
    had = {label for labels in ours for label in labels}
    shared = set.intersection(*map(set, full)) if full else set()
    found: dict[str, list[str]] = {}
    for labels, methods in sorted(full.items(), key=lambda x: x[0] in ours):
        if labels not in ours:
            lacking = {"": [x for x in labels if x not in had] or list(labels)}
        else:
            varying = [x for x in labels if x not in shared and not isinstance(x[1], str)]
            # At one size, a method may run on one kind of truth and not on another.
            kind = "".join(f" ({x[1]})" for x in labels if x[0] == "truth" and x not in shared)
            absent = (x for x in methods if x not in ours[labels])
            lacking = {f"{x}{kind} at ": varying or list(labels) for x in absent}
        for who, telling in lacking.items():
            for key, value in telling[:1]:
                found.setdefault(f"{who}{key}", []).append(shown(value))
    return (f"{start} = {', '.join(dict.fromkeys(values))}" for start, values in found.items())


def _has_fewer_draws(ours: Lines, full: Lines) -> bool:
    return any(n < full.get(k, {}).get(x, 0) for k, own in ours.items() for x, n in own.items())
