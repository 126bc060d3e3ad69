"""Which calls are run again for a fair time. The clock is a made-up one."""

import sys
from types import ModuleType

import pytest

from proxcov.experiment import solving
from proxcov.numerics import stopwatch


@pytest.mark.parametrize(
    ("seconds", "loads", "calls"), [(0.1, True, 2), (9, True, 1), (0.1, False, 1)]
)
def test_only_a_short_call_that_loaded_something_is_repeated(monkeypatch, seconds, loads, calls):
    now, made = [0.0], []
    monkeypatch.setattr(stopwatch, "perf_counter", lambda: now[0])

    def call():
        now[0] += seconds
        made.append(1)
        if loads:
            monkeypatch.setitem(sys.modules, "a_new_module", ModuleType("a_new_module"))

    assert solving.timed(call)[1] == pytest.approx(seconds)
    assert len(made) == calls
