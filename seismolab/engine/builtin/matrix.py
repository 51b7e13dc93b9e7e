"""A sparse symmetric matrix, and its factors L·D·Lᵀ, at the entries of its `Sparsity`."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.dynamics.jit import compiled, hot
from seismolab.engine.builtin.sparsity import Sparsity

# Unsigned, so that the compiler need not allow for Python's counting from the end.
Index = np.uint64
_ONE = Index(1)


class Matrix(NamedTuple):
    sparsity: Sparsity
    values: Array
    factors: Array
    """L below the diagonal, and 1 / D on it."""
    scaled: Array
    """L·D."""
    changed: NDArray[np.bool_]
    """For each column: whether its factors are out of date."""


def empty_matrix(sparsity: Sparsity) -> Matrix:
    values, factors, scaled = np.zeros((3, sparsity.rows.size))
    return Matrix(sparsity, values, factors, scaled, np.ones(sparsity.diagonals.size - 1, bool))


@hot
def size_of(matrix: Matrix) -> int:
    return matrix.changed.size


@hot
def _reduced(matrix: Matrix, entry: np.uint64) -> float:
    """What is left of an entry when the columns before it have been eliminated."""
    first, products = matrix.sparsity.first_products, matrix.sparsity.products
    left = matrix.values[entry]
    for n in range(Index(first[entry]), Index(first[entry + _ONE])):
        left -= matrix.factors[products[n].of_l] * matrix.scaled[products[n].of_ld]
    return float(left)


@compiled
def factor(matrix: Matrix, positive: bool) -> int:
    """Factors the columns that have changed and those that depend on them, and counts their
    negative pivots.

    With `positive`, those are taken as positive, so that a solution always lowers the energy.
    """
    diagonals, rows, changed = matrix.sparsity.diagonals, matrix.sparsity.rows, matrix.changed
    negative = 0
    for j in range(size_of(matrix)):
        if not changed[j]:
            continue
        changed[j] = False
        top = Index(diagonals[j])
        pivot = _reduced(matrix, top)
        negative += pivot < 0
        inverse = matrix.factors[top] = 1 / (abs(pivot) if positive else pivot)
        for entry in range(top + _ONE, Index(diagonals[j + 1])):
            left = matrix.scaled[entry] = _reduced(matrix, Index(entry))
            matrix.factors[entry] = left * inverse
            changed[rows[entry]] = True
    return negative


@hot
def _forward(matrix: Matrix, j: np.uint64, is_pair: bool, x: Array) -> None:
    """Takes the unknown of column j, or those of a pair, out of the later equations."""
    diagonals, rows, factors = matrix.sparsity.diagonals, matrix.sparsity.rows, matrix.factors
    below, end = Index(diagonals[j]) + _ONE, Index(diagonals[j + _ONE])
    known = x[j]
    if is_pair:
        second = x[j + _ONE] = x[j + _ONE] - factors[below] * known
        beside = end - below  # from an entry to the next one in its row
        for n in range(below + _ONE, end):
            x[rows[n]] -= factors[n] * known + factors[n + beside] * second
    else:
        for n in range(below, end):
            x[rows[n]] -= factors[n] * known


@hot
def _backward(matrix: Matrix, j: np.uint64, is_pair: bool, x: Array) -> None:
    """Finds that unknown, or that pair, from the later ones. It sums from the bottom up, since the
    unknowns near the diagonal were the last to be found."""
    diagonals, rows, factors = matrix.sparsity.diagonals, matrix.sparsity.rows, matrix.factors
    below, end = Index(diagonals[j]) + _ONE, Index(diagonals[j + _ONE])
    total = x[j] * factors[below - _ONE]
    n = end - _ONE
    if is_pair:
        second = x[j + _ONE] * factors[end]
        beside = end - below
        while n > below:
            total -= factors[n] * x[rows[n]]
            second -= factors[n + beside] * x[rows[n]]
            n -= _ONE
        x[j + _ONE] = second
        total -= factors[below] * second
    else:
        while n >= below:
            total -= factors[n] * x[rows[n]]
            n -= _ONE
    x[j] = total


@hot
def solve(matrix: Matrix, loads: Array, solution: Array) -> None:
    groups = matrix.sparsity.groups
    for j in range(size_of(matrix)):
        solution[j] = loads[j]
    for n in range(groups.size):
        _forward(matrix, Index(groups[n].column), groups[n].is_pair, solution)
    for n in range(groups.size - 1, -1, -1):
        _backward(matrix, Index(groups[n].column), groups[n].is_pair, solution)
