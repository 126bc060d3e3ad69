"""From a table to a covariance matrix. Entries are placed by their labels, where they have any."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from proxcov.errors import InputError, warn
from proxcov.io.columns import Converter, as_labels, is_text, requested, selection, unique_names
from proxcov.io.labels import why_label
from proxcov.io.table import Advised, FileTable, ReadOptions, listed
from proxcov.numerics import checks
from proxcov.result import Array

STATISTIC = re.compile(
    r"(?i)(m|means?|s\.?d\.?|std\.?( ?dev\.?)?|standard deviations?|se|n|median|mdn|min|max|range"
    r"|variance|skew(ness)?|kurt(osis)?|(cronbach.?s )?(alpha|\u03b1)|omega|\u03c9|reliability"
    r"|ave|cr|icc|vif)\.?"
)
_NUMBERED = re.compile(r"\(?(\d+)(?:[.)]\s*|\s+)(\D.*)")  # 1. Anxiety


def ordinal(label: str) -> int | None:
    """The 3 in `3`, `3.`, `(3)` or `[3]`."""
    found = re.fullmatch(r"[(\[]?(\d{1,6})[.)\]]?", label)
    return int(found[1]) if found else None


def read_matrix(table: FileTable, options: ReadOptions, notes: list[str]) -> pd.DataFrame:
    table, earlier = _without_prefix(table, options), list(notes)
    try:
        matrix, names, used = _placed(table, options, notes)
    except InputError:
        # Only now, since a variable's column must stay until its row has been found.
        if (narrower := _without_unwanted(table, options)) is None:
            raise
        notes[:] = earlier
        matrix, names, used = _placed(narrower, options, notes)
    if (chosen := selection(names, options, set(table.names or ()) - set(used))) != names:
        kept = pd.Index(names).get_indexer(pd.Index(chosen))
        matrix, names = matrix[np.ix_(kept, kept)], chosen
    if not names:
        return pd.DataFrame()
    if options.unit_diagonal:
        np.fill_diagonal(matrix, 1.0)
        if np.nanmax(np.abs(matrix)) > 1:
            raise InputError("--unit-diagonal is for correlations, and an entry here is beyond 1.")
    return pd.DataFrame(_completed(matrix, names, notes), names, names, copy=False)


def _row_keys(table: FileTable, options: ReadOptions) -> set[str]:
    labels = next((x for x in table.columns if is_text(x, options.spellings)), [])
    return set(map(_key, as_labels(labels)))


def _without_prefix(table: FileTable, options: ReadOptions) -> FileTable:
    """R writes a matrix in a list, such as ability.cov, with columns cov.a, cov.b for rows a, b."""
    names, rows = table.names or [], _row_keys(table, options)
    parts = (name.partition(".") for name in names)
    prefix = next((head + dot for head, dot, tail in parts if tail and _key(tail) in rows), "")
    bare = [name.removeprefix(prefix) for name in names]
    is_prefixed = rows.isdisjoint(map(_key, names)) and rows <= set(map(_key, bare))
    return replace(table, names=bare) if prefix and is_prefixed else table


def _without_unwanted(table: FileTable, options: ReadOptions) -> FileTable | None:
    """Without the columns that have no row and that the user leaves out, if there are any."""
    names, rows = table.names or [], _row_keys(table, options)
    wanted = set(requested(options.columns, names)).intersection(names) or set(names)
    wanted -= set(requested(options.drop, names))
    kept = [
        j
        for j, name in enumerate(names)
        if name in wanted
        or _key(name) in rows
        or ordinal(name) is not None
        or is_text(table.columns[j], options.spellings)
    ]
    if len(kept) == len(names):
        return None
    return replace(table, names=[names[j] for j in kept], columns=[table.columns[j] for j in kept])


def _placed(
    table: FileTable, options: ReadOptions, notes: list[str]
) -> tuple[Array, list[str], list[str]]:
    """The square matrix, its variables' names, and the headers of the columns that went into it."""
    values, rows, columns = _entries(table, options, notes)
    width = values.shape[1] - int(np.isnan(values[:, -1]).all())  # after a trailing delimiter
    if not columns and len(values) == width + 1:
        # Above a matrix of whole numbers, a header of 0, 1, 2 passes for a row.
        header = [f"{x:g}" for x in values[0, :width]]
        if _is_count(header):
            notes[:] = [note for note in notes if not note.startswith("Found no header")]
            values, rows, columns = values[1:, :width], rows[1:], header
    if rows and columns:
        rows, values = _without_statistics(rows, columns, values, "row", notes)
        columns, flipped = _without_statistics(columns, rows, values.T, "column", notes)
        values = flipped.T
    names, down, across = _places(rows, columns, values.shape)
    checks.room_for(len(names))
    matrix = np.full((len(names), len(names)), np.nan)
    matrix[np.ix_(down, across)] = values
    return matrix, unique_names(names, notes), columns


