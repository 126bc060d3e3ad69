"""Iterations that know nothing of any particular problem."""
