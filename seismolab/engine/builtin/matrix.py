"""A symmetric banded matrix, and its factors L·D·Lᵀ.

Each row is stored from its first column that is not zero up to the diagonal, one row after another
in a flat array: the "skyline" scheme. Factoring fills nothing outside that shape, and a row's
factors depend only on the rows above it.

Rows are taken in pairs that start at the same column, because a processor works on two sums nearly
as fast as on one. If their number is odd, the first row stands alone.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.dynamics.jit import compiled, hot

# Unsigned, so that the compiler need not allow for Python's counting from the end.
Index = np.uint64
_ONE = Index(1)
_TWO = Index(2)


class Matrix(NamedTuple):
    """The entry in row i and column j is at `offsets[i] + j`."""

    first: NDArray[np.uint64]
    """Each row's first column."""
    offsets: NDArray[np.uint64]
    values: Array
    factors: Array
    """L below the diagonal, and 1 / D on it."""
    scratch: Array
    """(rows, 2): L·D along the pair of rows that is being factored."""


def empty_matrix(widths: NDArray[np.intp]) -> Matrix:
    """`widths` has the number of columns before the diagonal in each row."""
    rows = np.arange(widths.size)
    first = rows - widths
    pairs = first[widths.size % 2 :].reshape(-1, 2)
    pairs[:] = pairs.min(axis=1, keepdims=True)
    lengths = rows - first + 1
    offsets = np.cumsum(lengths) - 1 - rows
    values, factors = np.zeros((2, lengths.sum()))
    scratch = np.zeros((widths.size, 2))
    return Matrix(first.astype(Index), offsets.astype(Index), values, factors, scratch)


@hot
def _inverse(pivot: float, positive: bool) -> float:
    return 1 / (abs(pivot) if positive else pivot)


@compiled
def factor(matrix: Matrix, start: int, positive: bool) -> int:
    """Factors the rows from `start` on, and counts their negative pivots.

    With `positive`, those are taken as positive, so that a solution always lowers the energy.
    """
    first, offsets, values, factors, scaled = matrix
    lone = first.size % 2
    negative = 0
    if start < lone:
        negative += values[0] < 0
        factors[0] = _inverse(values[0], positive)
    for pair in range(max(start - lone, 0) // 2, first.size // 2):
        a = Index(lone + 2 * pair)
        b = a + _ONE
        row_a, row_b = offsets[a], offsets[b]
        pivot_a = values[row_a + a]
        pivot_b = values[row_b + b]
        coupling = values[row_b + a]
        for j in range(first[a], a):
            above = offsets[j]
            entry_a, entry_b = values[row_a + j], values[row_b + j]
            for k in range(max(first[a], first[j]), j):
                entry_a -= scaled[k, 0] * factors[above + k]
                entry_b -= scaled[k, 1] * factors[above + k]
            scaled[j, 0], scaled[j, 1] = entry_a, entry_b
            l_a, l_b = entry_a * factors[above + j], entry_b * factors[above + j]
            factors[row_a + j], factors[row_b + j] = l_a, l_b
            pivot_a -= entry_a * l_a
            pivot_b -= entry_b * l_b
            coupling -= entry_b * l_a
        factors[row_a + a] = _inverse(pivot_a, positive)
        factors[row_b + a] = coupling * factors[row_a + a]
        pivot_b -= coupling * factors[row_b + a]
        factors[row_b + b] = _inverse(pivot_b, positive)
        negative += (pivot_a < 0) + (pivot_b < 0)
    return negative


@compiled
def solve(matrix: Matrix, loads: Array, solution: Array) -> None:
    first, offsets, _, factors, _ = matrix
    size = Index(first.size)
    solution[0] = loads[0]
    for pair in range(size // _TWO):
        a = size % _TWO + _TWO * pair
        b = a + _ONE
        row_a, row_b = offsets[a], offsets[b]
        total_a, total_b = loads[a], loads[b]
        for j in range(first[a], a):
            total_a -= factors[row_a + j] * solution[j]
            total_b -= factors[row_b + j] * solution[j]
        solution[a] = total_a
        solution[b] = total_b - factors[row_b + a] * total_a
    for i in range(size):
        solution[i] *= factors[offsets[i] + i]
    for pair in range(size // _TWO):
        a = size - _TWO * (pair + _ONE)
        b = a + _ONE
        row_a, row_b = offsets[a], offsets[b]
        known_b = solution[b]
        known_a = solution[a] - factors[row_b + a] * known_b
        solution[a] = known_a
        # From right to left, since the next pair waits for the entries nearest the diagonal.
        k = a
        leftmost = first[a]
        while k > leftmost:
            k -= _ONE
            solution[k] -= factors[row_a + k] * known_a + factors[row_b + k] * known_b
