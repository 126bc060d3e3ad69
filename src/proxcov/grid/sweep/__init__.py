"""`proxcov sweep`: which estimator is better (docs/sweeps.md)."""
