"""The files that `proxcov fit` writes."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import orjson
import pandas as pd

from proxcov import files, style
from proxcov.escaping import for_csv, for_xml
from proxcov.io import lettering
from proxcov.io.network import Network
from proxcov.io.picture import draw
from proxcov.result import Array

_TABLES = ("precision.csv", "covariance.csv", "edges.csv")
OUTPUTS = (*_TABLES, "network.graphml", "picture.png", "summary.json")


def write_fit(
    model: Any,
    is_precision: bool,
    summary: dict[str, Any],
    folder: Path,
    bootstrap: pd.DataFrame | None = None,
) -> str:
    """Everything is written before the first file is replaced, and the summary comes last.

    Returns a note on the picture, if there is one.
    """
    names, measure = summary["columns"], "partial_correlation" if is_precision else "correlation"
    pairs, edges = _edges(model, measure, bootstrap)
    network = Network(names, pairs, edges[measure].to_numpy())
    matrices = {"precision.csv": model.precision_, "covariance.csv": model.covariance_}
    contents = {name: matrix_lines(A, names) for name, A in matrices.items() if A is not None}
    contents["edges.csv"] = _edge_lines(network, edges)
    contents["network.graphml"] = _graphml_lines(network, edges)
    with ExitStack() as pending:
        for name, lines in contents.items():
            with pending.enter_context(files.atomic(folder / name)).open("wb") as file:
                file.writelines(lines)
        with style.applied(14, 9):
            labels, matplotlib.rcParams["font.family"], note = lettering.of(names)
            summary = summary | {"notes": [*summary["notes"], note]} if note else summary
            named = replace(network, names=labels)
            figure = draw(named, measure.replace("_", " "), model.scores_, summary)
            style.save(figure, pending.enter_context(files.atomic(folder / "picture.png")), "png")
    for name in matrices.keys() - contents.keys():  # an earlier fit's would pass for this one's
        (folder / name).unlink(missing_ok=True)
    files.write_json(folder / "summary.json", summary)
    return note


def matrix_lines(matrix: Array, names: list[str]) -> Iterator[bytes]:
    labels = [for_csv(name).encode() for name in names]
    yield b",".join([b"", *labels]) + b"\n"
    for label, row in zip(labels, matrix, strict=True):
        yield b"%b,%b\n" % (label, _numbers(row))


def _numbers(values: Array) -> bytes:
    """The shortest digits that read back exactly, with commas between. NaN is left empty."""
    text = orjson.dumps(np.ascontiguousarray(values, float), option=orjson.OPT_SERIALIZE_NUMPY)
    return text[1:-1] if np.isfinite(values).all() else text[1:-1].replace(b"null", b"")


def _edges(model: Any, measure: str, bootstrap: pd.DataFrame | None) -> tuple[Array, pd.DataFrame]:
    """The nonzero pairs of the sparse matrix and their figures, strongest first."""
    first, second = np.nonzero(np.triu(model.result_.matrix != 0, 1))

    def scaled(matrix: Array | None) -> Array:
        if matrix is None:
            return np.full(len(first), np.nan)
        root = np.sqrt(matrix.diagonal())
        root[root == 0] = 1
        return matrix[first, second] / (root[first] * root[second])

    partial = 0.0 - scaled(model.precision_)  # unlike a plain minus, this never gives -0.0
    edges = pd.DataFrame({"partial_correlation": partial, "correlation": scaled(model.covariance_)})
    if bootstrap is not None:
        edges[["frequency", "low", "high"]] = bootstrap[["frequency", "low", "high"]].to_numpy()
    edges = edges.sort_values(measure, key=abs, ascending=False, kind="stable")
    return np.column_stack([first, second])[edges.index], edges


def _rows(pairs: Array, values: Array) -> Iterator[tuple[list[int], bytes]]:
    """Each pair with its numbers as text, converted many at a time."""
    for start in range(0, len(pairs), 10_000):
        part = slice(start, start + 10_000)
        yield from zip(
            pairs[part].tolist(), _numbers(values[part])[1:-1].split(b"],["), strict=True
        )


def _edge_lines(network: Network, edges: pd.DataFrame) -> Iterator[bytes]:
    labels = [for_csv(name).encode() for name in network.names]
    yield ",".join(["source", "target", *edges.columns]).encode() + b"\n"
    for (i, j), numbers in _rows(network.pairs, edges.to_numpy()):
        yield b"%b,%b,%b\n" % (labels[i], labels[j], numbers)


def _graphml_lines(network: Network, edges: pd.DataFrame) -> Iterator[bytes]:
    """Streamed, as NetworkX's writer holds a tree of elements for each edge in memory."""
    edges = edges.assign(weight=np.abs(network.weights)).dropna(axis="columns")
    keys = [("node", "label", "string"), ("node", "cluster", "int"), ("node", "strength", "double")]
    keys += [("edge", name, "double") for name in edges.columns]
    yield b'<?xml version="1.0" encoding="UTF-8"?>\n'
    yield b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for owner, name, kind in keys:
        yield f'<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>\n'.encode()
    yield b'<graph edgedefault="undirected">\n'
    labels = [for_xml(name) for name in network.names]
    clusters = {node: k for k, nodes in enumerate(network.clusters, start=1) for node in nodes}
    for node, label in enumerate(labels):
        data = _data(
            label=label, cluster=clusters.get(node, 0), strength=float(network.strengths[node])
        )
        yield f'<node id="{label}">{data}</node>\n'.encode()
    ids = [label.encode() for label in labels]
    data = _data(**dict.fromkeys(edges.columns, "%b"))
    edge = f'<edge source="%b" target="%b">{data}</edge>\n'.encode()
    for (i, j), numbers in _rows(network.pairs, edges.to_numpy()):
        yield edge % (ids[i], ids[j], *numbers.split(b","))
    yield b"</graph>\n</graphml>\n"


def _data(**values: object) -> str:
    return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items())
