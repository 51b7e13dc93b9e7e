"""Animation that runs in the browser, so that it is smooth and costs the kernel nothing."""

from typing import Any

import anywidget
import numpy as np
import traitlets
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array
from seismolab.views.kit.charts import ANIMATED, Series
from seismolab.views.kit.plot import asset

Track = dict[str, Any]


def _address(series: Series) -> Track:
    """The id of a series is unique only in its kernel, and one window may show many kernels."""
    series.source.name = ANIMATED
    return {"plot": series.chart.model_id, "source": series.source.id}


def _track(series: Series, columns: tuple[ArrayLike, ...]) -> Track:
    packed = {
        name: series.converted(name, values).astype("<f4").tobytes()
        for name, values in zip(series.columns, columns, strict=True)
    }
    return _address(series) | {"columns": packed}


def moving(series: Series, *columns: ArrayLike) -> Track:
    """The series' numeric columns, each with a row for each instant (or one row for all)."""
    arrays = tuple(np.atleast_2d(np.asarray(column, dtype=float)) for column in columns)
    series.set(*(array[0] for array in arrays))
    return _track(series, arrays) | {"width": arrays[0].shape[1]}


def growing(series: Series, *columns: ArrayLike, reached: ArrayLike | None = None) -> Track:
    """A line drawn up to the present: a point an instant, or as far as each index in `reached`."""
    series.set(*(np.asarray(column)[:1] for column in columns))
    pairs = zip(series.columns, columns, strict=True)
    series.whole_line = {name: series.converted(name, values) for name, values in pairs}
    ends = np.arange(np.size(columns[0])) if reached is None else np.asarray(reached)
    return _track(series, columns) | {"reached": ends.astype("<f4").tobytes()}


def deforming(
    series: Series, corners: Array, shapes: Array, weights: Array, onsets: Array | None = None
) -> Track:
    """`areas` or `lines` that move as a sum of shapes, which is far less to send than each place.

    `corners` is (polygons, corners, 2) at rest, and `shapes` has one such array for each column
    of `weights`, whose rows are the instants. A polygon's level is how many of its `onsets`
    (polygons, levels) have passed.
    """
    levels = [] if onsets is None else [np.zeros(len(corners))]
    series.set(list(corners[..., 0]), list(corners[..., 1]), *levels)
    arrays = {"corners": corners, "shapes": shapes, "weights": weights}
    arrays |= {} if onsets is None else {"onsets": onsets}
    columns = {name: np.asarray(array, dtype="<f4").tobytes() for name, array in arrays.items()}
    return _address(series) | {"columns": columns, "polygons": len(corners)}


class Player(anywidget.AnyWidget):
    """Play, speed and a time scrubber, for series on any of the page's charts."""

    _esm = asset("player.js")
    animation = traitlets.Dict().tag(sync=True)

    def show(
        self, times: ArrayLike, *tracks: Track, rest: float | None = None, timed: bool = True
    ) -> None:
        """`times` (s) rise. Until played, it rests at the time `rest`, or at its end.

        If it is not `timed`, as a push is not, the clock shows the share that has been played.
        """
        instants = np.asarray(times, dtype="<f4")
        rest = float(instants[-1]) if rest is None else float(rest)
        self.animation = {
            "times": instants.tobytes(),
            "tracks": list(tracks),
            "rest": rest,
            "timed": timed,
        }
