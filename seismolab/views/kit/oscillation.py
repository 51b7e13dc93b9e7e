"""An oscillator's hysteresis loop, traced in step with whatever else moves."""

from typing import Any

import numpy as np

from seismolab.core.units import SMALL_LENGTH
from seismolab.dynamics import Response
from seismolab.views.kit import colours
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.page import Page
from seismolab.views.kit.player import Track, growing, moving


def instants(response: Response, most: int = 2500) -> tuple[np.ndarray, float]:
    """The steps of the response to animate, its peak among them; and the time of that peak."""
    peak = int(np.abs(response.displacement).argmax())
    size = response.time.size
    stride = -(-size // most)
    return np.unique([*range(0, size, stride), peak, size - 1]), float(response.time[peak])


class Loop:
    def __init__(self, page: Page[Any, Any], height: int) -> None:
        x = Axis("Displacement", SMALL_LENGTH)
        y = Axis("Spring force / weight")
        self.chart = page.chart("Hysteresis loop", x, y, height)
        self._whole = self.chart.line("Whole record", colours.SKY, width=1)
        self._so_far = self.chart.line("Up to this time", colours.BLUE, width=1.5)
        self._now = self.chart.points(colour=colours.RED)

    def tracks(self, response: Response, steps: np.ndarray) -> list[Track]:
        u = response.displacement
        force = response.force
        du = np.diff(u)
        df = np.diff(force)
        turn = np.abs(du[1:] * df[:-1] - du[:-1] * df[1:]) > 1e-6 * np.abs(du[1:] * df[:-1])
        corners = np.unique([0, *1 + np.flatnonzero(turn | (du[1:] * du[:-1] < 0)), u.size - 1])
        traced = np.union1d(corners, steps)
        self._whole.set(u[corners], force[corners])
        return [
            growing(self._so_far, u[traced], force[traced], reached=traced.searchsorted(steps)),
            moving(self._now, u[steps, None], force[steps, None]),
        ]
