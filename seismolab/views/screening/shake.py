"""The Shake tab's first view: the building's equivalent oscillator under one record."""

from ipywidgets import Widget

from seismolab.core.tables import verbatim
from seismolab.core.units import SMALL_LENGTH, G
from seismolab.motions import respond
from seismolab.motions.record import title_of
from seismolab.views.kit import page_layout
from seismolab.views.kit.oscillation import Loop, instants
from seismolab.views.kit.player import Player
from seismolab.views.kit.selections import RecordPicker
from seismolab.views.screening.elevation import Elevation
from seismolab.views.screening.explorer import Explorer

_LEVELS = {0: "Strong", 1: "Severe"}


def oscillator(page: Explorer) -> Widget:
    record = RecordPicker(page, "record", "Record", lambda: page.plan.suite)
    level = page.picker("level", "Level of shaking", _LEVELS, 1)
    elevation = Elevation(page.units)
    loop = Loop(page, 400)
    player = Player()
    about = page_layout.Html()
    elevation.title = "Displacement, exaggerated"
    loop.chart.title = "Hysteresis of the equivalent oscillator"

    @page.draws
    def _() -> None:
        found = page.found
        demand = found.demand
        ratio = found.strengths.ratio
        pga = demand.levels[level.value]
        strength = demand.alpha(found.strengths.coefficient, ratio, level.value) * pga
        shaker = demand.shaker(ratio)
        recorded = record.record
        motion = recorded.scaled(pga * G / shaker.intensity(recorded))
        response = respond(motion, shaker.model(strength))
        steps, peak = instants(response)
        sway = response.displacement[steps] / response.peak_displacement
        tracks = *elevation.tracks(found, page.frame.value, sway), *loop.tracks(response, steps)
        player.show(response.time[steps], *tracks, rest=peak)
        first = demand.mode_factor * demand.participation[0] * response.peak_displacement
        about.say(
            f"Under {verbatim(title_of(motion))} at {motion.pga / G:.2f} g the oscillator "
            "reaches "
            f"δ = {page.amount(response.peak_displacement, SMALL_LENGTH)}, or μ_0 = "
            f"{response.ductility:.2f}. The first storey moves m.f·(βu)_1·δ = "
            f"{page.amount(first, SMALL_LENGTH)} (eq. 22). The building's shape is a sketch.",
            tone="note",
        )

    return page_layout.stack(
        page_layout.toolbar(record, level), about, player, page_layout.row(elevation, loop.chart)
    )
