"""What a sweep and a race share: a grid of settings, and the standings of methods on it."""
