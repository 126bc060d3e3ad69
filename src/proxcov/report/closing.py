"""The last words of a run: what it found, what failed, and where the files are."""

from pathlib import Path
from shutil import get_terminal_size
from textwrap import fill

from proxcov import files

# Paragraphs, each a heading and its points. The report's job writes them, so that the command
# can print them without loading pandas or the rows.
FINDINGS = ".findings.json"


def words(results: Path, places: dict[str, object], remark: str = "") -> str:
    lines = [""]
    for heading, *points in files.read_json(results / FINDINGS):
        lines += [_wrapped(heading), *(_wrapped(point, "  - ") for point in points), ""]
    lines += [remark, ""] if remark else []  # on one line, so that its command can be pasted
    for name, place in places.items():
        if isinstance(place, list):
            lines += [f"{name}:", *(f"  {path}" for path in place)]
        else:
            lines.append(f"{name}: {place}")
    return "\n".join(lines)


def _wrapped(text: str, bullet: str = "") -> str:
    if "\n" in text:  # a table, which is laid out already
        return text
    width = min(get_terminal_size((100, 0)).columns, 100)
    return fill(text, width, initial_indent=bullet, subsequent_indent=" " * len(bullet))
