"""The searches find what a fine grid finds, and each rule does what it is for."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.model_selection import GroupKFold, KFold
from support import assert_close

import proxcov
from proxcov import datasets, selection
from proxcov.errors import ScaleWarning
from proxcov.estimators import choosing, inputs, observations
from proxcov.estimators.cost import expected_cost
from proxcov.selection import ebic, fits

pytestmark = pytest.mark.filterwarnings("ignore:(Cross-validation kept|The best)")


def draw(covariance, rows, seed=0):
    return datasets.sample(np.random.default_rng(seed), covariance, rows)


def chain(p=8, rows=120):
    return draw(datasets.autoregressive(p, 0.5), rows)


def least(model):
    return model.scores_["score"].min()


def edges(model):
    return np.triu(model.result_.matrix, 1) != 0


def ebic_of(precision, X):
    n, p = X.shape
    deviance = np.sum(precision * np.cov(X.T, bias=True)) - np.linalg.slogdet(precision)[1]
    return n * deviance + np.count_nonzero(np.triu(precision, 1)) * (np.log(n) + 2 * np.log(p))


def one_strong_pair():
    R = datasets.compound_symmetry(20, 0.33)
    R[0, 1] = R[1, 0] = 0.85
    return draw(R, 250, seed=10)  # a draw whose second valley is the deeper one


@pytest.mark.filterwarnings("ignore::proxcov.errors.ScaleWarning")
@pytest.mark.parametrize(
    ("X", "extent"),
    [
        (one_strong_pair(), 1e4),
        (draw(datasets.autoregressive(12, 0.9), 60), 1e4),
        (chain() * [1e3, 1, 1, 1, 1, 1, 0.1, 0.1], 1e8),
        (draw(datasets.autoregressive(20, 0.8), 15), 1e2),
    ],
    ids=["two valleys", "edges that leave", "unequal scales", "wide"],
)
def test_ebic_is_no_worse_than_a_fine_grid(X, extent):
    S = np.cov(X.T, bias=True)
    grid = selection.glasso_ceiling(S) / np.geomspace(1, extent, 200)
    path = proxcov.solve_path(proxcov.graphical_lasso, S, grid)
    on_grid = min(ebic_of(fit.matrix, X) for fit in path.values())
    assert ebic_of(proxcov.GraphicalLasso("ebic").fit(X).precision_, X) <= on_grid + 0.05


def test_ebic_crosses_the_ridge_after_a_strong_pair():
    model = proxcov.GraphicalLasso("ebic").fit(one_strong_pair())
    assert edges(model).sum() > 100


@pytest.mark.parametrize("rows", [30, 200])
def test_the_bound_spares_ebic_most_of_the_range(rows):
    penalties = proxcov.GraphicalLasso("ebic").fit(chain(40, rows)).scores_["penalty"]
    assert penalties.min() > penalties.max() / 30


@pytest.mark.parametrize("rows", [6, 40])
def test_the_deviance_bound_holds(rows):
    S = np.cov(draw(datasets.autoregressive(12, 0.7), rows).T, bias=True)
    for share in (0.3, 0.01):
        fit = proxcov.graphical_lasso(S, share * selection.glasso_ceiling(S))
        assert -np.inf < ebic.least_deviance(S, share) <= selection.gaussian_loss(fit.matrix, S)


def gapped(rows, columns, share):
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.standard_normal((rows, columns)))
    frame = frame.mask(rng.random(frame.shape) < share)
    return frame.cov(), frame.notna().T.astype(int) @ frame.notna().astype(int)


def test_pairwise_ebic_takes_the_pairs_rows():
    S, counts = gapped(1000, 10, 0.7)
    assert inputs.effective_rows(counts) == pytest.approx(1000 * 0.3**2, rel=0.1)
    assert inputs.effective_rows([[99, 10, 40], [10, 99, 40], [40, 40, 99]]) == 20
    model = proxcov.GraphicalLasso("ebic", covariance="precomputed", n_samples=counts).fit(S)
    assert not edges(model).any()


@pytest.mark.filterwarnings("ignore:Left out")
def test_ebic_is_not_drawn_to_where_an_indefinite_covariance_has_no_estimate():
    S, counts = gapped(200, 16, 0.65)
    assert np.linalg.eigvalsh(S)[0] < -0.05
    model = proxcov.GraphicalLasso("ebic", covariance="precomputed", n_samples=counts).fit(S)
    assert edges(model).sum() <= 2


@pytest.mark.parametrize("costly_from", [1, 1000])
@pytest.mark.parametrize("model", [proxcov.GraphicalLasso, proxcov.DTrace])
@pytest.mark.parametrize("noise", [[1000], [30, 1000, 1e5]])
def test_cv_sees_past_columns_on_a_larger_scale(model, noise, costly_from, monkeypatch):
    monkeypatch.setattr(choosing, "COSTLY_COLUMNS", costly_from)
    rng = np.random.default_rng(1)
    signal = datasets.sample(rng, datasets.one_factor(rng, 8), 200)
    X = np.hstack([signal, rng.standard_normal((200, len(noise))) * noise])
    with pytest.warns(ScaleWarning, match="Standardise"):
        searched, wide = model().fit(X), model(grid=np.geomspace(1e-3, 1e3, 30)).fit(X)
    assert least(searched) <= least(wide) + 0.01
    assert edges(searched)[:8, :8].sum() > 14


@pytest.mark.parametrize("model", [proxcov.GraphicalLasso, proxcov.DTrace])
def test_a_costly_search_finds_the_same_penalty_with_fewer_fits(model, monkeypatch):
    X = chain(60, 100)
    thorough = model().fit(X)
    monkeypatch.setattr(choosing, "COSTLY_COLUMNS", 60)
    thrifty = model().fit(X)
    assert thrifty.alpha_ == pytest.approx(thorough.alpha_, rel=0.05)
    assert len(thrifty.scores_) < 0.7 * len(thorough.scores_)
    assert thrifty.scores_["penalty"].min() > thorough.scores_["penalty"].min()


def test_selection_spends_few_iterations_on_a_wide_dtrace_problem(monkeypatch):
    solve, limits = proxcov.DTrace._solve, []

    def watched(self, S, penalty, **options):
        limits.append(options["max_iter"])
        return solve(self, S, penalty, **options)

    monkeypatch.setattr(proxcov.DTrace, "_solve", watched)
    model = proxcov.DTrace().fit(chain(200, 60))
    assert set(limits[:-1]) == {25}
    assert np.isfinite(model.scores_["score"]).all()  # it stopped before those with no solution
    assert edges(model).diagonal(1).mean() > 0.5


@pytest.mark.parametrize("rule", ["cv", "stars"])
def test_threads_and_saving_memory_change_nothing(rule, monkeypatch):
    X = chain(20, 18)
    plain = proxcov.GraphicalLasso(rule).fit(X)
    assert plain.scores_.equals(proxcov.GraphicalLasso(rule, n_jobs=3).fit(X).scores_)
    monkeypatch.setattr(fits, "STATE_BYTES", 0)
    monkeypatch.setattr(observations, "KEPT_BYTES", 0)
    assert_close(proxcov.GraphicalLasso(rule).fit(X).scores_["score"], plain.scores_["score"], 1e-3)


def test_a_generator_of_folds_serves_as_a_list_does():
    X = chain(5)
    listed = proxcov.SparseLowRankCovariance(cv=list(KFold(3).split(X))).fit(X)
    generated = proxcov.SparseLowRankCovariance(cv=KFold(3).split(X))
    for _ in range(2):
        assert generated.fit(X).scores_.equals(listed.scores_)
        assert np.array_equal(generated.covariance_, listed.covariance_)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cv": []}, "no folds"),
        ({"cv": [(range(60), [])]}, "60 training and 0 held-out"),
        ({"cv": [([], range(60))]}, "0 training"),
        ({"cv": [(range(60), [500])]}, "cannot split"),
        ({"cv": "shuffled"}, "ordered"),
        ({"cv": GroupKFold(3)}, "groups"),
        ({"n_jobs": 0}, "n_jobs"),
        ({"random_state": "x"}, "random_state"),
        ({"correlation": "rank"}, "spearman"),
        ({"alpha": "stars", "stars_threshold": 5}, "below 0.5"),
    ],
)
def test_bad_settings_of_a_selection_are_named(options, message):
    with pytest.raises(proxcov.InputError, match=message):
        proxcov.GraphicalLasso(**options).fit(chain())


def test_groups_and_order_shape_the_folds():
    X, groups = chain(), np.arange(120) % 6
    given = proxcov.GraphicalLasso(cv=list(GroupKFold(3).split(X, groups=groups))).fit(X).scores_
    for cv in (3, GroupKFold(3)):
        assert proxcov.GraphicalLasso(cv=cv).fit(X, groups=groups).scores_.equals(given)
    ordered = proxcov.GraphicalLasso(cv="ordered").fit(X)
    assert ordered.scores_.equals(proxcov.GraphicalLasso(cv=KFold(5)).fit(X).scores_)
    with pytest.raises(proxcov.InputError, match="each of the 120 rows"):
        proxcov.GraphicalLasso().fit(X, groups=groups[:7])


@pytest.mark.parametrize("model", [proxcov.GraphicalLasso, proxcov.DTrace])
def test_stars_keeps_fewer_false_edges_than_cv_on_xias_first_model(model):
    truth = datasets.banded_precision(50, 2)
    X, is_true = draw(np.linalg.inv(truth), 400), np.triu(truth, 1) != 0
    stable, validated = edges(model("stars").fit(X)), edges(model("cv").fit(X))
    assert (stable & ~is_true).sum() < (validated & ~is_true).sum() / 10
    assert (stable & is_true).sum() > is_true.sum() / 5


def test_instability_is_the_chance_that_two_subsamples_disagree():
    X = chain(12)
    model = proxcov.GraphicalLasso("stars", stars_threshold=0.08).fit(X)
    subsamples = observations.Observations(X, "pearson", False, 5, None, 0).subsamples()
    fitted = [proxcov.graphical_lasso(S(), model.alpha_).matrix for S in subsamples]
    found = np.array([matrix[np.triu_indices(12, 1)] != 0 for matrix in fitted])
    scores = model.scores_.set_index("penalty")["score"]
    assert scores[model.alpha_] == pytest.approx((found[:, None] != found).mean())
    assert scores[scores.index >= model.alpha_].max() <= 0.08
    assert scores[scores.index < model.alpha_].iloc[0] > 0.08


def test_the_expected_cost_follows_the_work():
    models = [proxcov.GraphicalLasso(rule, n_jobs=1) for rule in (0.5, "cv", "stars")]
    fixed, validated, stable = (expected_cost(model, 64, 6830) for model in models)
    assert fixed.seconds < validated.seconds < stable.seconds
    assert 3 * 8 * 6830**2 < fixed.bytes <= validated.bytes < 4e9


@given(st.floats(-3, 3), st.floats(0.5, 3))
def test_the_walk_finds_the_bottom_of_a_parabola_past_infinite_and_flat_scores(best, width):
    def score(penalty):
        x = np.log(penalty) - best
        return np.inf if x < -width else min(x, width) ** 2

    assert np.log(selection.walk_downhill(score, 1.0, 1.2)) == pytest.approx(best, abs=1e-9)
