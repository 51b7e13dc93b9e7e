"""Choosing the lightest sections: by the code, and then by the capacity rule."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from seismolab.codes.fema356 import is_compact
from seismolab.codes.steel import ST37
from seismolab.core.errors import InputError
from seismolab.structures.steel_sections import SteelSection, steel_sections
from seismolab.studies.bracing.checks import Checks, Ratios, beam_ratios, joint, strong_beam_ratios
from seismolab.studies.bracing.layout import BRACE_ENDS, Layout, Shapes
from seismolab.studies.bracing.settings import Settings, frame_name

GROUPS = {
    "braces": "braces",
    "columns": "braced-bay columns",
    "outer": "outer columns",
    "beams": "braced-bay beam",
}
_ROUNDS_THAT_MAY_SHRINK = 4


@cache
def candidate_sections(group: str) -> Shapes:
    """Each heavier than the last: boxes of two channels for braces, IPE and then HEA for beams,
    and for columns HEB up to 300 and then the compact HD sections."""
    if group == "braces":
        return steel_sections("2UPN")
    if group == "beams":
        light = steel_sections("IPE")
        return *light, *(s for s in steel_sections("HEA") if s.area > light[-1].area)
    rungs = [shape for shape in steel_sections("HEB") if shape.depth <= 0.3]
    for shape in steel_sections("HD"):
        walls = shape.flange_slenderness, shape.web_slenderness
        larger = shape.area > 1.04 * rungs[-1].area and shape.weak_radius > rungs[-1].weak_radius
        if larger and is_compact(*walls, ST37.yield_stress, column=True):
            rungs.append(shape)
    return tuple(rungs)


def _refusal(layout: Layout, group: str, storey: int, check: str) -> InputError:
    name = frame_name(layout.system, layout.storeys)
    return InputError(
        f"No section is large enough for the {GROUPS[group]} of storey {storey + 1} of frame "
        f"{name}: {candidate_sections(group)[-1].name} fails the check for {check}. "
        "Use fewer storeys, lighter loads or a narrower tributary width."
    )


def _lightest(
    group: str, check: Callable[[SteelSection], Ratios], *least: SteelSection
) -> SteelSection:
    """The first that passes and is no lighter than any of `least`; failing that, the heaviest."""
    area = max((shape.area for shape in least), default=0.0)
    passing = (
        s for s in candidate_sections(group) if s.area >= area and max(check(s).values()) <= 1
    )
    return next(passing, candidate_sections(group)[-1])


def _require(layout: Layout, group: str, storey: int, ratios: Ratios) -> None:
    if max(ratios.values()) > 1:
        raise _refusal(layout, group, storey, max(ratios, key=ratios.__getitem__))


def _with(layout: Layout, group: str, storey: int, shape: SteelSection) -> Layout:
    shapes = list(getattr(layout, group))
    shapes[storey] = shape
    return replace(layout, **{group: tuple(shapes)})  # type: ignore[arg-type]


def _checkers(checks: Checks) -> dict[str, Callable[[int, SteelSection], Ratios]]:
    return {"braces": checks.brace, "columns": checks.column, "outer": checks.outer}


def _strengthened(checks: Checks, *, shrink: bool) -> Layout:
    layout = checks.layout
    for group, check in _checkers(checks).items():
        for storey in reversed(range(layout.storeys)):
            shapes = getattr(layout, group)
            least = list(shapes[storey + 1 : storey + 2] if group != "braces" else ())
            least += [] if shrink else [shapes[storey]]
            shape = _lightest(group, partial(check, storey), *least)
            layout = _with(layout, group, storey, shape)
    return layout


def _stiffened(checks: Checks) -> Layout:
    """A step up for the members that, by virtual work, take most drift off the worst storey for
    their weight, until half of its excess is gone."""
    layout = checks.layout
    worst = int(checks.quake.drift.argmax())
    floors = np.arange(layout.storeys)
    count = len(BRACE_ENDS[layout.system])
    pair = 1.0 * (floors == worst) - (floors == worst - 1)
    work = checks.linear.static(pair).axial * checks.quake.deformation[:, 0]
    work /= layout.settings.storey_height
    # Each group's share of the drift in each storey, and its length in storey heights.
    shares = {
        "columns": (work[: 3 * layout.storeys].reshape(-1, 3).sum(axis=1), 2),
        "braces": (work[layout.brace_members].reshape(-1, count).sum(axis=1), count / layout.sine),
    }
    steps = []
    for group, (drifts, length) in shares.items():
        for storey, shape in enumerate(getattr(layout, group)):
            candidates = candidate_sections(group)
            if shape == candidates[-1]:
                continue
            larger = candidates[candidates.index(shape) + 1]
            saved = drifts[storey] * (1 - shape.area / larger.area)
            if saved > 0:
                worth = saved / ((larger.area - shape.area) * length)
                steps.append((worth, saved, group, storey, larger))
    if not steps:
        raise _refusal(layout, "columns", 0, f"drift in storey {worst + 1}")
    wanted = (checks.quake.drift[worst] - checks.drift_limit) / 2
    for _, saved, group, storey, larger in sorted(steps, key=lambda step: -step[0]):
        if wanted > 0:
            layout = _with(layout, group, storey, larger)
            wanted = wanted - saved
    return layout


def by_code(settings: Settings, system: str, storeys: int) -> Layout:
    """Sized for strength, and then stiffened a step at a time until the drift passes."""
    braces = (candidate_sections("braces")[3],) * storeys
    columns = (candidate_sections("columns")[5],) * storeys
    layout = Layout(settings, system, braces, columns, columns, (), candidate_sections("beams")[0])
    beam = _lightest("beams", partial(beam_ratios, layout))
    _require(layout, "beams", 0, beam_ratios(layout, beam))
    layout = replace(layout, beams=(beam,) * storeys, side_beam=beam)
    for _ in range(_ROUNDS_THAT_MAY_SHRINK):
        layout = _strengthened(Checks(layout), shrink=True)
    while True:
        checks = Checks(layout)
        if (stronger := _strengthened(checks, shrink=False)) != layout:
            layout = stronger
            continue
        for group, check in _checkers(checks).items():
            for storey, shape in enumerate(getattr(layout, group)):
                _require(layout, group, storey, check(storey, shape))
        if checks.quake.drift.max() <= checks.drift_limit:
            return layout
        layout = _stiffened(checks)


def rule_ratios(layout: Layout, storey: int, shape: SteelSection) -> Ratios:
    return {"equation 6": joint(layout, storey).demand / layout.column_strength(shape)}


def by_capacity(layout: Layout) -> Layout:
    """The code's frame, with the columns that equation 6 asks for from the roof down."""
    rules = {"columns": rule_ratios}
    if layout.settings.strong_beams:
        rules["beams"] = strong_beam_ratios
    for group, rule in rules.items():
        for storey in reversed(range(layout.storeys)):
            check = partial(rule, layout, storey)
            shape = _lightest(group, check, getattr(layout, group)[storey])
            _require(layout, group, storey, check(shape))
            layout = _with(layout, group, storey, shape)
    return layout
