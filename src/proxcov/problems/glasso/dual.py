"""The state that one solve of the graphical lasso hands to the next."""

import numpy as np

from proxcov.numerics.linalg import set_submatrix, submatrix
from proxcov.result import Array, Result


class Dual:
    """The blocks of W, each with its index. A solve starts from them, and leaves its own here."""

    def __init__(self, blocks: list[tuple[Array, Array]], effort: int = 0) -> None:
        self.keep(blocks)
        self.effort = effort  # the sweeps that they took, times their links

    @classmethod
    def left_by(cls, init: object) -> "Dual":
        state = init.state if isinstance(init, Result) else None
        return cls(state.blocks, state.effort) if isinstance(state, Dual) else cls([])

    def keep(self, blocks: list[tuple[Array, Array]]) -> None:
        self.blocks = blocks
        self._places: Array | None = None

    def part(self, index: Array) -> Array:
        """A copy of W[index, index]."""
        owner, place = self._locate()[:, index]
        if len(owners := set(owner.tolist())) == 1:
            return submatrix(self.blocks[owners.pop()][1], place.copy())
        part = np.zeros((len(index), len(index)))
        for number in owners:
            shared = np.flatnonzero(owner == number)
            set_submatrix(part, shared, submatrix(self.blocks[number][1], place[shared]))
        return part

    def _locate(self) -> Array:
        """Each variable's block, and its place there. Blocks in single precision become double."""
        if self._places is None:
            self.blocks = [(index, np.asarray(W, float)) for index, W in self.blocks]
            self._places = np.empty((2, sum(len(index) for index, _ in self.blocks)), np.int64)
            for number, (index, _) in enumerate(self.blocks):
                self._places[0, index], self._places[1, index] = number, np.arange(len(index))
        return self._places