def _entries(
    table: FileTable, options: ReadOptions, notes: list[str]
) -> tuple[Array, list[str], list[str]]:
    """The numbers, and the labels of their rows and columns (empty where there are none)."""
    given = table.names or [""] * len(table.columns)
    texts = [j for j, column in enumerate(table.columns) if is_text(column, options.spellings)]
    converter = Converter(table, (j for j in range(len(given)) if j not in texts), options, notes)
    found = {
        j: converter.values(j, name or f"V{j + 1}", is_forced=True)
        for j, name in enumerate(given)
        if j not in texts
    }
    is_blank = {j: np.isnan(values).all() for j, values in found.items() if values is not None}
    for j in [j for j in found if is_blank[j] and not given[j]]:
        # An empty column with no name is dropped only if there are more columns than rows.
        # Otherwise it is the last column of a triangle.
        if len(found) > len(table.lines):
            del found[j]
    first = next(iter(found), None)
    if first is not None and table.has_labels and len(found) > len(table.lines):
        name = table.names[first] if table.names else None
        if not is_blank[first] and why_label(found[first], name, 0):
            texts.append(first)
            del found[first]
    if not found:
        raise InputError("The file holds no matrix. Give a row of numbers per variable.")
    if others := [given[j] or f"V{j + 1}" for j in texts[1:]]:
        notes.append(f"Left out {listed(others)}: the rows have their labels already.")
    rows = as_labels(table.columns[texts[0]]) if texts else []
    columns = [given[j] for j in found] if table.names else []
    return np.array(list(found.values())).T, rows, columns


def _without_statistics(
    labels: list[str], opposite: list[str], values: Array, kind: str, notes: list[str]
) -> tuple[list[str], Array]:
    """Without the means and deviations that journals print beside the correlations."""
    known = {_key(label) for label in opposite}
    is_numbered = kind == "column" and sum(ordinal(x) is not None for x in labels) > 1
    is_extra = [
        _key(label) not in known
        and bool(STATISTIC.fullmatch(label) or (is_numbered and ordinal(label) is None))
        for label in labels
    ]
    if not any(is_extra):
        return labels, values
    extras = [label for label, extra in zip(labels, is_extra, strict=True) if extra]
    notes.append(f"Left out the {kind}s that are no part of the matrix: {listed(extras)}.")
    return [label for label in labels if label not in extras], values[~np.array(is_extra)]


def _places(
    rows: list[str], columns: list[str], shape: tuple[int, ...]
) -> tuple[list[str], list[int], list[int]]:
    """The variables' names, and the variable of each row and of each column."""
    in_order, is_square = list(range(shape[0])), shape[0] == shape[1]
    if rows and columns and rows != columns:
        if places := _by_name(rows, columns) or _by_number(rows, columns):
            return places
        if is_square and not _is_count(rows) and not _is_count(columns):
            for k, (row, column) in enumerate(zip(rows, columns, strict=True), start=1):
                if not (_key(row).startswith(_key(column)) or _key(column).startswith(_key(row))):
                    raise InputError(
                        f"The matrix's labels disagree: row {k} is {row!r} and column {k} is "
                        f"{column!r}. Give rows and columns the same names, or label only one."
                    )
    if not is_square:
        raise InputError(
            f"We need a square matrix, and the file has {shape[0]} rows and {shape[1]} numeric "
            "columns.",
            remedy="For observations, leave --covariance out. If a column stands beside the "
            "matrix, name it in --drop.",
        )
    is_named_by_rows = not columns or (rows and _is_count(columns) and not _is_count(rows))
    return (rows if is_named_by_rows else columns) or [""] * shape[0], in_order, in_order


