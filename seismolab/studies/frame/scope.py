"""Whether a code permits the frame as a whole: its height, its regularity, the static method that
sized it, and the user's own factors."""

from dataclasses import dataclass

from seismolab.codes import asce7, eurocode8, standard2800
from seismolab.codes.choice import code_of
from seismolab.codes.regularity import Irregularities, Storeys
from seismolab.core.units import LENGTH
from seismolab.studies.frame.building import code_factors
from seismolab.studies.frame.members import FrameModels
from seismolab.studies.frame.settings import Settings


@dataclass(frozen=True)
class Ruling:
    """What one rule of the code finds, as a sentence. `failing` are the storeys that break it."""

    name: str
    finding: str
    failing: Storeys = ()


def named(storeys: Storeys | list[int]) -> str:
    """As in "storeys 1, 2"."""
    word = "storey" if len(storeys) == 1 else "storeys"
    return f"{word} {', '.join(map(str, storeys))}"


class Scope:
    """The rules of the chosen code. A spectrum of the user's own has none."""

    def __init__(self, settings: Settings, assembly: FrameModels) -> None:
        self.settings = settings
        self.check = assembly.check
        self.building = self.check.building
        self.site = settings.site
        self.title = "Standard 2800" if settings.code == "standard2800" else self.check.rules.title
        self.every_storey = tuple(range(1, self.building.storeys + 1))
        found = Irregularities.of(self.check.stiffnesses, assembly.strengths, self.building.masses)
        self._before_exemptions = found
        if isinstance(self.site, asce7.Site):
            found = asce7.counted_irregularities(self.site, found, self.check.elastic_drift)
        if isinstance(self.site, standard2800.Site):
            found = standard2800.counted_irregularities(found, self.building.storeys)
        self.irregular = found

    @property
    def rulings(self) -> list[Ruling]:
        if self.settings.code == "own_spectrum":
            return []
        return [self._height(), *self._regularity(), self._static_method(), *self._factors()]

    def _height(self) -> Ruling:
        if isinstance(self.site, eurocode8.Site):
            return Ruling("Height", "Eurocode 8 sets no limit on the height.")
        braced = self.settings.system == "braced-frame"
        limit = code_of(self.site).height_limit(self.site, braced)
        where = ""
        if isinstance(self.site, asce7.Site):
            where = f" in design category {asce7.design_category(self.site)}"
        if limit == float("inf"):
            return Ruling("Height", f"This system has no limit on its height{where}.")
        floors = self.building.grid.heights
        too_high = [n for n in self.every_storey if sum(floors[:n]) > limit + 1e-9]
        allowed = LENGTH.show(limit)
        if isinstance(self.site, standard2800.Site) and braced:
            most = standard2800.MOST_BRACED_STOREYS
            too_high = [n for n in self.every_storey if n in too_high or n > most]
            allowed += f" and {most} storeys"
        finding = (
            f"The frame is {LENGTH.show(self.building.height)} high, and this system is limited to "
            f"{allowed}{where}."
        )
        return Ruling("Height", finding, tuple(too_high))

    def _regularity(self) -> list[Ruling]:
        found = self.irregular
        soft: Storeys = ()
        weak: Storeys = ()
        if not isinstance(self.site, eurocode8.Site):
            size = self.building.storeys, self.building.height
            soft, weak = code_of(self.site).forbidden_storeys(self.site, found, *size)
        stiffness = self._irregularity(
            "Soft storey", "soft", found.soft, found.extremely_soft, soft
        )
        strength = self._irregularity("Weak storey", "weak", found.weak, found.extremely_weak, weak)
        mass = self._irregularity("Mass", "heavy", found.heavy, (), ())
        if self._before_exemptions.soft and not found.soft:
            why = "no storey below the top two has over 1.3 times the drift ratio of the next"
            if self.building.storeys == 2:
                why = "it has only two storeys"
            stiffness = Ruling(
                stiffness.name,
                f"The frame is soft in {named(self._before_exemptions.soft)}, but {self.title} "
                f"exempts it: {why}.",
            )
        if self._before_exemptions.heavy and not found.heavy:
            mass = Ruling(
                mass.name,
                f"The frame is heavy in {named(self._before_exemptions.heavy)}, but {self.title} "
                "has no rule against that.",
            )
        return [stiffness, strength, mass]

    def _irregularity(
        self, name: str, word: str, storeys: Storeys, extreme: Storeys, forbidden: Storeys
    ) -> Ruling:
        if not storeys:
            return Ruling(name, f"No storey counts as {word}.")
        parts = []
        if extreme:
            parts.append(f"extremely {word} in {named(extreme)}")
        if milder := [n for n in storeys if n not in extreme]:
            parts.append(f"{word} in {named(milder)}")
        outcome = "does not permit that at this site" if forbidden else "counts it as irregular"
        finding = f"The frame is {' and '.join(parts)}. {self.title} {outcome}."
        return Ruling(name, finding, forbidden)

    def _static_method(self) -> Ruling:
        """The kit sizes every frame by this method."""
        building = self.building
        if isinstance(self.site, eurocode8.Site):
            shape = "irregular" if self.irregular else "regular"
            longest = eurocode8.longest_static_period(self.site)
            allowed = self.check.period <= longest and not self.irregular
            frames = f"regular frames with a period of up to {longest:g} s"
            this_frame = f"is {shape}, and its period for design is {self.check.period:.3f} s"
        elif isinstance(self.site, standard2800.Site):
            size = building.storeys, building.height
            allowed = standard2800.allows_static_method(self.irregular, *size)
            frames = "up to three storeys, or frames under 50 m with no soft or heavy storey"
            this_frame = f"is {LENGTH.show(building.height)} high"
            if self.irregular.soft or self.irregular.heavy:
                this_frame += f", and has a {'soft' if self.irregular.soft else 'heavy'} storey"
        else:
            return Ruling("Static method", "ASCE 7-22 allows the static method for every frame.")
        finding = (
            f"The kit designs by the static method, which {self.title} allows only for {frames}. "
            f"This frame {this_frame}."
        )
        return Ruling("Static method", finding, () if allowed else self.every_storey)

    def _factors(self) -> list[Ruling]:
        rules = self.check.rules
        r, cd = code_factors(self.settings, self.settings.code)
        symbol = "q" if rules.is_eurocode else "R"
        largest = r
        frame = "this system"
        if rules.is_eurocode and self.irregular:
            largest = eurocode8.IRREGULAR_Q * r
            frame = "this irregular frame"
        behaviour = Ruling(
            "Behaviour factor",
            f"{symbol} is {rules.behaviour_factor:g}, and {self.title} gives {frame} at most "
            f"{largest:.3g}.",
            self.every_storey if rules.behaviour_factor > largest + 1e-9 else (),
        )
        if rules.is_eurocode:
            return [behaviour]
        least = cd / r * rules.behaviour_factor
        # The value that the sentence asks for must pass, although it is rounded.
        enough = min(least, float(f"{least:.3g}"))
        displacement = Ruling(
            "Displacement factor",
            f"C_d is {rules.displacement_factor:.3g}. With this R, the ratio C_d/R of {self.title} "
            f"needs {least:.3g}.",
            self.every_storey if rules.displacement_factor < enough - 1e-9 else (),
        )
        return [behaviour, displacement]
