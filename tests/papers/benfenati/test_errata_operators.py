"""Evidence for docs/errata.md: Benfenati's Tables 1 to 3."""

import numpy as np
import pytest

from proxcov import prox
from proxcov.papers.benfenati.prox_tables import printed


def test_schatten_3_is_wrong_for_negative_eigenvalues():
    x = np.array([2.0, -2.0])
    ours = prox.eigenvalue_prox(x, prox.Quadratic(), prox.Schatten(1, 3))
    theirs = printed.FORMS["1", "Schatten 3"](x, 1, 1, 3)
    assert theirs - ours == pytest.approx([0, -2 / 3])


def test_the_schatten_p_equation_needs_the_absolute_value():
    d = abs(prox.eigenvalue_prox([-2.0], prox.Quadratic(), prox.Schatten(1, 2.5))[0])
    assert 2.5 * d**1.5 + 2 * d == pytest.approx(abs(-2.0))
    assert np.isnan(printed.FORMS["1", "Schatten p (2.5)"](np.array([-2.0]), 1, 1, 2.5)[0])


@pytest.mark.parametrize("penalty", ["nuclear norm", "squared Frobenius", "rank"])
def test_the_lambert_w_rows_overflow(penalty):
    x = np.array([800.0])
    with np.errstate(over="ignore"):
        assert printed.FORMS["3", penalty](x, 1, 1)[0] == np.inf
    d = prox.eigenvalue_prox(x, prox.VonNeumann(), prox.Nuclear(1))[0]
    assert d + np.log(d) + 2 == pytest.approx(800)
