"""Compiles every solver, so that no page waits for that: python -m seismolab.server.warm"""

import numpy as np

from seismolab.dynamics import Oscillator
from seismolab.engine import follow, settle
from seismolab.engine.recorder import Recorder
from seismolab.motions import load_record, respond, rotd50
from seismolab.structures import Bilinear, ElasticBuckling, Grid, Section
from seismolab.studies.screening import load_example, screen


def _compile_frame_solver() -> None:
    """Gravity, shaking and pushing are one kernel, so `settle` compiles all three."""
    section = Section(2e11, 0.01, 1e-4)
    portal = Grid([3.0], [5.0]).frame(lambda *_: section, lambda *_: section, masses=[1e4])
    settled = settle(portal)
    follow(Bilinear(1.0, 1.0), [0.0, 2.0])
    follow(ElasticBuckling(1.0, 1.0, 0.5), [0.0, 2.0])
    # As the results of OpenSees are taken in.
    Recorder(portal, "opensees").add(np.zeros(1), settled.state.map(lambda array: array[None]))


def compile_kernels() -> None:
    """Into Numba's cache, or from it."""
    screen(load_example())
    respond(load_record("el-centro"), Oscillator(1.0, 0.1))
    rotd50(load_record("el-centro-180"), load_record("el-centro-270"), [1.0])
    _compile_frame_solver()


if __name__ == "__main__":
    compile_kernels()
