"""Time to a certified answer: ours, the papers' algorithms and other packages, in one run."""
