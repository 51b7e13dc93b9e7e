"""A `Frame` as the flat arrays that the compiled solver works on."""

from dataclasses import dataclass
from functools import cache, lru_cache
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seismolab.core.arrays import Array
from seismolab.engine.builtin.brace_records import brace_records
from seismolab.engine.builtin.braces import BRACE
from seismolab.engine.builtin.law_records import law_record
from seismolab.engine.builtin.laws import LAW
from seismolab.engine.builtin.matrix import empty_matrix
from seismolab.engine.builtin.members import ALONG, LAW_I, MEMBER, P_DELTA, PLAIN, TURNING
from seismolab.engine.builtin.newton import STATUS, System
from seismolab.engine.builtin.sparsity import Sparsity, entry_at, ordered
from seismolab.engine.builtin.stepping import Readout
from seismolab.engine.plans import once_per_frame
from seismolab.engine.recorder import Row, row_of
from seismolab.structures.brace_laws import BraceLaw
from seismolab.structures.equations import Equations
from seismolab.structures.frame import Bar, Beam, Frame, ShearBeam
from seismolab.structures.state import Layout, State

# A rigid end is a hinge this many times as stiff as the beam.
_RIGID = 1e16
# Many members have the same law, and a slider leaves most laws as they were.
_shared_law = lru_cache(maxsize=512)(law_record)


def _laws(frame: Frame, layout: Layout, bending: Array) -> NDArray[Any]:
    """(members and then springs, 3)."""
    laws = np.zeros((len(frame.members) + len(frame.springs), 3), LAW)
    laws["low"], laws["high"] = -inf, inf
    count = len(frame.members)
    laws["slope"][:count, 1:] = layout.carries[:, 1:] * (_RIGID / bending[:, None])
    laws["stiffness"] = laws["slope"]
    for index, member in enumerate(frame.members):
        if isinstance(member, Bar):
            if not isinstance(member.law, BraceLaw):
                laws[index, 0] = _shared_law(member.law)
        elif isinstance(member, ShearBeam):
            # The sum of the end moments is the shear force times the length.
            laws[index, 1] = _shared_law(member.law, float(layout.length[index]))
        elif isinstance(member, Beam):
            for place, end in enumerate(member.ends, LAW_I):
                if not isinstance(end, str):
                    laws[index, place] = _shared_law(end, mirrored=place == LAW_I)
    for index, spring in enumerate(frame.springs, count):
        laws[index, 0] = _shared_law(spring.law)
    return laws


def _braces(frame: Frame, members: NDArray[Any], laws: NDArray[Any]) -> NDArray[Any]:
    """The memory of each bar that has a brace law. Its member and its law are pointed at it."""
    shared, braces = cache(brace_records), list[NDArray[Any]]()
    members["brace"] = -1
    for index, member in enumerate(frame.members):
        if isinstance(member, Bar) and isinstance(member.law, BraceLaw):
            members["brace"][index] = len(braces)
            laws[index, 0], brace = shared(member.law)
            braces.append(brace)
    return np.array(braces, BRACE)


def _bending(member: Any, length: float) -> float:
    if isinstance(member, Bar):
        return 1.0
    inertia = member.inner_inertia(length) if isinstance(member, Beam) else member.section.inertia
    return float(length / (6 * member.section.modulus * inertia))


def _members(frame: Frame, layout: Layout, equations: Equations) -> NDArray[Any]:
    """The members, and then the springs."""
    everything = np.zeros(len(frame.members) + len(frame.springs), MEMBER)
    members, springs = everything[: len(frame.members)], everything[len(frame.members) :]
    given: Any = frame.members
    to_local = layout.to_local
    members["equations"] = equations.numbers.ravel()[layout.dofs]
    members["cos"], members["sin"] = to_local[:, 0, 0], to_local[:, 0, 1]
    members["levers"] = np.stack([-to_local[:, :2, 2], to_local[:, 3:5, 5]], axis=-1)
    members["length"], members["per_length"] = layout.length, 1 / layout.length
    members["geometry"] = [
        PLAIN if not m.p_delta else TURNING if isinstance(m, Bar) else P_DELTA for m in given
    ]
    members["has_axial_law"] = [isinstance(member, Bar) for member in given]
    members["tangent"][:, ALONG] = 1 / layout.flexibility[:, 0, 0]
    members["bends"] = layout.carries[:, 1:].any(axis=1)
    members["shears"] = [isinstance(member, ShearBeam) for member in given]
    members["bending"] = list(map(_bending, given, layout.length.tolist()))
    members["sag"], members["rayleigh"] = layout.sag[:, 1], 1.0
    members["load_shear"] = [getattr(member, "load", 0.0) for member in given] * layout.length / 2
    members["flexibility"] = np.diagonal(layout.flexibility, axis1=1, axis2=2)
    members["coupling"], members["yields"] = layout.flexibility[:, 1, 2], layout.yields
    springs["has_axial_law"] = True
    for record, spring in zip(springs, frame.springs, strict=True):
        # From the ground, as end i, to the spring's node.
        record["equations"] = equations.size
        record["equations"][3 + spring.direction] = equations.numbers[spring.node, spring.direction]
        record["cos"], record["sin"], record["levers"][0, 1] = np.eye(3)[spring.direction]
        record["rayleigh"], record["dashpot"] = spring.rayleigh, spring.dashpot
    return everything


