"""Calls of every kernel. This text runs both here and in the browser, on the same pickled cases."""

import numpy as np

from seismolab import engine, load_record, motions
from seismolab.dynamics import Hysteresis, Oscillator
from seismolab.dynamics.hysteresis import RULES
from seismolab.engine.recorder import Recorder


def results(laws, frames):
    record = load_record("el-centro-180")
    periods = [0.05, 0.5, 3.0]
    path = np.linspace(0, 12, 600) * np.sin(np.linspace(0, 40, 600))
    found = {
        "spectrum": motions.response_spectrum(record, periods).psa,
        "rotd50": motions.rotd50(record, load_record("el-centro-270"), periods).psa,
    }
    for rule in RULES:
        spring = Hysteresis(rule)
        found[f"{rule} loop"] = spring.forces(path)
        found[f"{rule} shaken"] = motions.respond(
            record, Oscillator(1, 0.1, hysteresis=spring)
        ).force
    for name, (law, scale) in laws.items():
        found[name] = engine.follow(law, scale * path)
    for name, frame in frames.items():
        settled = engine.settle(frame)
        found[f"{name} periods"] = settled.periods
        found[f"{name} shaken"] = engine.shake(frame, record).high.force
        found[f"{name} pushed"] = engine.push(frame, [0.05], steps=50).load
        recorder = Recorder(frame, "opensees")
        recorder.add(np.zeros(1), settled.state.map(lambda array: array[None]))
        found[f"{name} recorded"] = recorder.arrays.row
    return {name: np.ravel(values).tolist() for name, values in found.items()}
