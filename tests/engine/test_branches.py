"""The choice between two straight branches of a law."""

import math

import numpy as np
import pytest

from seismolab.engine.builtin import branches


@pytest.fixture(autouse=True)
def in_plain_python(monkeypatch):
    for name, function in list(vars(branches).items()):
        if hasattr(function, "py_func"):
            monkeypatch.setattr(branches, name, function.py_func)


@pytest.mark.parametrize(("name", "extreme"), [("lower", min), ("upper", max)])
def test_the_line_chosen_at_a_crossing_is_right_as_far_as_it_holds(name, extreme):
    """A strut that catches up with its envelope once kept the steep line, and pulled with 2 MN."""
    for x, force in np.random.default_rng(0).uniform((0.01, 1e3), (0.03, 5e3), (200, 2)):
        steep = branches.line_through(4e10, x, force)
        level = branches.line_through(0.0, x, force)
        for at in math.nextafter(x, 0), x, math.nextafter(x, 1):
            chosen = getattr(branches, name)(steep, level, at)
            assert chosen.low <= at <= chosen.high
            far = x + 0.01 if chosen.high == math.inf else x - 0.01
            both = branches.force_on(steep, far), branches.force_on(level, far)
            assert branches.force_on(chosen, far) == extreme(both)
