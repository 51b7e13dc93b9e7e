"""Where a frame's matrix and its factors are not zero.

Eliminating an equation couples all those that it was coupled to. So the one with the fewest
couplings always goes next: the "minimum degree" order.
"""

import heapq
from functools import lru_cache
from itertools import chain, combinations_with_replacement, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Places = NDArray[np.uint32]
Coupled = tuple[tuple[int, ...], ...]
"""The equations of each member."""

PRODUCT = np.dtype([("of_ld", "u4"), ("of_l", "u4")], align=True)
"""The entries (L·D)[j, k] and L[i, k], whose product is taken from the entry [i, j]."""
GROUP = np.dtype([("column", "u4"), ("is_pair", "?")], align=True)
"""A column alone, or with the next if that has the same rows. A node's equations mostly do, and a
processor works on two sums nearly as fast as on one."""


class Sparsity(NamedTuple):
    """Entries are counted column by column, each from its diagonal down."""

    diagonals: Places
    """Each column's first entry; and then the number of entries."""
    rows: Places
    """Of each entry."""
    first_products: Places
    """Each entry's first product; and then the number of products."""
    products: Any
    groups: Any


def _eliminate(coupled: Coupled, size: int) -> dict[int, set[int]]:
    """The equations in their new order, each with the later ones that it is coupled to."""
    neighbours = [set[int]() for _ in range(size + 1)]
    for equations in coupled:
        for equation in equations:
            neighbours[equation].update(equations)
    for equation in range(size):
        neighbours[equation] -= {equation, size}
    queue = sorted((len(neighbours[equation]), equation) for equation in range(size))
    eliminated: dict[int, set[int]] = {}
    while len(eliminated) < size:
        count, equation = heapq.heappop(queue)
        if equation in eliminated or count != len(neighbours[equation]):
            continue  # the queue has a newer count for it
        eliminated[equation] = neighbours[equation]
        for other in neighbours[equation]:
            neighbours[other] |= neighbours[equation]
            neighbours[other] -= {equation, other}
            heapq.heappush(queue, (len(neighbours[other]), other))
    return eliminated


def entry_at(diagonals: Places, rows: Places, row: Places, column: Places) -> NDArray[np.intp]:
    """For arrays of rows and columns. The matrix is symmetric, so they may come in either order."""
    size = diagonals.size - 1
    columns = np.repeat(np.arange(size), np.diff(diagonals))
    wanted = np.minimum(row, column).astype(int) * size + np.maximum(row, column)
    return np.searchsorted(columns * size + rows, wanted)


def _products(diagonals: Places, rows: Places) -> tuple[Places, Any]:
    """Every two entries below one diagonal give a product to an entry of a later column."""
    pairs: list[tuple[int, int]] = []
    for top, end in pairwise(diagonals.tolist()):
        pairs += combinations_with_replacement(range(top + 1, end), 2)
    products = np.array(pairs, PRODUCT)
    targets = entry_at(diagonals, rows, rows[products["of_l"]], rows[products["of_ld"]])
    order = np.argsort(targets, kind="stable")
    first = np.searchsorted(targets[order], np.arange(rows.size + 1))
    return first.astype(np.uint32), products[order]


def _groups(columns: list[list[int]]) -> Any:
    groups = []
    j = 0
    while j < len(columns):
        is_pair = j + 1 < len(columns) and columns[j][1:] == columns[j + 1]
        groups.append((j, is_pair))
        j += 2 if is_pair else 1
    return np.array(groups, GROUP)


@lru_cache(maxsize=64)  # a change of sizes or strengths keeps the same couplings
def ordered(coupled: Coupled, size: int) -> tuple[NDArray[np.intp], Sparsity]:
    """The new number of each equation, and the sparsity in that order. The number `size` stands
    for the supports, and keeps its place."""
    eliminated = _eliminate(coupled, size)
    numbers = np.argsort([*eliminated, size])
    columns = [sorted(numbers[[first, *later]].tolist()) for first, later in eliminated.items()]
    diagonals = np.cumsum([0, *map(len, columns)], dtype=np.uint32)
    rows = np.array(list(chain(*columns)), np.uint32)
    return numbers, Sparsity(diagonals, rows, *_products(diagonals, rows), _groups(columns))
