"""A frame's equations of equilibrium: one for each direction in which it can move."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.structures.frame import Frame, restraints

# With more masses than this, finding a few modes is quicker than finding them all.
_FEW_MASSES = 120


def _last_eigenvalues(matrix: Array, count: int) -> Array:
    return np.linalg.eigvalsh(matrix)[-count:].astype(float)


def _largest_eigenvalues(multiply: Callable[[Array], Array], size: int, count: int) -> Array:
    """Of a symmetric matrix A, in rising order, by the block form of Lanczos's method.

    The vectors X, A·X, A²·X, … soon hold the first modes, so A is solved in their span alone.
    """
    # Random, so that they lack no mode; and seeded, so that every run gives the same.
    newest = np.random.default_rng(0).random((size, count))
    basis = np.zeros((size, 0))
    products = np.zeros((size, 0))
    values = np.zeros(count)
    while basis.shape[1] + count <= size:
        for _ in range(2):  # the second pass removes the rounding errors of the first
            newest = np.linalg.qr(newest - basis @ (basis.T @ newest)).Q
        basis = np.hstack([basis, newest])
        newest = multiply(newest)
        products = np.hstack([products, newest])
        before = values
        values = _last_eigenvalues(basis.T @ products, count)
        if np.abs(values - before).max() <= 1e-13 * values[-1]:
            return values
    return _last_eigenvalues(multiply(np.eye(size)), count)


class Equations:
    """Numbers the equations so that a member's are close together, and the matrix is a band.

    `numbers` has the shape (nodes, 3). Tied nodes share a number, and every held direction has
    the number `size`, which is one past the last equation.
    """

    def __init__(self, frame: Frame) -> None:
        self._ties = frame.ties
        self._free = ~np.array(restraints(frame))
        self.size = int(self._free.sum()) - sum(len(tie) - 1 for tie in frame.ties)
        self._ends = np.array([(member.i, member.j) for member in frame.members])
        x, y = np.array([(node.x, node.y) for node in frame.nodes]).T
        # From the roof down; but a long, low frame goes from left to right.
        orders = np.lexsort((x, -y)), np.lexsort((-y, x))
        self.numbers = min(map(self._number, orders), key=self._entries)
        nodal = np.array([node.mass for node in frame.nodes], dtype=float)
        self.mass, self.swaying_mass = self.gather(nodal), self.gather(nodal * [1, 0, 0])

    def _number(self, order: NDArray[np.intp]) -> NDArray[np.intp]:
        place = 3 * np.argsort(order)[:, None] + np.arange(3)
        for tie in self._ties:
            place[list(tie), 0] = place[list(tie), 0].max()
        numbers = np.full(place.shape, self.size)
        numbers[self._free] = np.unique(place[self._free], return_inverse=True)[1]
        return numbers

    def _entries(self, numbers: NDArray[np.intp]) -> int:
        """How many lie between the diagonal and the first in each row that is not zero."""
        of_members = numbers[self._ends].reshape(-1, 6)
        first = np.arange(self.size + 1)
        np.minimum.at(first, of_members.ravel(), of_members.min(axis=1).repeat(6))
        return int((np.arange(self.size) - first[:-1]).sum())

    def renumber(self, new: NDArray[np.intp]) -> None:
        """`new` has the new number of each equation, and then `size`."""
        self.numbers = new[self.numbers]
        old = np.argsort(new[:-1])
        self.mass = self.mass[old]
        self.swaying_mass = self.swaying_mass[old]

    def gather(self, nodal: Array) -> Array:
        """From (nodes, 3) to one sum for each equation."""
        return np.bincount(self.numbers.ravel(), nodal.ravel(), self.size + 1)[:-1].astype(float)

    def spread(self, rows: Array) -> Array:
        """From (rows, equations) to (rows, nodes, 3)."""
        return np.hstack([rows, np.zeros((len(rows), 1))])[:, self.numbers]

    def longest_periods(self, solve: Callable[[Array], Array], count: int) -> Array:
        """Up to `count` periods (s). `solve` gives the displacements under each column of loads."""
        heavy = np.flatnonzero(self.mass)
        root = np.sqrt(self.mass[heavy])[:, None]

        def deflect(shapes: Array) -> Array:
            loads = np.zeros((self.size, shapes.size // heavy.size))
            loads[heavy] = root * shapes.reshape(heavy.size, -1)
            return root * solve(loads)[heavy]

        if heavy.size <= max(_FEW_MASSES, 4 * count):
            values = np.linalg.eigvalsh(deflect(np.eye(heavy.size)))
        else:
            values = _largest_eigenvalues(deflect, heavy.size, count)
        return 2 * np.pi * np.sqrt(values[values > 1e-12 * values[-1]][::-1][:count])
