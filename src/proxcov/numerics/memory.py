"""How much more memory this process may take."""

import sys
from collections.abc import Iterator
from pathlib import Path

import psutil

_MEMBERSHIP, _CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
# The limit, the usage, and the part of the usage that is only cached files.
_VERSION_2 = "memory.max", "memory.current", ("active_file", "inactive_file")
_VERSION_1 = (
    "memory.limit_in_bytes",
    "memory.usage_in_bytes",
    ("total_active_file", "total_inactive_file"),
)


def available() -> int:
    """In bytes: the least of what the machine, a `ulimit`, and a container or batch job leave."""
    return max(0, min([psutil.virtual_memory().available, *_under_ulimits(), *_in_cgroups()]))


def _under_ulimits() -> Iterator[int]:
    if sys.platform != "linux":  # the others have no such limits, or do not enforce them
        return
    import resource

    used = psutil.Process().memory_info()
    for kind, taken in ((resource.RLIMIT_AS, used.vms), (resource.RLIMIT_DATA, used.data)):
        if (limit := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield limit - taken


def _in_cgroups() -> Iterator[int]:
    """A limit may be set on the process's own group, or on any above it."""
    for line in _text(_MEMBERSHIP).splitlines():
        _, controllers, path = line.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        limit_file, usage_file, caches = _VERSION_1 if controllers else _VERSION_2
        own = Path(path.lstrip("/"))
        for part in (own, *own.parents):
            group = _CGROUPS / controllers / part
            if (limit := _text(group / limit_file)).isdigit():
                counts = dict(map(str.split, _text(group / "memory.stat").splitlines()))
                cached = sum(int(counts.get(name, 0)) for name in caches)
                yield int(limit) - max(int(_text(group / usage_file) or 0) - cached, 0)


def _text(path: Path) -> str:
    try:
        return path.read_text().strip()
    except OSError:
        return ""
