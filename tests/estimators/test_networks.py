"""Whether a network can be trusted: ranks, the bootstrap, and the warnings about the data."""

import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter
from support import assert_close

import proxcov
from proxcov import datasets
from proxcov.estimators import ranks

KINDS = ["spearman", "kendall"]


@pytest.fixture
def frame(rng):
    X = datasets.sample(rng, datasets.autoregressive(6, 0.5), 300)
    return pd.DataFrame(X, columns=list("abcdef"))


def messages(model, X, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        model.fit(X, **options)
    assert all(warning.filename == __file__ for warning in caught)
    return " ".join(str(warning.message) for warning in caught)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.sampled_from(KINDS), st.sampled_from([3, 40, 1100]), st.sampled_from([2, 5, 10**6]))
def test_rank_correlations_with_ties_are_pandas(kind, rows, levels):
    X = np.random.default_rng(levels).integers(levels, size=(rows, 4)).cumsum(axis=1).astype(float)
    theirs = pd.DataFrame(X).corr(kind).fillna(0).to_numpy(copy=True)
    np.fill_diagonal(theirs, 1)
    assert_close(ranks.rank_correlation(X, kind), theirs, 1e-12)


@pytest.mark.parametrize("kind", KINDS)
def test_ranks_recover_the_gaussian_behind_skewed_columns(kind, rng):
    truth = datasets.autoregressive(4, 0.7)
    X = datasets.sample(rng, truth, 20_000)
    model = proxcov.GraphicalLasso(0.0, correlation=kind).fit(np.exp(3 * X))
    assert np.abs(model.covariance_ - truth).max() < 0.012
    gaussian = proxcov.GraphicalLasso(0.0).fit(X)
    assert model.score(np.exp(3 * X[:500])) == pytest.approx(gaussian.score(X[:500]), abs=0.05)


@pytest.mark.parametrize("kind", KINDS)
def test_selection_on_ranks_ignores_increasing_maps(kind, frame):
    plain, bent = (proxcov.DTrace(correlation=kind).fit(X) for X in (frame, frame**3))
    assert plain.scores_.equals(bent.scores_)
    assert np.array_equal(plain.mahalanobis(frame), bent.mahalanobis(frame**3))


@pytest.mark.parametrize("kind", KINDS)
def test_wide_rank_correlations_are_made_semidefinite(kind, rng):
    R = ranks.rank_correlation(rng.standard_normal((10, 30)), kind)
    raw = np.sin(np.pi / 2 * R) if kind == "kendall" else 2 * np.sin(np.pi / 6 * R)
    latent = ranks.latent_correlation(R, kind)
    assert np.linalg.eigvalsh(raw)[0] < -0.01
    assert np.linalg.eigvalsh(latent)[0] > -1e-12
    assert_close(latent.diagonal(), np.ones(30), 1e-12)
    assert np.abs(latent - raw).max() < 0.2


def test_bootstrap_intervals_match_the_sampling_error_of_a_partial_correlation(frame):
    model = proxcov.GraphicalLasso(0.0).fit(frame)
    table = model.bootstrap(frame, 300)
    precision = np.linalg.inv(frame.cov())
    partial = -precision / np.sqrt(np.outer(precision.diagonal(), precision.diagonal()))
    assert_close(table["estimate"], partial[np.triu_indices(6, 1)], 1e-8)
    width = 2 * 1.96 * (1 - table["estimate"] ** 2) / np.sqrt(300 - 6)
    assert ((table["high"] - table["low"]) / width).mean() == pytest.approx(1, abs=0.08)


@pytest.mark.parametrize("model", [proxcov.GraphicalLasso(0.05), proxcov.DTrace(0.05)])
def test_bootstrap_frequencies_tell_true_edges_from_false_ones(model, frame):
    table = model.fit(frame).bootstrap(frame, 40)
    is_true = table["target"].map(ord) - table["source"].map(ord) == 1
    assert list(table["frequency"][is_true]) == [1] * 5
    assert table["frequency"][~is_true].mean() < 0.85
    assert table.equals(model.set_params(n_jobs=2).bootstrap(frame, 40))


