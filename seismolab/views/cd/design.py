"""The Design tab: the sections and hinges of the frame in view, and the scaling of its records."""

import numpy as np
from ipywidgets import Widget

from seismolab.core.arrays import Array
from seismolab.core.tables import summary_of, table_of, verbatim
from seismolab.core.units import MOMENT, PERCENT
from seismolab.structures.concrete_sizing import DesignedFrame
from seismolab.studies.cd import tables
from seismolab.studies.cd.cyclic import MEMBERS, Specimen
from seismolab.views.cd.charts import ByFloor, ScalingChart, up
from seismolab.views.cd.explorer import Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis, Drawing, Units
from seismolab.views.kit.swaying import HEIGHT


class _Elevation(Drawing):
    """Each member at its true size."""

    def __init__(self, units: Units) -> None:
        super().__init__(units, "Members, to scale", HEIGHT)
        self._ground = self.area(colour=colours.GREY, alpha=0.3)
        self._beams = self.areas(colour=colours.SKY, alpha=1)
        self._columns = self.areas(colour=colours.BLUE, alpha=1)

    def show(self, sized: DesignedFrame) -> None:
        grid = sized.brief.grid
        lines = np.cumsum([0, *grid.widths])
        levels = np.cumsum([0, *grid.heights])

        def boxes(edges: list[tuple[float, float, float, float]]) -> tuple[Array, Array]:
            return np.array(edges)[:, [0, 1, 1, 0]], np.array(edges)[:, [2, 2, 3, 3]]

        storeys = list(zip(sized.outlines, levels, levels[1:], strict=False))
        self._beams.set(*boxes([(0, lines[-1], top - o.beam_depth, top) for o, _, top in storeys]))
        halves = [(x, o.column / 2, foot, top) for o, foot, top in storeys for x in lines]
        self._columns.set(
            *boxes([(x - half, x + half, foot, top) for x, half, foot, top in halves])
        )
        self._ground.set([-1.5, lines[-1] + 1.5, lines[-1] + 1.5, -1.5], [0, 0, -0.6, -0.6])
        self.fit(-1.5, lines[-1] + 1.5, -0.6, levels[-1] + 0.3)


def sections(page: Explorer) -> Widget:
    """The members of the frame in view, and how near each is to its limits."""
    elevation = _Elevation(page.units)
    about = page_layout.Html()
    checks = ByFloor(
        page.units, "Checks", Axis("Demand / allowed", low=0, high=1.08), HEIGHT - 50, "Storey"
    )
    lines = [
        checks.line(label, colour)
        for label, colour in zip(("Beams", "Columns", "Drift"), colours.SERIES, strict=False)
    ]
    joints = checks.line("1.2·ΣM_b / ΣM_c", colours.PURPLE, "dashed")
    shear = checks.line("Column shear V_p/V_n", colours.INK, "dotted")
    checks.rule("x", colour=colours.INK, dash="solid").set([1])

    @page.draws
    def _() -> None:
        sized = page.model.sized
        about.say(summary_of(page.model))
        elevation.show(sized)
        beams = [beam.ratio for beam in sized.beams]
        columns = [max(steel.ratio for steel in pair) for pair in sized.columns]
        for line, values in zip(lines, (beams, columns, sized.analysis.drift_ratio), strict=True):
            line.set(*up(np.array(values)))
        shear.set(*up(np.array(page.model.shear_ratios)))
        checks.x.high = 1.08 * max(1, *page.model.shear_ratios)
        weak = [1.2 / sized.joint_ratio(storey) for storey in range(len(beams) - 1)]
        joints.set(*(up(np.array(weak)) if sized.brief.special else ()))

    return page_layout.stack(
        about,
        page_layout.row(elevation, checks),
        page.table("design", lambda: table_of(page.model)),
        page_layout.note(
            "4Ø20 is four bars of 20 mm, and 3Ø10 at 100 is hoops with three legs of 10 mm every "
            "100 mm. M/M_r is the design moment over the strength. V_p is a column's shear with "
            "both ends at their peak moment, and V_n its shear strength after large cycles, by "
            "Sezen and Moehle. “Every run”, under Results ▸ Scatter, checks the shear reached."
        ),
        page_layout.Html(page_layout.bullets(tables.assumptions(page.settings))),
    )


def hinges(page: Explorer) -> Widget:
    """A cyclic test of one member of the frame in view."""
    member = page.picker("member", "Member tested", MEMBERS)
    x = Axis("Chord rotation", PERCENT)
    y = Axis("End moment", MOMENT)
    chart = page.chart("", x, y, 420)
    loops = chart.line("Two cycles at each of seven amplitudes", width=1.4)
    envelope = chart.line("Envelope", colours.INK, "dashed")
    corners = chart.points("Cracking, yield, peak, residual", colours.INK, size=8)

    @page.draws
    def _() -> None:
        chart.title = f"Cyclic test of {page.frame.value}"
        specimen = Specimen.of(page.model, member.value)
        envelope.set(*specimen.envelope)
        corners.set(*specimen.envelope)
        loops.set(*specimen.loops())

    how = page_layout.note("To change the loops, open “Hinges and damping” among the controls.")
    note = page_layout.note(
        "Sagging is positive. The default hinge takes its yield rotation from Elwood and Eberhard, "
        "and its peak and fall from Haselton and others; the Test bench page compares it with "
        "tested columns. The paper uses Park's three-parameter model and gives no values. Our "
        "trilinear hinge replaces it, with assumed values."
    )
    return page_layout.stack(page_layout.toolbar(member), how, chart, note)


def scaling(page: Explorer) -> Widget:
    """The records, and how they are scaled for the frame in view."""
    chart = ScalingChart(page.units)
    about = page_layout.Html()

    @page.draws
    def _() -> None:
        chart.show(page.plan, page.frame.value)
        about.say(
            "By the paper's rule, each record is scaled to 1 g. All are then scaled together until "
            "their mean spectrum is nowhere below the code's from 0.2T to 1.5T, with "
            "T = 1.25 × 0.07·H^¾. The cracked frame's own period T₁ lies beyond that range in "
            f"{page.findings.beyond_scaling} of {len(page.findings.names)} frames, and there the "
            "rule does not control the records.",
            verbatim(summary_of(page.plan.suite)),
            tone="note",
        )

    listed = page.table("records", lambda: tables.records(page.plan))
    factors = page.table("scaling", lambda: tables.scaling(page.plan))
    return page_layout.stack(chart, about, page_layout.row(listed, factors))
