"""How a picture names the variables: short, distinct, and in a font that has their letters."""

from collections import Counter, defaultdict
from contextlib import suppress
from os.path import commonprefix
from typing import NamedTuple

import matplotlib
from matplotlib import font_manager

from proxcov.escaping import for_plot

_LONGEST = 20


class Lettering(NamedTuple):
    labels: list[str]
    fonts: list[str]  # families to fall back on, in order
    note: str = ""


def of(names: list[str]) -> Lettering:
    plain = ["".join(x if x.isprintable() else " " for x in name) for name in names]
    labels, families = shortened(plain), list(matplotlib.rcParams["font.family"])
    lacking = _lacking(font_manager.findfont(font_manager.FontProperties()), set("".join(labels)))
    for path in sorted(font_manager.findSystemFonts()) if lacking else ():
        with suppress(OSError, RuntimeError, ValueError):  # a font that Matplotlib cannot use
            if len(rest := _lacking(path, lacking)) < len(lacking):
                font_manager.fontManager.addfont(path)  # its own list may predate the font
                families, lacking = [*families, font_manager.get_font(path).family_name], rest
        if not lacking:
            break
    if not lacking:
        return Lettering([for_plot(label) for label in labels], families)
    note = (
        f"No installed font has the letter {min(lacking)}, so the picture numbers the variables "
        "from 1, in the order of covariance.csv. Install a font that has it, such as one of Noto's."
    )
    return Lettering([str(k) for k in range(1, len(names) + 1)], families, note)


def shortened(names: list[str]) -> list[str]:
    """Long names lose their middle. If two then look alike, they keep the part that differs."""
    alike = defaultdict(list)
    for position, name in enumerate(names):
        alike[_without_middle(name)].append(position)
    labels = [""] * len(names)
    for label, positions in alike.items():
        group = [names[k] for k in positions]
        parts = _differing(group) if len(set(group)) > 1 else [label] * len(group)
        for position, part in zip(positions, parts, strict=True):
            labels[position] = part
    counts = Counter(labels)
    return [x if counts[x] == 1 else f"{x} ({k})" for k, x in enumerate(labels, start=1)]


def _without_middle(name: str) -> str:
    half = _LONGEST // 2
    return name if len(name) <= _LONGEST else f"{name[:half]}…{name[1 - half :]}"


def _differing(names: list[str]) -> list[str]:
    """Each name without the words that all of them start and end with."""
    start = _shared_words(names)
    end = _shared_words([name[start:][::-1] for name in names])
    return [f"…{_without_middle(name[start : len(name) - end])}…" for name in names]


def _shared_words(names: list[str]) -> int:
    """The length of their common start. It ends with a whole word, unless that is a long one."""
    shared = commonprefix(names)  # noqa: RUF071
    boundary = max(shared.rfind(x) for x in " _-./") + 1
    return boundary if len(shared) - boundary <= _LONGEST // 4 else len(shared) - 2


def _lacking(path: str, letters: set[str]) -> set[str]:
    font = font_manager.get_font(path)
    return {letter for letter in letters if not font.get_char_index(ord(letter))}
