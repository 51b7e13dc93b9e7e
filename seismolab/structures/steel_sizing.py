"""Choosing the sections of a special steel moment frame."""

from collections.abc import Callable
from functools import cache

import numpy as np

from seismolab.codes import fema356
from seismolab.codes.steel import ST37
from seismolab.core.errors import InputError
from seismolab.structures.steel_frames import (
    BEAMS,
    GROUP_NAMES,
    GROUPS,
    INNER,
    OUTER,
    Checks,
    DesignInput,
    Sections,
)
from seismolab.structures.steel_sections import SteelSection, steel_sections

_ROUNDS_THAT_MAY_SHRINK = 4


@cache
def candidate_sections(group: int) -> tuple[SteelSection, ...]:
    """Compact sections, each stronger and stiffer than the last: IPE and then HEA for beams, HEB
    and then HEM for columns."""
    rungs: list[SteelSection] = []
    for family in ("IPE", "HEA") if group == BEAMS else ("HEB", "HEM"):
        for shape in steel_sections(family):
            walls = shape.flange_slenderness, shape.web_slenderness
            compact = fema356.is_compact(*walls, ST37.yield_stress, column=group != BEAMS)
            larger = not rungs or (
                shape.inertia > rungs[-1].inertia and shape.area > rungs[-1].area
            )
            if compact and larger and shape.depth >= 0.14:
                rungs.append(shape)
    return tuple(rungs)


@cache
def _sections(rungs: tuple[int, ...]) -> tuple[SteelSection, ...]:
    """Of one storey, by group."""
    return tuple(candidate_sections(group)[rung] for group, rung in enumerate(rungs))


class _Sizer:
    """Holds each group's place on its ladder."""

    def __init__(self, brief: DesignInput) -> None:
        self.brief = brief
        self.rungs = [[8, 8, 8] for _ in range(brief.storeys)]
        self.groups = [group for group in GROUPS if brief.members(0, group)]

    @property
    def sections(self) -> Sections:
        return tuple(map(_sections, map(tuple, self.rungs)))

    def refuse(self, storey: int, members: str, check: str) -> InputError:
        return InputError(
            f"No rolled section is large enough for the {members} of storey {storey + 1} of the "
            f"{self.brief.storeys}-storey frame ({check}). Use fewer storeys, shorter bays, "
            "lighter loads or a larger R."
        )

    def strengthen(self, checks: Checks, shrink: bool) -> list[InputError]:
        """Sizes every group for the forces in `checks`. Returns what no section could meet."""
        unmet = []
        rungs = self.rungs
        roof = self.brief.storeys - 1
        for s in range(roof, -1, -1):
            for g in self.groups:
                top = len(candidate_sections(g)) - 1
                # No member is smaller than the one above it.
                rungs[s][g] = max(rungs[s + 1][g] if s < roof else 0, 0 if shrink else rungs[s][g])
                while checks.strength(s, g, candidate_sections(g)[rungs[s][g]]) > 1:
                    if rungs[s][g] == top:
                        unmet.append(self.refuse(s, GROUP_NAMES[g], "strength"))
                        break
                    rungs[s][g] += 1
                while g != BEAMS and checks.strong_column(s, g, self.sections) > 1:
                    smaller = s + 1 if rungs[s + 1][g] < rungs[s][g] else s
                    if rungs[smaller][g] == top:
                        unmet.append(self.refuse(s, GROUP_NAMES[g], "strong columns"))
                        break
                    rungs[smaller][g] += 1
        return unmet

    def stiffen(self, checks: Checks, storey: int) -> None:
        """One step up for the group around this storey that saves most strain energy per kg."""
        brief = self.brief
        gains = {}
        around = [(storey, BEAMS), (storey - 1, BEAMS), (storey, OUTER), (storey, INNER)]
        for s, g in around:
            members = brief.members(s, g)
            steps = candidate_sections(g)[self.rungs[s][g] :]
            if s < 0 or not members or len(steps) < 2:
                continue
            now, larger = steps[:2]
            work = checks.quake.force[members][:, [3, 2, 5]] * checks.quake.deformation[members]
            saved = work[:, 1:].sum() * (1 - now.inertia / larger.inertia)
            saved += work[:, 0].sum() * (1 - now.area / larger.area)
            length = sum(brief.grid.widths) if g == BEAMS else len(members) * brief.grid.heights[s]
            gains[s, g] = saved / ((larger.mass - now.mass) * length)
        if not gains:
            raise self.refuse(storey, "beams and columns", "drift")
        s, g = max(gains, key=gains.__getitem__)
        self.rungs[s][g] += 1


def size_frame(
    brief: DesignInput, check: Callable[[DesignInput, Sections], Checks] = Checks
) -> Checks:
    """Light sections that pass every check: sized for strength and strong columns first, then
    stiffened a step at a time until drift and stability pass. `check` may apply another code."""
    sizer = _Sizer(brief)
    for _ in range(_ROUNDS_THAT_MAY_SHRINK):
        sizer.strengthen(check(brief, sizer.sections), shrink=True)
    while True:
        checks = check(brief, sizer.sections)
        unmet = sizer.strengthen(checks, shrink=False)
        if sizer.sections != checks.sections:
            continue
        if unmet:
            raise unmet[-1]
        excess = np.maximum(
            checks.drift / checks.drift_limit, checks.stability / checks.stability_limit
        )
        if excess.max() <= 1:
            return checks
        # Neighbours share a floor of beams, so only the worst of them is stiffened in one round.
        for storey, value in enumerate(excess):
            if value > 1 and value >= excess[max(0, storey - 1) : storey + 2].max():
                sizer.stiffen(checks, storey)
