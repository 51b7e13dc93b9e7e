"""Run inside a notebook's kernel: the data that each series may hold, from Python's own objects."""

import numpy as np
from bokeh.models import ColumnDataSource
from ipywidgets.widgets.widget import _instances

from seismolab.views.kit.player import Player
from seismolab.views.kit.plot import Plot


def numbers(column):
    """A column, or a column of lines, as one array. A text counts as its length."""
    parts = [[len(part)] if isinstance(part, str) else np.ravel(part) for part in column]
    return np.concatenate([[], *parts])


def digest(values):
    """Their count, and a sum that depends on their order."""
    values = np.asarray(values, dtype=float)
    return [values.size, float(np.nansum(np.abs(values) * np.arange(1, values.size + 1)))]


def instants(track, count):
    """The columns at each instant of an animation."""
    columns = {name: np.frombuffer(data, "<f4") for name, data in track["columns"].items()}
    for n in range(count):
        if "polygons" in track:
            shapes = columns["shapes"].reshape(-1, columns["corners"].size)
            moved = columns["corners"] + columns["weights"].reshape(count, -1)[n] @ shapes
            yield {"xs": moved[0::2], "ys": moved[1::2]}
        elif "reached" in track:
            end = int(np.frombuffer(track["reached"], "<f4")[n])
            yield {name: values[: end + 1] for name, values in columns.items()}
        else:
            rows = {name: values.reshape(-1, track["width"]) for name, values in columns.items()}
            yield {name: values[min(n, len(values) - 1)] for name, values in rows.items()}


def allowed():
    """For each series' id, a list of the states that it may be in."""
    found, widgets = {}, list(_instances.values())
    for plot in (one for one in widgets if isinstance(one, Plot)):
        for source in plot.figure.select(ColumnDataSource):
            found[source.id] = [{name: digest(numbers(data)) for name, data in source.data.items()}]
    for animation in (
        one.animation for one in widgets if isinstance(one, Player) and one.animation
    ):
        for track in animation["tracks"]:
            found[track["source"]] += [
                {name: digest(values) for name, values in columns.items()}
                for columns in instants(track, len(animation["times"]) // 4)
            ]
    return found
