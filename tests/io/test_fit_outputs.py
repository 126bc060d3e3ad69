"""The matrices, the graph and the picture that a fit is written as."""

import io
from itertools import combinations
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from proxcov import style
from proxcov.io import picture, writing
from proxcov.io.network import Network

NAMES = ['a,"b"', "<x> & 100%b", "=A1", "bell\a"]
SUMMARY = {"method": "glasso", "penalties": {"alpha": 0.1}, "converged": True, "residual": 0.0}


@given(arrays(float, (4, 4), elements=st.floats(allow_nan=False, allow_infinity=False)))
def test_a_matrix_reads_back_exactly(matrix):
    text = io.BytesIO(b"".join(writing.matrix_lines(matrix.T, NAMES)))
    frame = pd.read_csv(text, index_col=0, dtype=str).map(float)
    np.testing.assert_array_equal(frame, matrix.T)
    assert list(frame) == list(frame.index) == [*NAMES[:2], "'=A1", NAMES[3]]


@pytest.fixture
def model():
    precision = np.array([[4, -1, 0, 0], [-1, 1, 0.6, 0], [0, 0.6, 1, 0], [0, 0, 0, 1]])
    return SimpleNamespace(
        result_=SimpleNamespace(matrix=precision),
        precision_=precision,
        covariance_=np.linalg.inv(precision),
        scores_=pd.DataFrame(),
    )


def test_networkx_reads_the_graph(model, tmp_path):
    writing.write_fit(model, True, SUMMARY | {"columns": NAMES}, tmp_path)
    graph = nx.read_graphml(tmp_path / "network.graphml")
    assert list(graph) == [*NAMES[:3], "bell\\x07"]
    assert {
        (a, b): (x["partial_correlation"], x["weight"]) for a, b, x in graph.edges(data=True)
    } == {
        (NAMES[0], NAMES[1]): (0.5, 0.5),
        (NAMES[1], NAMES[2]): (-0.6, 0.6),
    }
    assert [x["cluster"] for x in graph.nodes.values()] == [1, 1, 1, 0]
    assert graph.nodes[NAMES[1]]["strength"] == pytest.approx(1.1)


def test_a_failure_leaves_the_earlier_fit_whole(model, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError("No space left on device")

    (tmp_path / "precision.csv").write_text("earlier")
    monkeypatch.setattr(writing, "draw", fail)
    with pytest.raises(OSError, match="No space"):
        writing.write_fit(model, True, SUMMARY | {"columns": NAMES}, tmp_path)
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {
        "precision.csv": "earlier"
    }


def test_a_wide_picture_shows_its_clusters_and_names_its_hubs(rng):
    stars = rng.permutation(500)[:240].reshape(12, 20)
    pairs = np.array([(hub, leaf) for hub, *leaves in stars for leaf in leaves])
    network = Network([f"gene {j}" for j in range(500)], pairs, np.linspace(0.5, 0.2, len(pairs)))
    assert sorted(map(sorted, network.clusters)) == sorted(map(sorted, stars.tolist()))
    with style.applied(14, 9):
        figure = picture.draw(network, "partial correlation", pd.DataFrame(), SUMMARY)
    heat_map, graph = figure.axes
    cells = heat_map.images[0].get_array()
    rows, columns = np.nonzero(~cells.mask)
    assert heat_map.bbox.width / figure.dpi / len(cells) > 0.03  # inches
    assert np.abs(rows - columns).max() < 20 * len(cells) / 500
    assert cells.max() == 0.5
    assert {text.get_text() for text in graph.texts} == {f"gene {hub}" for hub in stars[:, 0]}
    boxes = [text.get_window_extent() for text in graph.texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
