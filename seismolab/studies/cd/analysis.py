"""One nonlinear analysis, cut down to what the study keeps; and the plan of all of them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError
from seismolab.engine import Job, Limit, Response, shake
from seismolab.motions import Record, Suite
from seismolab.motions.quiet_end import without_quiet_end
from seismolab.motions.stations import mixed_order
from seismolab.motions.suites import Records, study_suite
from seismolab.structures import State
from seismolab.structures.concrete_frames import DesignInput, MemberSizes
from seismolab.studies.cd.design import Model, Recipe, model_of, recipe_of
from seismolab.studies.cd.scaling import Scaling
from seismolab.studies.cd.settings import Name, Settings, assumptions_of, frame_names
from seismolab.studies.pipeline import BasePlan

STUDY = "cd"
COLLAPSE = Limit("collapse", drift=0.10, stop=True)


@dataclass(frozen=True, eq=False)
class Run:
    """The frame as it was designed, and its peaks.

    A run that `collapsed` was stopped at 10% drift, so its peaks are lower bounds.
    """

    outlines: tuple[MemberSizes, ...]
    period: float
    """Of the cracked elastic frame, s."""
    forces: Array
    """The design force on each floor, N."""
    elastic: Array
    """Each floor's displacement under those, m."""
    displacement: Array
    """Each floor's peak, m."""
    drift: Array
    """Each storey's peak, as a ratio of its height."""
    collapsed: bool
    shear: Array
    """By storey: the largest of its columns' peak shear over shear strength. Above 1 one would
    have failed in shear, which the run does not model."""


def _shear(model: Model, peak: State) -> Array:
    """As in `Run`. Each column's strength is that at the ductility which it reached."""
    grid = model.recipe.brief.grid
    ratios = []
    for storey, columns in enumerate(model.columns):
        places = [grid.column(storey, line) for line in range(grid.lines)]
        yields = [model.members[place].yield_rotation() for place in places]
        ductilities = peak.deformation[places, 1:].max(axis=1) / yields
        strengths = [c.shear_strength(mu) for c, mu in zip(columns, ductilities, strict=True)]
        ratios.append(max(peak.force[places, 1] / strengths))
    return np.array(ratios)


def shaking_of(model: Model, record: Record, factor: float) -> Record:
    """The ground motion that a frame is given."""
    return without_quiet_end(record, model.period).scaled(factor)


def run_of(model: Model, response: Response) -> Run:
    """What the study keeps of a response."""
    analysis = model.sized.analysis
    return Run(
        outlines=model.sized.outlines,
        period=model.period,
        forces=analysis.forces.forces,
        elastic=analysis.quake.floor_displacement,
        displacement=response.peak.floor_displacement.astype(np.float32),
        drift=response.peak.drift.astype(np.float32),
        collapsed=response.stopped is not None,
        shear=_shear(model, response.peak).astype(np.float16),
    )


def analyse(recipe: Recipe, record: Record, factor: float) -> Run:
    """Sizes a frame, and shakes it with the record times `factor`."""
    model = model_of(recipe)
    return run_of(model, shake(model.frame, shaking_of(model, record, factor), limits=[COLLAPSE]))


@cache
def _default_briefs() -> frozenset[DesignInput]:
    """Those of the paper's 32 frames, which are known to be possible."""
    settings = Settings()
    return frozenset(recipe_of(name, settings.assumptions).brief for name in frame_names(settings))


@dataclass(frozen=True, eq=False)
class Plan(BasePlan[Settings]):
    """Every frame under every record."""

    suite: Suite
    only: Name | None = None
    """The one frame of a sweep, in place of them all."""

    def __post_init__(self) -> None:
        last = max(self.settings.fitting.left_out, default=0)
        if last > len(self.suite):
            raise InputError(
                f"left_out names record {last}, but the suite has {len(self.suite)}. Count the "
                "records from 1.",
                ("fitting", "left_out"),
            )
        if not self.kept:
            raise InputError(
                "Every record is left out. Keep at least one.", ("fitting", "left_out")
            )

    @classmethod
    def of(cls, settings: Settings, records: Records | None = None) -> "Plan":
        """With these records, or else with the suite that the settings name."""
        return cls(settings, study_suite(records, settings.records))

    @property
    def kept(self) -> list[int]:
        """The places in the suite of the records that the fit uses. The others are run too."""
        left_out = self.settings.fitting.left_out
        return [index for index in range(len(self.suite)) if index + 1 not in left_out]

    @cached_property
    def recipes(self) -> dict[Name, Recipe]:
        """Of every frame, in the order of `frame_names`."""
        names = [self.only] if self.only else frame_names(self.settings)
        return {name: recipe_of(name, assumptions_of(name, self.settings)) for name in names}

    def model(self, name: Name) -> Model:
        """One frame, sized. Raises `InputError` if it cannot be."""
        return model_of(self.recipes[name])

    def scaling(self, name: Name) -> Scaling:
        """How the suite is scaled for one frame."""
        period = round(self.model(name).period, 2) if self.settings.scaling == "sa" else None
        return Scaling(self.suite, self.recipes[name].brief, period)

    def jobs_of(self, name: Name) -> list[Job]:
        """One frame under each record, in the suite's order."""
        recipe = self.recipes[name]
        scaling = self.scaling(name)
        factors = [scaling.multiplier(record) for record in self.suite]
        return [
            Job(analyse, recipe, record, factor, version=2)
            for record, factor in zip(self.suite, factors, strict=True)
        ]

    @cached_property
    def order(self) -> list[tuple[Name, int]]:
        """Each job's frame, and its record's place in the suite. They go record by record."""
        tallest_first = sorted(self.recipes, key=lambda name: -name.storeys)
        return [(name, place) for place in mixed_order(self.suite) for name in tallest_first]

    def prepare(self) -> None:
        """Sizes every frame. Left to the jobs, two threads would size each one at the same time."""
        for name in self.recipes:
            self.model(name)

    def jobs(self) -> Iterator[Job]:
        """Raises `InputError` for a frame that cannot be sized, and so before anything is run."""
        jobs = {}
        for name, recipe in self.recipes.items():
            if recipe.brief not in _default_briefs():
                self.model(name)
            jobs[name] = self.jobs_of(name)
        for name, place in self.order:
            yield jobs[name][place]
