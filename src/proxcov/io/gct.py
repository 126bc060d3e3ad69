"""The Broad Institute's GCT: a table of genes by samples, with annotations of both."""

import re
from pathlib import Path

from proxcov.errors import InputError
from proxcov.io.table import listed


def without_annotations(raw: bytes, path: Path, notes: list[str]) -> bytes:
    """The plain table inside. Blank lines above it keep the numbers of its lines."""
    version, sizes, *lines = raw.splitlines()
    counts = [int(count) for count in re.findall(rb"\d+", sizes)]
    # The last two count the columns and the rows of annotations. Version 1.2 has one description.
    counts = [*counts[:2], 1, 0] if b"1.2" in version else counts
    if len(counts) != 4 or len(lines) <= 1 + counts[3] or b"\t" not in lines[0]:
        raise InputError(
            f"{path} starts as a GCT file, but lacks the sizes on its second line or the "
            "tab-separated table below. Export it again, or save the table alone as CSV."
        )
    across, down = counts[2:]
    header, annotations, body = lines[0].split(b"\t"), lines[1 : 1 + down], lines[1 + down :]
    found = [
        sum(bool(line.strip()) for line in body),
        len(lines[0].rstrip().split(b"\t")) - 1 - across,
    ]
    if found != counts[:2]:
        notes.append(
            f"The file declares {counts[0]} rows of {counts[1]} samples, but has {found[0]} of "
            f"{found[1]}. It may have been cut short or edited."
        )
    names = header[1 : 1 + across] + [line.partition(b"\t")[0] for line in annotations]
    if names:
        notes.append(
            f"Left out the annotations {listed([x.decode(errors='replace') for x in names])}."
        )
    rows = [[b"id", *header[1:]], *(line.split(b"\t", 1 + across) for line in body)]
    return b"\n" * (2 + down) + b"".join(b"\t".join(x[:1] + x[1 + across :]) + b"\n" for x in rows)
