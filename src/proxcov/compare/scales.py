"""Whether an axis is logarithmic: as the user says, or else as its figure would have it."""

from collections.abc import Iterable
from math import inf

from matplotlib.axis import Axis, XAxis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from proxcov.errors import InputError
from proxcov.experiment.rows import Run

_GID = "axis of "
# The ticks in each decade, by the ratio of an axis's ends. A short axis has even ticks.
_STEPS = ((6, ()), (200, (1, 2, 5)), (inf, (1,)))


def is_log(run: Run, axis: Axis, name: str, usual: bool, values: Iterable[float] = ()) -> bool:
    """`name` is what --scale calls this axis. A log axis would hide those `values` up to zero."""
    axis.set_gid(_GID + name)
    if name not in run.scales:
        return usual
    if run.scales[name] == "log" and (least := min((x for x in values if x <= 0), default=1)) <= 0:
        raise InputError(f"{name} has the value {least:g}, which a log axis cannot show.")
    return run.scales[name] == "log"


def names_in(figure: Figure) -> list[str]:
    gids = (axis.get_gid() or "" for ax in figure.axes for axis in (ax.xaxis, ax.yaxis))
    return [gid.removeprefix(_GID) for gid in gids if gid.startswith(_GID)]


def make_logarithmic(axis: Axis) -> None:
    """Once all is drawn. Its ticks are plain numbers, and never fewer than two."""
    axis.axes.set(**{"xscale" if isinstance(axis, XAxis) else "yscale": "log"})
    low, high = axis.get_view_interval()
    steps = next(x for most, x in _STEPS if high < most * low)
    axis.set_major_locator(LogLocator(subs=steps) if steps else MaxNLocator(4))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())