@pytest.mark.filterwarnings("ignore:The rows are autocorrelated")
def test_dependent_rows_are_resampled_together(frame):
    def width(X, cv=5, groups=None):
        table = proxcov.GraphicalLasso(0.0, cv=cv).fit(X).bootstrap(X, 80, groups=groups)
        return (table["high"] - table["low"]).mean()

    repeated, groups = np.repeat(frame, 4, axis=0), np.repeat(np.arange(300), 4)
    assert width(repeated) == pytest.approx(width(frame) / 2, rel=0.15)
    assert width(repeated, groups=groups) == pytest.approx(width(frame), rel=0.15)
    assert width(repeated, cv="ordered") == pytest.approx(width(frame), rel=0.15)


def test_a_bootstrap_with_no_edges_is_empty_and_one_of_a_covariance_is_refused(frame):
    assert proxcov.GraphicalLasso(9.0).fit(frame).bootstrap(frame, 3).empty
    with pytest.raises(proxcov.InputError, match="needs observations"):
        proxcov.GraphicalLasso(0.1, covariance="precomputed").fit(frame.cov()).bootstrap(frame)


@pytest.mark.parametrize("rule", ["cv", "ebic", "stars", 0.1])
def test_ordinary_data_get_no_warning(rule, rng):
    X = datasets.sample(rng, datasets.autoregressive(30, 0.5), 300)
    assert messages(proxcov.GraphicalLasso(rule), X) == ""


@pytest.mark.parametrize("position", [0, 6])
@pytest.mark.parametrize(
    "options", [{}, {"correlation": "spearman"}, {"covariance": "precomputed"}]
)
def test_a_rounded_total_is_named_with_its_parts(position, options, frame):
    frame.insert(position, "total", (frame["a"] + frame["c"] + frame["d"]).round(2))
    X = frame.cov() if "covariance" in options else frame
    found = messages(proxcov.GraphicalLasso(0.1, **options), X)
    assert "column 'total' is a weighted sum of columns 'a', 'c' and 'd'." in found


def test_a_total_is_not_taken_for_a_sign_that_little_penalty_is_needed(frame):
    found = messages(proxcov.GraphicalLasso(), frame.assign(total=frame.sum(axis=1)))
    assert "smallest on the grid" in found
    assert "Little penalty" not in found


def test_in_wide_data_only_a_copy_is_redundant(rng):
    X = rng.standard_normal((15, 40))
    assert messages(proxcov.GraphicalLasso(0.5), X) == ""
    assert messages(proxcov.GraphicalLasso(0.5, covariance="precomputed"), np.cov(X.T)) == ""
    X[:, 30] = 1 - 2 * X[:, 4]
    assert "column 30 is a linear function of column 4." in messages(proxcov.GraphicalLasso(0.5), X)


def test_a_dense_cv_graph_names_the_other_rules(rng):
    X = datasets.sample(rng, datasets.one_factor(rng, 12), 300)
    assert '"ebic" or "stars"' in messages(proxcov.GraphicalLasso(), X)
    assert 'by "stars"' in messages(proxcov.DTrace(), X)


@pytest.mark.parametrize("rule", ["cv", "stars"])
def test_a_time_series_is_noticed_unless_its_order_is_kept(rule, frame):
    series = lfilter([1], [1, -0.7], frame, axis=0)
    assert 'cv="ordered"' in messages(proxcov.GraphicalLasso(rule), series)
    assert "autocorrelated" not in messages(proxcov.GraphicalLasso(rule, cv="ordered"), series)


def test_an_empty_stable_graph_is_not_blamed_on_the_data(rng):
    X = datasets.sample(rng, datasets.compound_symmetry(4, 0.6), 120)
    found = messages(proxcov.GraphicalLasso("stars", stars_threshold=0.01), X)
    assert "kept no edge" in found
    assert "The data may support" not in found
