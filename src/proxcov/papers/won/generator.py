"""The random numbers of Won's scripts: those of Julia 1.4 and older, after `Random.seed!`.

Uniforms come from dSFMT-19937 (Saito and Matsumoto). Normals and exponentials come from Marsaglia
and Tsang's ziggurat. Julia 1.5 fills arrays in another way, which does not fit the paper.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import cycle
from math import erfc, exp, log, pi, prod, sqrt

import numpy as np

from proxcov.result import Array

_32, _52, _64 = (2**bits - 1 for bits in (32, 52, 64))

# The state of dSFMT-19937 is 191 words of 128 bits, and one more that its authors call the lung. We
# hold each word as two halves of 64 bits.
_WORDS, _OFFSET = 191, 117
_MASKS = 0x000FFAFFFFFFFB3F, 0x000FFDFFFC90FFFD
_FIXED_POINT = 0x90014964B32F4329, 0x3B8D12AC548A7C7A
_PARITY_CHECK = 0x3D84E1AC0DC82880, 0x0000000000000001
_EXPONENT_OF_ONE = 0x3FF << 52

_LAYERS = 256
_TAIL_START, _EXPONENTIAL_TAIL_START = 3.6541528853610088, 7.69711747013104972


class JuliaRandom:
    """One stream of random numbers, for a seed below 2^32."""

    def __init__(self, seed: int) -> None:
        if not 0 <= seed <= _32:
            raise ValueError(f"The seed must fit in 32 bits; got {seed}.")
        self._bits = _mantissas(seed)

    def rand(self) -> float:
        return next(self._bits) / 2**52

    def randn(self, *shape: int) -> Array:
        """Standard normals, filled in column by column."""
        normals = np.array([self._normal() for _ in range(prod(shape))])
        return np.ascontiguousarray(normals.reshape(shape, order="F"))

    def randexp(self) -> float:
        """A standard exponential."""
        edges, heights = _exponential_ziggurat()
        while True:
            size = next(self._bits)
            layer = size % _LAYERS
            x = size / 2**52 * edges[layer]
            if x < (edges[layer - 1] if layer != 1 else 0.0):
                return x
            if layer == 0:
                return _EXPONENTIAL_TAIL_START - log(self.rand())
            low, high = heights[layer], heights[layer - 1]
            if low + (high - low) * self.rand() < exp(-x):
                return x

    def _normal(self) -> float:
        edges, heights = _normal_ziggurat()
        while True:
            size, is_negative = divmod(next(self._bits), 2)
            layer = size % _LAYERS
            x = size / 2**51 * edges[layer]
            if x < (edges[layer - 1] if layer != 1 else 0.0):
                break
            if layer == 0:
                x, is_negative = self._tail(), size >> 8 & 1
                break
            low, high = heights[layer], heights[layer - 1]
            if low + (high - low) * self.rand() < _density(x):
                break
        return -x if is_negative else x

    def _tail(self) -> float:
        while True:
            excess = -log(self.rand()) / _TAIL_START
            if -2 * log(self.rand()) > excess**2:
                return _TAIL_START + excess


def _density(x: float) -> float:
    return exp(-x * x / 2)


@cache
def _normal_ziggurat() -> tuple[list[float], list[float]]:
    tail = sqrt(pi / 2) * erfc(_TAIL_START / sqrt(2))
    return _ziggurat(_density, lambda height: sqrt(-2 * log(height)), _TAIL_START, tail)


@cache
def _exponential_ziggurat() -> tuple[list[float], list[float]]:
    start = _EXPONENTIAL_TAIL_START
    return _ziggurat(lambda x: exp(-x), lambda height: -log(height), start, exp(-start))


def _ziggurat(
    density: Callable[[float], float], inverse: Callable[[float], float], start: float, tail: float
) -> tuple[list[float], list[float]]:
    """Each layer's right edge, and the density there. Layer 1 is the top and layer 0 the base.

    All layers have one area. The base holds the tail too, which begins at `start` and has the area
    `tail`. Its edge is that of a box with the same area.
    """
    area, edges = start * density(start) + tail, [start]
    while len(edges) < _LAYERS - 1:
        edges.insert(0, inverse(area / edges[0] + density(edges[0])))
    return [area / density(start), *edges], [1.0, *map(density, edges)]


def _mantissas(seed: int) -> Iterator[int]:
    """The 52 random bits of each output."""
    halves = _scrambled(seed)
    words = [
        [half & _52 | _EXPONENT_OF_ONE for half in halves[2 * i : 2 * i + 2]] for i in range(_WORDS)
    ]
    lung = halves[-2:]
    checked = ((a ^ b) & c for a, b, c in zip(lung, _FIXED_POINT, _PARITY_CHECK, strict=True))
    if sum(half.bit_count() for half in checked) % 2 == 0:
        lung[1] ^= 1  # certifies the full period
    for i in cycle(range(_WORDS)):
        word, far = words[i], words[(i + _OFFSET) % _WORDS]
        crossed = lung[::-1]
        for k in (0, 1):
            lung[k] = (word[k] << 19 ^ crossed[k] << 32 ^ crossed[k] >> 32 ^ far[k]) & _64
            word[k] ^= lung[k] >> 12 ^ lung[k] & _MASKS[k]
            yield word[k] & _52


def _scrambled(seed: int) -> list[int]:
    """The state as 64-bit halves, by `init_by_array` with the one key `seed`."""
    size, lag = 4 * (_WORDS + 1), 11
    state = [0x8B8B8B8B] * size

    def neighbours(i: int) -> tuple[int, int]:
        middle = i + (size - lag) // 2
        return middle % size, (middle + lag) % size

    for i in range(size):
        near, far = neighbours(i)
        mixed = state[i] ^ state[near] ^ state[i - 1]
        mixed = (mixed ^ mixed >> 27) * 1664525
        # The first step adds the key's length, and the second the key.
        state[i] = (mixed + i + {0: 1, 1: seed}.get(i, 0)) & _32
        state[near], state[far] = (state[near] + mixed) & _32, (state[far] + state[i]) & _32
    for i in range(size):
        near, far = neighbours(i)
        mixed = (state[i] + state[near] + state[i - 1]) & _32
        mixed = (mixed ^ mixed >> 27) * 1566083941 & _32
        state[i] = (mixed - i) & _32
        state[near] ^= mixed
        state[far] ^= state[i]
    return [low | high << 32 for low, high in zip(state[::2], state[1::2], strict=True)]
