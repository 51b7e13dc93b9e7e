"""`draw` and `animate`, for any frame."""

import numpy as np
import pytest

from seismolab import InputError
from seismolab.engine import push, shake
from seismolab.structures import FIXED, Beam, Frame, Node, Section, steel_hinge
from seismolab.views import animate, draw
from seismolab.views.kit.animation import Animation
from tests.views.using import inside

SECTION = Section(2e11, 0.01, 1e-4)
ENDS = steel_hinge(SECTION, 4.0, 1e5), "rigid"
NODES = Node(0, 0, fixed=FIXED), Node(0, 4, mass=(1e4, 0, 0))
POLE = Frame(NODES, (Beam(0, 1, SECTION, ends=ENDS),), ((0,), (1,)))


def played(widget, track, column):
    (animation,) = inside(widget, Animation)
    packed = animation.player.animation["tracks"][track]
    return np.frombuffer(packed["columns"][column], "<f4").reshape(-1, packed["width"])


def test_a_pushed_pole_leans_and_its_foot_turns_red():
    widget = animate(POLE, push(POLE, 0.2))
    assert "× 2." in inside(widget, Animation)[0].title
    assert played(widget, 0, "x1")[[0, -1], 0] == pytest.approx([0, 0.4], abs=1e-6)
    assert np.isfinite(played(widget, 1, "x")[[0, -1]]).tolist() == [[False, False], [True, False]]


def test_a_shaken_pole_follows_its_history(el_centro):
    response = shake(POLE, el_centro, history_step=0.05)
    top = played(animate(POLE, response), 0, "x1")[:, 0]
    roof = response.history.roof_displacement
    assert top / np.abs(top).max() == pytest.approx(roof / np.abs(roof).max(), abs=1e-5)


def test_bad_input_names_the_mend(el_centro):
    with pytest.raises(InputError, match="history_step"):
        animate(POLE, shake(POLE, el_centro))
    with pytest.raises(InputError, match=r"design\.frame"):
        draw("a frame")
    other = Frame(NODES, POLE.members * 2, POLE.levels)
    with pytest.raises(InputError, match="another frame"):
        animate(other, push(POLE, 0.2))
