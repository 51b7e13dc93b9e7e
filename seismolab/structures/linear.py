"""Linear static, modal, spectrum and response-history analysis, in NumPy."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.arrays import Array
from seismolab.core.errors import InputError, require_choice
from seismolab.core.tables import Column, Result, Table
from seismolab.core.units import PERCENT, TIME
from seismolab.motions.record import Record
from seismolab.structures.banded import Cholesky
from seismolab.structures.equations import Equations
from seismolab.structures.frame import FibreBeam, Frame
from seismolab.structures.state import Layout, State, each


@dataclass(frozen=True, eq=False, repr=False)
class Modes(Result):
    """All the modes, longest first. Shapes have unit modal mass and move the roof to the right."""

    periods: Array
    shapes: Array
    """(modes, nodes, 3)"""
    floor_shapes: Array
    """(modes, floors)"""
    participation: Array
    """For horizontal shaking."""
    mass_ratio: Array
    """Effective mass over the whole horizontal mass."""

    def _summary(self) -> str:
        share = PERCENT.show(self.mass_ratio[0])
        return f"First mode: {TIME.show(self.periods[0])}, with {share} of the mass."

    def _table(self) -> Table:
        return Table(
            Column("mode", "Mode", range(1, self.periods.size + 1)),
            Column("period", "Period", self.periods, TIME),
            Column("mass_ratio", "Effective mass", self.mass_ratio, PERCENT),
        )


def cqc_correlation(periods: Array, damping: float) -> Array:
    """The correlation of each two modes' peaks, for equal damping ratios above 0."""
    r = periods[:, None] / periods
    z = damping
    return 8 * z**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * z**2 * r * (1 + r) ** 2)


def _exponential(matrices: Array) -> Array:
    """e^A for each matrix A: the power series of A / 2ⁿ, squared n times.

    It works on e^A − I, which keeps the figures that adding 1 would round away.
    """
    halvings = max(int(np.log2(np.abs(matrices).sum(axis=-1).max())) + 6, 0)
    small = matrices / 2.0**halvings
    term = small
    change = small
    for k in range(2, 10):
        term = term @ small / k
        change = change + term
    for _ in range(halvings):
        change = 2 * change + change @ change
    return np.eye(matrices.shape[-1]) + change


def _modal_histories(record: Record, omega: Array, ratios: Array) -> Array:
    """Exact for motion that is linear between samples, also in modes that Rayleigh overdamps."""
    # The state is displacement, velocity, ground acceleration and its rate.
    system = np.zeros((omega.size, 4, 4))
    system[:, [0, 1, 2], [1, 2, 3]] = 1, -1, 1
    system[:, 1, 0] = -(omega**2)
    system[:, 1, 1] = -2 * ratios * omega
    step = _exponential(system * record.dt)[:, :2].transpose(2, 1, 0)
    ground = record.acceleration[:, None, None]
    pushes = step[2] * ground[:-1] + step[3] * np.diff(ground, axis=0) / record.dt
    states = np.zeros((record.npts, 2, omega.size))
    for n, push in enumerate(pushes):
        states[n + 1] = step[0] * states[n, 0] + step[1] * states[n, 1] + push
    return states[:, 0]


