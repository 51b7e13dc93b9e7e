"""What speaks for reading a grid without times down its columns, or along its lines."""

import numpy as np

from seismolab.core.arrays import Array
from seismolab.motions.formats.plain.number_table import NumberTable

MOST_COMPONENTS = 3
"""More columns than this, with neither times nor labels, are seldom components."""
MOST_COLUMNS = 100


def is_labelled(table: NumberTable) -> bool:
    """Whether the labels are beyond doubt those of columns, and not the words of a title."""
    return table.width > 1 and 2 * sum(label.understood for label in table.labels) > table.width


def _clearly_less(small: Array, large: Array, share: float) -> bool:
    """Whether the mean of `small` is under that share of the other, and not by chance."""
    gain = large - small
    beyond_chance = gain.mean() * gain.size**0.5 > 3 * gain.std()
    return bool(gain.size > 3 and small.mean() < share * large.mean() and beyond_chance)


def contradicted(table: NumberTable) -> set[str]:
    """Of columns and wrapped, those that the labels or the samples speak against.

    A sample lies closer to the next one in time than to any other. So a wrapped history changes
    least along the lines, and no more at a line's end; components change least down the columns.
    """
    if table.width == 1 or table.width > MOST_COLUMNS:
        return set()
    if is_labelled(table):
        return {"wrapped"}
    many = table.width > MOST_COMPONENTS
    cells = table.cells[~np.isnan(table.cells).any(axis=1)]
    if len(cells) < 5:
        return {"columns"} if many else {"wrapped"}
    down = np.abs(np.diff(cells, axis=0))
    along = np.abs(np.diff(cells.ravel()))[: down.size].reshape(down.shape)
    inside = along[:, :-1].mean(axis=1)
    at_end = along[:, -1]
    if _clearly_less(along.ravel(), down.ravel(), 0.9) and at_end.mean() < 0.9 * down[:, 0].mean():
        return {"columns"}
    if many and len(cells) < 20:
        return {"columns"}
    # A wave whose period is one line long also changes little down the columns.
    if many and along.mean() < np.abs(cells - cells.mean()).mean():
        return set()
    sizes = np.abs(cells[:, np.argsort(np.abs(cells).mean(axis=0))])
    if (
        _clearly_less(down.ravel(), along.ravel(), 0.7)
        or _clearly_less(inside, at_end, 0.3)
        or (len(cells) > 100 and _clearly_less(sizes[:, 0], sizes[:, -1], 0.6))
    ):
        return {"wrapped"}
    return set()
