"""Rows that are no observations: read rightly where that is clear, and else warned of."""

import warnings

import numpy as np
import pandas as pd
import pytest
from user_files import read

import proxcov
from proxcov import InputError
from proxcov.estimators.notes import dominant_rows
from proxcov.io.preparing import prepare


@pytest.fixture
def counts(rng):
    return pd.DataFrame(rng.poisson(20, (30, 4)), [f"s{k}" for k in range(30)], list("abcd"))


def fitted(dataset, policy="drop"):
    data = prepare(dataset, False, policy, standardize=True)
    return proxcov.GraphicalLasso(
        0.1, covariance="precomputed" if data.is_covariance else None
    ).fit(data.frame)


@pytest.mark.parametrize("label", ["Length", "line 2"])
def test_a_dominant_row_is_named_and_can_be_dropped(tmp_path, counts, label):
    table = pd.concat([pd.DataFrame([[1500, 2400, 900, 3100]], ["Length"], list("abcd")), counts])
    options = {"transpose": label == "Length"}
    text = table.T.to_csv() if label == "Length" else table.to_csv(index=False)
    with pytest.warns(UserWarning, match=f"One row, '{label}', makes up 100 %"):
        fitted(read(tmp_path, text, **options))
    dataset = read(tmp_path, text, drop_rows=[label], **options)
    np.testing.assert_array_equal(dataset.frame, counts)
    with pytest.raises(InputError, match="no row of data is 'Lenght'"):
        read(tmp_path, text, drop_rows=["Lenght"], **options)


def test_two_such_rows_are_found_in_an_array_and_among_gaps(tmp_path, counts):
    counts.iloc[[3, 7]] *= 100
    with pytest.warns(UserWarning, match="2 rows, 3 and 7, make up"):
        proxcov.DTrace(0.3).fit(counts.to_numpy() / 100)
    with pytest.warns(UserWarning, match="2 rows, 's3' and 's7'"):
        fitted(read(tmp_path, counts.mask(np.eye(30, 4, dtype=bool)).to_csv()), "pairwise")


def test_daily_returns_with_heavy_tails_and_a_crash_get_no_warning(rng):
    with warnings.catch_warnings(action="error"):
        for _ in range(50):
            returns = (rng.standard_normal((250, 8)) + rng.standard_normal((250, 1))) / np.sqrt(
                rng.chisquare(4, (250, 1))
            )
            returns[100] = -20 * returns.std(axis=0)
            dominant_rows(returns, None)


@pytest.mark.parametrize("labels", ["sample", "", "dates"])
def test_a_header_of_numbers_is_known_by_its_corner(tmp_path, counts, labels):
    counts.columns = ["311", "127", "530", "274"]
    if labels == "dates":
        counts.index = pd.date_range("2020-01-01", periods=30)
    assert list(read(tmp_path, counts.to_csv(index_label=labels)).frame) == list(counts)
    assert len(read(tmp_path, counts.to_csv(header=False)).frame) == 30


def test_an_exact_total_is_left_out_without_a_label(tmp_path, counts):
    text = (
        counts.reset_index(drop=True).to_csv(index_label="n")
        + f",{','.join(map(str, counts.sum()))}\n"
    )
    dataset = read(tmp_path, text)
    np.testing.assert_array_equal(dataset.frame, counts)
    assert "Left out the last row, 'line 32': it is the sum of the others." in dataset.notes


def test_pairwise_correlations_are_standardised_on_the_shared_rows(tmp_path, rng):
    X = rng.standard_normal((200, 2)) @ [[1, 0.6], [0, 0.8]] * np.repeat([[1], [4]], 100, axis=0)
    shared = np.corrcoef(X[100:].T)
    X[:100, 1] = np.nan
    data = prepare(
        read(tmp_path, pd.DataFrame(X, columns=["a", "b"]).to_csv(index=False)),
        False,
        "pairwise",
        True,
    )
    np.testing.assert_allclose(data.frame, shared)
