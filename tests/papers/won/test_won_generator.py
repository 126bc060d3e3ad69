"""The generator of Won's scripts."""

import numpy as np
import pytest
from scipy import stats

from proxcov.papers.won.applications import recipes
from proxcov.papers.won.generator import JuliaRandom


def test_uniforms_are_julias():
    stream = JuliaRandom(1234)
    assert [stream.rand(), stream.rand()] == [0.5908446386657102, 0.7667970365022592]


def test_normals_are_julias():
    assert JuliaRandom(1234).randn(3) == pytest.approx(
        [0.8673472, -0.9017438, -0.4944788], abs=5e-8
    )
    normals = JuliaRandom(123).randn(100_000)
    assert normals[:2] == pytest.approx([1.1902679, 2.0481797], abs=5e-8)
    assert normals[999] == pytest.approx(0.3187172236, abs=5e-11)
    assert normals.sum() == pytest.approx(113.40720933, abs=5e-9)
    assert normals.min() < -3.66 and normals.max() > 3.66  # so the sum covers both tails
    assert stats.kstest(normals, "norm").pvalue > 0.01


def test_a_matrix_is_filled_by_columns_and_the_stream_goes_on():
    flat, stream = JuliaRandom(7).randn(8), JuliaRandom(7)
    np.testing.assert_array_equal(stream.randn(2, 3).T.ravel(), flat[:6])
    np.testing.assert_array_equal(stream.randn(2), flat[6:])


@pytest.mark.parametrize("seed", [-1, 2**32])
def test_a_seed_that_needs_another_key_is_refused(seed):
    with pytest.raises(ValueError, match="32 bits"):
        JuliaRandom(seed)


def test_exponentials_are_julias():
    stream = JuliaRandom(1234)
    draws = [stream.randexp() for _ in range(50_000)]
    assert draws[0] == pytest.approx(2.4835054, abs=5e-8)
    assert max(draws) > 7.7  # so the tail is covered
    assert stats.kstest(draws, "expon").pvalue > 0.01


@pytest.mark.parametrize(
    ("N", "p", "nonzeros", "first", "total"),
    [
        (10, 10, 1, -0.21020056, 0.24334994),
        (20, 30, 14, 0.73211402, 4.28115141),
        (30, 50, 22, -0.14115616, 8.51968907),
    ],
)
def test_the_graphical_models_data_have_their_check_values(N, p, nonzeros, first, total):
    Y, Xi = recipes.graphical_model(N, p)
    assert (Y.shape, np.count_nonzero(Xi)) == ((N, p), nonzeros)
    assert (Y[0, 0], Y.sum()) == pytest.approx((first, total), abs=5e-9)