def _storey_sums(layout: Layout, row: Row) -> list[tuple[int, int, float]]:
    """(target, source, weight) in a row, for the quantities of the floors and storeys."""
    at, sums = row.places, []
    sway = at.displacement[layout.leaders, 0]
    for storey, height in enumerate(layout.heights):
        sums.append((at.floor_displacement[storey], sway[storey + 1], 1.0))
        for drift in (at.drift[storey], at.net_drift[storey]):
            sums += [(drift, sway[storey + 1], 1 / height), (drift, sway[storey], -1 / height)]
        sums += [(at.net_drift[storey], at.displacement[node, 2], 1.0) for node in layout.raft]
    # A cut weighs forces in the frame's axes, and a row has them in each member's own.
    cuts = layout.cuts.T.reshape(-1, len(layout.length), 6)
    for target, cut in zip([*at.storey_shear, at.overturning], cuts, strict=True):
        crossing = np.flatnonzero(cut.any(axis=1))
        weights = (layout.to_local[crossing] @ cut[crossing, :, None]).ravel().tolist()
        pairs = zip(at.force[crossing].ravel().tolist(), weights, strict=True)
        sums += [(target, source, weight) for source, weight in pairs if weight]
    return sums


@dataclass(frozen=True, eq=False)
class Model:
    """The frame at rest. Many threads may share it, since each analysis works on a copy."""

    equations: Equations
    sparsity: Sparsity
    members: NDArray[Any]
    laws: NDArray[Any]
    braces: NDArray[Any]
    weights: Array
    sums: tuple[NDArray[np.uint32], NDArray[np.uint32], Array]

    def vector(self, of_equations: Array) -> Array:
        """With an entry for the supports."""
        return np.append(of_equations, 0.0)

    def system(self) -> System:
        equations, status = self.equations, np.zeros(1, STATUS)
        status["control"] = -1
        members, laws, braces = map(_copy, (self.members, self.laws, self.braces))
        parts = status, members, laws, braces, empty_matrix(self.sparsity)
        given = map(self.vector, (equations.mass, equations.swaying_mass, self.weights))
        blanks = np.zeros((len(System._fields) - 8, equations.size + 1))
        return System(*parts, *given, *blanks)

    def readout(self, now: State) -> Readout:
        """`now` is the state that the analysis is to fill at each step."""
        arrays = now.displacement.reshape(-1), now.force, now.deformation, now.plastic
        numbers = self.equations.numbers.ravel().astype(np.uint32)
        return Readout(*arrays, now.spring_force, numbers, *self.sums)


def _copy(records: NDArray[Any]) -> NDArray[Any]:
    """As bytes, which is far quicker than field by field."""
    return records.view(np.uint8).copy().view(records.dtype)


@once_per_frame
def model_of(frame: Frame) -> Model:
    layout = Layout(frame)
    equations = Equations(frame)
    coupled = equations.numbers.ravel()[layout.dofs].tolist()
    numbers, sparsity = ordered(tuple(map(tuple, coupled)), equations.size)
    equations.renumber(numbers)
    members = _members(frame, layout, equations)
    at = members["equations"]
    members["entries"] = entry_at(sparsity.diagonals, sparsity.rows, at[:, :, None], at[:, None, :])
    own = members[: len(frame.members)]
    # Half of a member's load goes straight to each end. The moments come from its `sag`.
    weights = np.array([(0.0, -node.weight, 0.0) for node in frame.nodes])
    at_ends = own["load_shear"][:, None] * (layout.to_local[:, 1] + layout.to_local[:, 4])
    np.subtract.at(weights.reshape(-1), layout.dofs, at_ends)
    targets, sources, factors = np.reshape(_storey_sums(layout, row_of(frame)), (-1, 3)).T
    sums = targets.astype(np.uint32), sources.astype(np.uint32), factors.copy()
    laws = _laws(frame, layout, own["bending"])
    braces = _braces(frame, members, laws)
    return Model(equations, sparsity, members, laws, braces, equations.gather(weights), sums)
