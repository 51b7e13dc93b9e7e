"""The kit's own matrix routines, against SciPy's."""

import numpy as np
import pytest
from pytest import approx
from scipy import linalg

from seismolab.structures.banded import Cholesky
from seismolab.structures.equations import _largest_eigenvalues
from seismolab.structures.linear import _exponential


def factor(matrix):
    rows, columns = np.nonzero(np.tril(matrix))
    return Cholesky(len(matrix), rows, columns, matrix[rows, columns])


@pytest.mark.parametrize(("size", "width"), [(1, 0), (20, 3), (41, 1), (90, 30), (200, 47)])
def test_a_banded_matrix_is_solved_though_its_units_differ_widely(size, width):
    random = np.random.default_rng(size)
    root = np.triu(np.tril(random.normal(size=(size, size))), -width) + 9 * np.eye(size)
    scale = 10 ** random.uniform(0, 6, size)
    matrix = root @ root.T * np.outer(scale, scale)
    loads = random.normal(size=(size, 3)) * scale[:, None]
    expected = linalg.cho_solve(linalg.cho_factor(matrix), loads)
    assert factor(matrix).solve(loads) == approx(expected, rel=1e-7, abs=0)
    assert factor(matrix).solve(loads[:, 0]) == approx(expected[:, 0], rel=1e-7, abs=0)


@pytest.mark.parametrize("last", [0.9, 1.0, 1 + 1e-15])
def test_a_matrix_that_is_singular_or_indefinite_is_refused(last):
    with pytest.raises(np.linalg.LinAlgError):
        factor(np.array([[1, 1], [1, last]]))


@pytest.mark.parametrize("ratio", [0, 0.05, 1, 300])
def test_the_step_of_slow_and_stiff_modes_together(ratio):
    systems = 0.02 * np.array(
        [
            [[0, 1, 0, 0], [-(w**2), -2 * ratio * w, -1, 0], [0, 0, 0, 1], [0, 0, 0, 0]]
            for w in (0.5, 30, 5000)
        ]
    )
    assert _exponential(systems) == approx(linalg.expm(systems), rel=1e-8, abs=1e-14)


@pytest.mark.parametrize("count", [1, 4])
@pytest.mark.parametrize("twins", [False, True])
def test_the_longest_periods_of_a_chain_of_masses(count, twins):
    storeys = np.arange(1.0, 151)
    flexibility = np.minimum.outer(storeys, storeys)
    if twins:
        flexibility = linalg.block_diag(flexibility, flexibility)
    found = _largest_eigenvalues(flexibility.__matmul__, len(flexibility), count)
    assert found == approx(linalg.eigvalsh(flexibility)[-count:], rel=1e-10)