class Linear:
    """A frame at its initial stiffness, assembled once for any number of analyses.

    With `p_delta`, the members marked for it are softened by their axial force under gravity.
    """

    def __init__(self, frame: Frame, *, p_delta: bool = False) -> None:
        self.frame = frame
        self._layout = layout = Layout(frame)
        self._equations = Equations(frame)
        both = layout.carries[:, :, None] & layout.carries[:, None, :]
        try:
            basic = np.linalg.inv(np.where(both, layout.flexibility, np.eye(3))) * both
        except np.linalg.LinAlgError:
            raise InputError("A ShearBeam has next to no shear stiffness. Check its law.") from None
        from_basic = layout.to_basic.transpose(0, 2, 1)
        local = from_basic @ basic @ layout.to_basic

        loads = np.array([getattr(member, "load", 0.0) for member in frame.members])
        held = -each(from_basic @ basic, layout.sag[None])
        held[..., 1::3] += (loads * layout.length / 2)[:, None]
        self._held = each(layout.to_local.transpose(0, 2, 1), held)[0]
        self._weights = np.array([(0.0, -node.weight, 0.0) for node in frame.nodes])
        np.subtract.at(self._weights.reshape(-1), layout.dofs, self._held)

        self._assemble(local, "The frame is a mechanism. Check its supports, pins and ties.")
        if p_delta:
            leans = [isinstance(m, FibreBeam) or m.p_delta for m in frame.members]
            string = self.static(gravity=1.0).axial / layout.length * leans
            local[:, 1::3, 1::3] += string[:, None, None] * [[1, -1], [-1, 1]]
            self._assemble(local, "The frame buckles under its own weight. Stiffen it.")

    def _assemble(self, local: Array, fault: str) -> None:
        """Keeps the Cholesky factor of the stiffness matrix."""
        layout = self._layout
        numbers = self._equations.numbers
        size = self._equations.size
        self._members = layout.to_local.transpose(0, 2, 1) @ local @ layout.to_local
        of_members = numbers.ravel()[layout.dofs]
        row, column = np.broadcast_arrays(of_members[:, :, None], of_members[:, None, :])
        springs = self.frame.springs
        of_springs = np.array([numbers[s.node, s.direction] for s in springs], dtype=np.intp)
        rows = np.append(row, of_springs)
        columns = np.append(column, of_springs)
        entries = np.append(self._members, [spring.law.stiffness for spring in springs])
        lower = (columns <= rows) & (rows < size)
        try:
            self._factor = Cholesky(size, rows[lower], columns[lower], entries[lower])
        except np.linalg.LinAlgError:
            raise InputError(fault) from None

    def _state(self, displacement: Array, gravity: float = 0.0) -> State:
        at_ends = displacement.reshape(len(displacement), -1)[:, self._layout.dofs]
        forces = each(self._members, at_ends) + gravity * self._held
        springs = [
            s.law.stiffness * displacement[:, s.node, s.direction] for s in self.frame.springs
        ]
        in_springs = np.reshape(springs, (len(springs), len(displacement))).T
        return self._layout.state(displacement, forces, in_springs, gravity)

    def static(
        self,
        floor_forces: ArrayLike | None = None,
        *,
        gravity: float = 0.0,
        nodal_loads: ArrayLike | None = None,
    ) -> State:
        """Under horizontal `floor_forces` (N), `gravity` times the frame's own loads, and
        `nodal_loads` of shape (nodes, 3)."""
        loads = gravity * self._weights
        if floor_forces is not None:
            loads += self._layout.floor_loads(floor_forces)
        if nodal_loads is not None:
            if np.shape(nodal_loads) != loads.shape:
                raise InputError(f"nodal_loads must have the shape {loads.shape}.")
            loads += np.asarray(nodal_loads, dtype=float)
        solution = self._factor.solve(self._equations.gather(loads))
        return self._state(self._equations.spread(solution[None]), gravity).map(lambda a: a[0])

    def _require_mass(self) -> None:
        if not self._equations.swaying_mass.any():
            raise InputError("The frame has no mass that can sway. Give its floors some.")

    def periods(self, count: int) -> Array:
        """The `count` longest periods (s), or as many as there are. Quicker than `modes`."""
        self._require_mass()
        return self._equations.longest_periods(self._factor.solve, count)

    @cached_property
    def modes(self) -> Modes:
        """Every mode of vibration, the longest first."""
        self._require_mass()
        mass = self._equations.mass
        swaying = self._equations.swaying_mass
        heavy = mass > 0
        root = np.sqrt(mass)
        # By flexibility, which drops the massless directions and favours the long periods.
        deflections = self._factor.solve(np.diag(root)[:, heavy])
        values, vectors = np.linalg.eigh(root[heavy, None] * deflections[heavy])
        keep = np.flatnonzero(values > 1e-12 * values[-1])[::-1]
        rows = (deflections @ vectors[:, keep] / values[keep]).T
        leaders = [level[0] for level in self.frame.levels[1:]]
        if leaders:
            rows *= np.where(self._equations.spread(rows)[:, leaders[-1], :1] < 0, -1, 1)
        shapes = self._equations.spread(rows)
        participation = rows @ swaying
        periods = 2 * np.pi * np.sqrt(values[keep])
        ratio = participation**2 / swaying.sum()
        return Modes(periods, shapes, shapes[:, leaders, 0], participation, ratio)

    @property
    def rayleigh(self) -> tuple[float, float]:
        """The factors on mass and on stiffness that give the frame's damping."""
        periods = self.periods(max(self.frame.damping_modes))
        last = min(periods.size, len(self.frame.floor_heights) or periods.size)
        of_modes = [float(periods[min(n, last) - 1]) for n in self.frame.damping_modes]
        a, b = (2 * np.pi / period for period in self.frame.damping_periods or of_modes)
        return 2 * self.frame.damping * a * b / (a + b), 2 * self.frame.damping / (a + b)

    def spectrum(
        self,
        acceleration: Callable[[Array], ArrayLike],
        *,
        count: int | None = None,
        combination: Literal["cqc", "srss"] = "cqc",
    ) -> State:
        """Peaks from the first `count` modes, without gravity. `acceleration` takes an array of
        periods and gives pseudo-accelerations (m/s²). Each quantity is combined on its own."""
        require_choice("combination", combination, ("cqc", "srss"))
        modes = self.modes
        periods = modes.periods[:count]
        peaks = np.asarray(acceleration(periods)) * (periods / 2 / np.pi) ** 2
        factors = modes.participation[:count] * peaks
        modal = self._state(modes.shapes[:count] * factors[:, None, None])
        correlation = np.eye(periods.size)
        if combination == "cqc" and self.frame.damping:
            correlation = cqc_correlation(periods, self.frame.damping)
        return modal.map(lambda a: np.sqrt(np.abs((a * np.tensordot(correlation, a, 1)).sum(0))))

    def history(
        self, record: Record, *, damping: Literal["rayleigh", "modal"] = "rayleigh"
    ) -> State:
        """The state at each sample of the record, without gravity or dashpots. "modal" gives
        every mode the frame's damping."""
        require_choice("damping", damping, ("rayleigh", "modal"))
        modes = self.modes
        on_mass, on_stiffness = self.rayleigh
        omega = 2 * np.pi / modes.periods
        ratios = (on_mass / omega + on_stiffness * omega) / 2
        if damping == "modal":
            ratios[:] = self.frame.damping
        weights = _modal_histories(record, omega, ratios) * modes.participation
        return self._state(np.tensordot(weights, modes.shapes, 1))
