"""Each paper's printed numbers and claims, paired with the rows that test them."""

from proxcov.pipeline.settings import Settings, paper_settings
from proxcov.report.run import Run, printed

# These pick which rows exist, or concern no printed number.
_HARMLESS = {"cases", "models", "sizes", "sigmas", "inputs", "methods", "plugins", "path"}
_HARMLESS |= {"conic_limits", "slow_draws", "tolerances", "panel_penalties"}


def departure(run: Run, experiment: str) -> str:
    """Why this run's settings do not compare with the paper's, if they do not."""
    changes = _changes(run.settings[experiment], paper_settings()[experiment])
    return f"Reduced or changed setting: {', '.join(changes)}." if changes else ""


def in_text(key: str) -> str:
    return printed("text", key=key)["value"]


def _changes(ours: Settings, theirs: Settings) -> list[str]:
    changes = []
    for key in [key for key in theirs if key not in _HARMLESS]:
        if isinstance(theirs[key], dict):
            changes += _changes(ours[key], theirs[key])
        elif ours[key] < theirs[key] if key.endswith("draws") else ours[key] != theirs[key]:
            changes.append(f"{key} {ours[key]} for {theirs[key]}")
    return changes
