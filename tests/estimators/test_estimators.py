from functools import partial

import numpy as np
import pandas as pd
import pytest
import sklearn.covariance
from sklearn.model_selection import KFold, cross_val_score
from sklearn.utils.estimator_checks import check_estimator
from support import assert_close

import proxcov
from proxcov import datasets

pytestmark = pytest.mark.filterwarnings("ignore:Cross-validation kept")

NOISY = partial(proxcov.NoisyGraphicalLasso, sigma=0.1)
MODELS = [
    proxcov.GraphicalLasso,
    NOISY,
    proxcov.DTrace,
    partial(proxcov.SparseLowRankCovariance, mu0=0.01),
]
every_model = pytest.mark.parametrize("model", MODELS)


def with_penalty(model, penalty, **options):
    return model(**{model()._penalty_name: penalty}, **options)


@pytest.fixture
def frame(rng):
    X = datasets.sample(rng, np.linalg.inv(datasets.banded_precision(12, 1)) * 2, 300) + 3
    return pd.DataFrame(X, columns=list("abcdefghijkl"))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "estimator",
    [proxcov.GraphicalLasso(), NOISY(), proxcov.DTrace(), proxcov.SparseLowRankCovariance()],
    ids=str,
)
def test_scikit_learns_checks(estimator):
    assert {check["status"] for check in check_estimator(estimator)} <= {"passed", "skipped"}


@pytest.mark.parametrize("alpha", [0.02, 0.2, 0.6])
@pytest.mark.parametrize("centred", [False, True])
def test_graphical_lasso_gives_scikit_learns_answer(frame, alpha, centred):
    frame, options = frame - 2.9, {"alpha": alpha, "assume_centered": centred}
    theirs = sklearn.covariance.GraphicalLasso(**options, tol=1e-9, enet_tol=1e-12).fit(frame)
    ours = proxcov.GraphicalLasso(**options).fit(frame)
    assert_close(ours.precision_, theirs.precision_, 1e-5)
    assert_close(ours.covariance_, theirs.covariance_, 1e-5)
    assert_close(ours.location_, theirs.location_, 1e-12)


@every_model
def test_names_inverses_and_a_precomputed_covariance(model, frame):
    copy, fitted = frame.copy(), with_penalty(model, 0.1).fit(frame)
    assert frame.equals(copy)
    assert list(fitted.feature_names_in_) == list(fitted.to_frame().index) == list(frame)
    assert_close(fitted.covariance_ @ fitted.precision_, np.eye(12), 1e-10)
    assert fitted.converged_
    direct = with_penalty(model, 0.1, covariance="precomputed").fit(frame.cov(ddof=0))
    assert_close(direct.precision_, fitted.precision_, 1e-5)


@every_model
def test_cross_validation_scores_are_scikit_learns(model, frame):
    fitted = model(cv=KFold(4)).fit(frame)
    best = fitted.scores_.loc[fitted.scores_["score"].idxmin()]
    assert getattr(fitted, best["parameter"] + "_") == best["penalty"]
    assert fitted.scores_["penalty"].min() < best["penalty"] < fitted.scores_["penalty"].max()
    theirs = cross_val_score(with_penalty(model, best["penalty"]), frame, cv=KFold(4))
    losses = -2 * theirs - 12 * np.log(2 * np.pi) if model in MODELS[:2] else -theirs
    assert_close(best.filter(like="fold_").astype(float), losses, 1e-3)


@pytest.mark.parametrize("model", MODELS[:2])
def test_ebic_finds_a_chain(model, rng):
    X = datasets.sample(rng, np.linalg.inv(datasets.banded_precision(10, 1)), 3000)
    found = with_penalty(model, "ebic").fit(X).precision_ != 0
    assert found.diagonal(1).all()
    assert np.triu(found, 2).sum() <= 36 / 5  # of the 36 absent edges
    direct = with_penalty(model, "ebic", covariance="precomputed", n_samples=3000)
    assert np.array_equal(direct.fit(np.cov(X.T, bias=True)).precision_ != 0, found)


