"""Solving K·u = p, where K is symmetric, positive definite and banded.

Cut into square blocks that are as wide as its band, K has blocks only on its diagonal and next to
it. So has its Cholesky factor L, where K = L·Lᵀ, and NumPy can work on one block at a time.
"""

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array

# With smaller blocks, calling NumPy takes longer than its arithmetic.
_LEAST_BLOCK = 20
# A pivot that has lost more of its diagonal entry than this is only rounding error.
_LEAST_PIVOT = 1e-13


class Cholesky:
    """The factor of a matrix of `size` rows, which is the sum of some entries on or below its
    diagonal. Raises `LinAlgError` unless the matrix is positive definite."""

    def __init__(
        self, size: int, rows: NDArray[np.intp], columns: NDArray[np.intp], entries: Array
    ) -> None:
        width = max(int((rows - columns).max(initial=0)), _LEAST_BLOCK)
        count = size // width + 1
        # Each row of blocks has the block left of the diagonal, and then the one on it.
        places = rows * 2 * width + columns - (rows // width - 1) * width
        matrix = np.bincount(places, entries, count * 2 * width**2).reshape(count, width, 2 * width)
        k_left = matrix[:, :, :width]
        k_diagonal = matrix[:, :, width:]
        spare = np.arange(size % width, width)
        k_diagonal[-1, spare, spare] = 1

        self._left = np.zeros((count, width, width))
        self._inverse = np.zeros((count, width, width))  # of L's blocks on the diagonal
        for n in range(count):
            self._left[n] = k_left[n] @ self._inverse[n - 1].T
            diagonal = np.linalg.cholesky(k_diagonal[n] - self._left[n] @ self._left[n].T)
            self._inverse[n] = np.linalg.inv(diagonal)
        pivots = self._inverse.diagonal(axis1=1, axis2=2) ** -2
        if not (pivots >= _LEAST_PIVOT * k_diagonal.diagonal(axis1=1, axis2=2)).all():
            raise np.linalg.LinAlgError("The matrix is singular.")

    def solve(self, loads: Array) -> Array:
        """u for a vector of loads, or for each column of them."""
        count, width, _ = self._inverse.shape
        solution = np.zeros((count * width, *loads.shape[1:]))
        solution[: len(loads)] = loads
        u = solution.reshape(count, width, -1)
        for n in range(count):  # L·y = p
            u[n] = self._inverse[n] @ (u[n] - self._left[n] @ u[n - 1])
        for n in reversed(range(count)):  # Lᵀ·u = y
            if n + 1 < count:
                u[n] -= self._left[n + 1].T @ u[n + 1]
            u[n] = self._inverse[n].T @ u[n]
        return solution[: len(loads)]
