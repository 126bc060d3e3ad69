"""`proxcov race`: which algorithm is faster (docs/races.md)."""
