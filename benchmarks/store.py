"""A group's measurements on disk. Each case is saved as it ends, so a run can be resumed."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import Curve, Sample
from proxcov import files
from proxcov.experiment.table import Line


class Measurement(NamedTuple):
    lines: list[Line]
    curves: dict[str, Curve]


Task = tuple[str, Callable[[], Measurement]]  # a case's name, and how to measure it


class Store:
    def __init__(self, folder: Path, group: str) -> None:
        self.path, self.is_complete = folder / f"{group}.json", False
        self.cases: dict[str, Measurement] = {}
        if self.path.exists():
            saved = files.read_json(self.path)
            self.is_complete = saved["complete"]
            for name, (lines, curves) in saved["cases"].items():
                self.cases[name] = Measurement(lines, {x: _curve(*curves[x]) for x in curves})

    @property
    def lines(self) -> list[Line]:
        return [line for measurement in self.cases.values() for line in measurement.lines]

    def add(self, name: str, measurement: Measurement) -> None:
        self.cases[name] = measurement
        self._save()

    def complete(self) -> None:
        self.is_complete = True
        self._save()

    def clear(self) -> None:
        self.cases, self.is_complete = {}, False
        self.path.unlink(missing_ok=True)

    def _save(self) -> None:
        files.write_json(self.path, {"complete": self.is_complete, "cases": self.cases})


def _curve(samples: list[list[float]], cut_at: float, failure: str, tolerance: float) -> Curve:
    return Curve([Sample(*sample) for sample in samples], cut_at, failure, tolerance)