@every_model
def test_known_zeros_and_weights_follow_the_names(model, frame):
    weights = pd.DataFrame(1.0, index=frame.columns, columns=frame.columns)
    weights.loc["a", "l"] = weights.loc["l", "a"] = 0
    fitted = with_penalty(model, 0.15, known_zeros=[("b", "c")], weights=weights.iloc[::-1]).fit(
        frame
    )
    assert fitted.result_.matrix[1, 2] == 0
    assert fitted.result_.matrix[0, 11] != 0
    assert model(known_zeros=[(1, 2)]).fit(frame).result_.matrix[1, 2] == 0


@every_model
@pytest.mark.parametrize("unit", [1e-4, 1e4])
def test_selection_is_free_of_units(model, frame, unit):
    options = {"sigma": 0.1 * unit} if model is NOISY else {}
    options |= {"mu0": 0.01 * unit**2} if model is MODELS[3] else {}
    plain, scaled = model().fit(frame), model(**options).fit(unit * frame)
    assert_close(scaled.covariance_ / unit**2, plain.covariance_, 1e-3)


def test_a_singular_low_rank_estimate_has_no_precision(frame):
    fitted = proxcov.SparseLowRankCovariance(2.0, 0.01).fit(frame)
    assert fitted.precision_ is None
    assert 0 < np.linalg.matrix_rank(fitted.covariance_, tol=1e-4) < 12


@every_model
def test_a_covariance_passed_as_data_warns(model, frame):
    with pytest.warns(UserWarning, match="precomputed"):
        with_penalty(model, 1.0).fit(frame.cov())


def test_selection_survives_a_failing_penalty_and_warns_at_the_edge(frame):
    with (
        pytest.warns(UserWarning, match="The best alpha, 30, is the largest"),
        pytest.warns(UserWarning, match="Left out alpha = 0.001"),
    ):
        fitted = proxcov.DTrace(grid=[30, 5, 0.001]).fit(frame[:8])
    assert fitted.alpha_ > 1
    assert list(np.isfinite(fitted.scores_["score"])) == [True, True, False]
    with pytest.warns(UserWarning, match="smallest on the grid.*Widen"):
        proxcov.GraphicalLasso(grid=[0.6, 0.5, 0.4]).fit(frame)


@pytest.mark.filterwarnings("ignore:The (best|variances)")
def test_a_column_that_is_constant_in_one_fold_is_no_error(frame):
    assert proxcov.GraphicalLasso().fit(frame.assign(rare=frame.index == 7)).converged_


@every_model
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": 0.1}, "constant in column 'c'"),
        ({"c": lambda x: x["c"].mask(x.index == 4)}, "NaN in row 4, column 'c'"),
        ({"c": lambda x: x["c"].mask(x.index == 4, np.inf)}, "infinity in row 4, column 'c'"),
        ({"c": "text"}, "not numeric in column 'c'"),
    ],
)
def test_bad_columns_are_named(model, frame, change, message):
    with pytest.raises(proxcov.InputError, match=message):
        model().fit(frame.assign(**change))


@pytest.mark.parametrize(
    ("estimator", "message"),
    [
        (proxcov.NoisyGraphicalLasso(), "Give sigma"),
        (proxcov.DTrace("ebic"), "needs a likelihood"),
        (proxcov.GraphicalLasso(-1), "alpha must be at least 0"),
        (proxcov.GraphicalLasso(covariance="precomputed"), "needs observations"),
        (proxcov.GraphicalLasso("ebic", covariance="precomputed"), "n_samples"),
        (proxcov.GraphicalLasso(0.1, known_zeros=[("a", "zz")]), "no pair of columns"),
    ],
)
def test_bad_settings_are_named(frame, estimator, message):
    with pytest.raises(proxcov.InputError, match=message):
        estimator.fit(frame.cov() if estimator.covariance else frame)


def test_too_many_columns_are_refused_before_allocating():
    with pytest.raises(proxcov.InputError, match="limit"):
        proxcov.GraphicalLasso(0.1).fit(np.broadcast_to(1.0, (10**5, 10**6)))