def _by_name(rows: list[str], columns: list[str]) -> tuple[list[str], list[int], list[int]] | None:
    """Match rows to columns by their names, in any order. None if they do not match.

    A triangle without its diagonal may lack its first or last row or column.
    """
    for key in (str, _key):
        down, across = list(map(key, rows)), list(map(key, columns))
        if len(set(down)) < len(down) or len(set(across)) < len(across):
            continue
        if set(down) == set(across):
            order = across
        elif len(down) > 1 and down[:-1] == across[1:]:
            order = [*across, down[-1]]
        elif len(down) > 1 and down[1:] == across[:-1]:
            order = [*down, across[-1]]
        elif across in (down[:-1], down[1:]):
            order = down
        elif down == across[:-1]:
            order = across
        else:
            continue
        names = dict(zip(down + across, rows + columns, strict=True))
        place = {name: k for k, name in enumerate(order)}
        return [names[x] for x in order], [place[x] for x in down], [place[x] for x in across]
    return None


def _by_number(
    rows: list[str], columns: list[str]
) -> tuple[list[str], list[int], list[int]] | None:
    """Match columns that are headed 1, 2, 3 to the rows. None if they are not.

    A row's number is the one in its label, as in "2. Anxiety", or else its position.
    """
    across = [number for label in columns if (number := ordinal(label)) is not None]
    if len(across) < len(columns) or len(set(across)) < len(across):
        return None
    numbered = [found for label in rows if (found := _NUMBERED.fullmatch(label))]
    if len(numbered) == len(rows):
        names = {int(found[1]): found[2] for found in numbered}
    elif any(ordinal(label) is None for label in rows):
        names = dict(enumerate(rows, start=min(1, *across)))
    else:
        return None
    order = sorted({*names, *across})
    if len(names) < len(rows) or len(order) > min(len(rows), len(columns)) + 1:
        return None
    place = {number: k for k, number in enumerate(order)}
    labels = [names.get(number, str(number)) for number in order]
    return labels, [place[x] for x in names], [place[x] for x in across]


def _key(label: str) -> str:
    """A name without its number, and without what R and spreadsheets change in a header."""
    name = found[2] if (found := _NUMBERED.fullmatch(label)) else label
    return re.sub(r"^x(?=\d)", "", re.sub(r"[\W_]", "", name.casefold()))


def _is_count(labels: list[str]) -> bool:
    """Whether labels only count, as 0, 1, 2 or V1, V2, V3 do."""
    numbers = [ordinal(re.sub(r"^[VX]|,", "", label)) for label in labels]
    return numbers in (list(range(len(labels))), list(range(1, len(labels) + 1)))


def _completed(matrix: Array, names: list[str], notes: list[str]) -> Array:
    gaps, diagonal = np.isnan(matrix), matrix.diagonal().copy()
    if is_mirrored := (gaps & ~gaps.T).any():
        notes.append("Filled the empty entries from their mirror images.")
        matrix = np.where(gaps, matrix.T, matrix)
    np.fill_diagonal(matrix, 0.0)
    for i, j in np.argwhere(np.isnan(matrix))[:1]:
        raise InputError(
            f"The matrix has no entry for {names[i]!r} and {names[j]!r}.",
            remedy="Fill it in, or --drop one of the two. For observations, leave --covariance "
            "out.",
        )
    is_bounded = matrix.min() > -1 and matrix.max() < 1
    # Journals print reliabilities on the diagonal in parentheses, which our parser reads as
    # negative numbers. Treat those as blank.
    is_blank = np.isnan(diagonal) | ((diagonal >= -1) & (diagonal < 0))
    if is_blank.any() and is_bounded and (diagonal[~is_blank] == 1).all():
        notes.append("Read the matrix as correlations, with 1 on its diagonal.")
        diagonal[:] = 1
    for j in np.flatnonzero(np.isnan(diagonal)):
        raise InputError(
            f"The diagonal has no entry for {names[j]!r}, and the other entries are not those of "
            "a correlation matrix. Fill in the variances."
        )
    # Reliabilities are printed to a few digits, and are rarely low.
    could_be_reliable = (
        (diagonal >= 0.4) & (diagonal <= 1) & (diagonal == diagonal.round(3))
    ).all()
    if is_bounded and could_be_reliable and 2 * (diagonal < 1).sum() >= len(diagonal):
        advice = (
            f"The diagonal ({listed(diagonal.tolist())}) is read as variances. If these are "
            "reliabilities in a table of correlations, pass --unit-diagonal."
        )
        warn(Advised("", advice))
    elif is_mirrored and is_bounded and (np.abs(diagonal) < 1).all():
        advice = (
            "Read the diagonal as variances. If this is a table of correlations, give each "
            "variable a row, or pass --unit-diagonal."
        )
        notes.append(Advised("", advice))  # no fact, since a sweep's truth may be a precision
    np.fill_diagonal(matrix, diagonal)
    return matrix
