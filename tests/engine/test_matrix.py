"""The sparse factors, against NumPy's dense ones."""

import numba
import numpy as np
import pytest

from seismolab.engine.builtin import matrix, sparsity

pytestmark = pytest.mark.slow  # it compiles


@numba.njit
def factor_and_solve(stored, loads, solution):
    negative = matrix.factor(stored, False)
    matrix.solve(stored, loads, solution)
    return negative


@pytest.mark.parametrize("size", [1, 2, 7, 40])
def test_it_solves_as_a_dense_matrix_does_while_members_change(size):
    random = np.random.default_rng(size)
    members = random.integers(size + 1, size=(size, 4))
    numbers, pattern = sparsity.ordered(tuple(map(tuple, members.tolist())), size)
    stored = matrix.empty_matrix(pattern)
    dense = np.eye(size)
    stored.values[pattern.diagonals[:-1]] = 1
    for member in numbers[members]:
        at = np.unique(member[member < size])
        change = random.normal(size=(at.size, at.size))
        dense[np.ix_(at, at)] += change + change.T
        entries = sparsity.entry_at(pattern.diagonals, pattern.rows, at[:, None], at)
        stored.values[entries] = dense[np.ix_(at, at)]
        stored.changed[at] = True
        loads, solution = random.normal(size=(2, size))
        factor_and_solve(stored, loads, solution)
        assert solution == pytest.approx(np.linalg.solve(dense, loads), rel=1e-6, abs=1e-8)
    stored.changed[:] = True
    assert factor_and_solve(stored, loads, solution) == (np.linalg.eigvalsh(dense) < 0).sum()
