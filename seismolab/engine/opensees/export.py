"""A frame and one analysis as a stand-alone OpenSeesPy script."""

import inspect
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from seismolab.core.errors import InputError
from seismolab.engine.opensees import commands
from seismolab.engine.opensees.commands import Command, Model
from seismolab.engine.opensees.stepping import retry
from seismolab.engine.plans import GRAVITY_STEPS, PushPlan, ShakePlan
from seismolab.engine.recorder import COLLAPSE_SWAY
from seismolab.engine.response import Limit
from seismolab.motions.record import Record
from seismolab.structures.frame import Beam, Frame, ShearBeam
from seismolab.structures.laws import CrackingHinge, Law

_OPENING = '''\
"""A plane frame in OpenSeesPy, written by seismolab. Units: N, m, kg, s.

It needs only `pip install openseespy`. For teaching, not for design.
"""

import ctypes
import importlib.util
import math
import sys
from pathlib import Path
from typing import Any, Callable

# OpenSeesPy 3.7 for Linux finds the libraries that it carries only if they are loaded first.
if linux := importlib.util.find_spec("openseespylinux"):
    for name in ("libquadmath.so*", "libgfortran.so*", "libblas.so*"):
        for library in Path(linux.origin).parent.glob("lib/" + name):
            ctypes.CDLL(str(library))

import openseespy.opensees as ops
'''

_COLLAPSE = """\
# A storey, the nodes below and above it, and the sway (m) between them that ends the run.
MOST_SWAYS = {sways}
# An element, its cosine and sine, and the compression (N) that ends the run.
MOST_COMPRESSIONS = {compressions}
# An element, a response, and the places in it of a hinge's rotation and moment (or a wall's shear
# strain and force). Then that law's first stiffness, and the range of its inelastic deformation.
MOST_ROTATIONS = {rotations}


def collapse():
    for storey, below, above, most in MOST_SWAYS:
        if abs(ops.nodeDisp(above, 1) - ops.nodeDisp(below, 1)) >= most:
            return f"storey {{storey}} swayed by {{most:g}} m"
    for element, cosine, sine, most in MOST_COMPRESSIONS:
        across, up = ops.eleForce(element)[:2]
        if across * cosine + up * sine >= most:
            return f"element {{element}} reached its strength in compression"
    for element, response, places, stiffness, least, most, name in MOST_ROTATIONS:
        rotation, moment = (ops.eleResponse(element, *response)[n] for n in places)
        if not least < rotation - moment / stiffness < most:
            return f"element {{element}} reached the limit {{name!r}}"
    return None"""

_SHAKE = """\
def take(step):
    return ops.analyze(1, step)


roof, peak = {roof}, 0.0
at_rest = ops.nodeDisp(roof, 1)
for _ in range({count}):
    if take({step}) != 0 and not retry(ops, take, {step}, {tolerance}):
        raise SystemExit(f"No convergence at {{ops.getTime():.3f}} s.")
    if cause := collapse():
        raise SystemExit(f"The frame collapsed at {{ops.getTime():.3f}} s: {{cause}}.")
    peak = max(peak, abs(ops.nodeDisp(roof, 1) - at_rest))
print(f"Peak roof displacement (m): {{peak:.6g}}")
"""

_PUSH = """\
def take(step):
    ops.integrator("DisplacementControl", {node}, {dof}, step)
    return ops.analyze(1)


def end_with(cause):
    print(f"The curve ends with collapse: {{cause}}.", file=sys.stderr)
    raise SystemExit


print("displacement,load")
one_way = {one_way}
at_rest, start = ops.nodeDisp({node}, {dof}), 0.0
for target in {targets}:
    count = math.ceil(abs(target - start) / {step!r} - 1e-6)
    for _ in range(count):
        step = (target - start) / count
        if take(step) != 0 and not retry(ops, take, step, {tolerance}):
            raise SystemExit("No convergence beyond this point.")
        if one_way and ops.getLoadFactor(2) * target <= 0:
            end_with("the frame has no resistance left")
        print(f"{{ops.nodeDisp({node}, {dof}) - at_rest:.6g}},{{ops.getLoadFactor(2):.6g}}")
        if cause := collapse():
            end_with(cause)
    start = target
"""


def _text(value: Any) -> str:
    if isinstance(value, str):
        return f'"{value}"'
    return repr(float(f"{value:.10g}")) if isinstance(value, float) else str(value)


def _lines(listed: Iterable[Command], frame: Frame) -> Iterator[str]:
    previous = ""
    for name, *arguments in listed:
        if name == "#" and previous != "#":
            yield ""
        previous = name
        if name == "#":
            yield f"# {arguments[0]}"
            continue
        if arguments and isinstance(arguments[-1], np.ndarray):
            yield f"ground = [{', '.join(f'{value:.7g}' for value in arguments.pop())}]"
            yield f"ops.{name}({', '.join(map(_text, arguments))}, *map(float, ground))"
            continue
        line = f"ops.{name}({', '.join(map(_text, arguments))})"
        if name == "element" and arguments[1] <= len(frame.members):
            label = "".join(c for c in frame.members[arguments[1] - 1].name if c.isprintable())
            line += label and f"  # {ascii(label)[1:-1]}"
        yield line


def _rotations(frame: Frame, item: int, capacity: float, name: str) -> Iterator[tuple[Any, ...]]:
    """A member's rows of MOST_ROTATIONS."""
    member = frame.members[item]
    if isinstance(member, ShearBeam):
        most = round(capacity, 7)
        response = "section", 1, "forceAndDeformation"
        yield item + 1, response, (2, 5), round(member.law.stiffness), -most, most, name
        return
    if not isinstance(member, Beam):
        raise InputError(f"A script can stop at {name!r} only in a Beam or a ShearBeam.")
    for end, law in enumerate(member.ends):
        if isinstance(law, Law):
            sagging, hogging = law.inelastic_at(1) if isinstance(law, CrackingHinge) else (0, 0)
            least = round(-hogging - capacity, 7)
            most = round(sagging + capacity, 7)
            where = item + 1, ("hingeDefoAndForce",), (2 * end, 2 * end + 1)
            yield *where, round(law.stiffness), float(least), float(most), name


def _collapse(frame: Frame, limits: Sequence[Limit]) -> str:
    """The function that tells whether the frame has toppled, or reached a limit that stops it."""
    heights = frame.storey_heights
    most_sways = [COLLAPSE_SWAY * max(heights, default=0)] * len(heights)
    compressions = []
    rotations: list[tuple[Any, ...]] = []
    for limit in (limit for limit in limits if limit.stop):
        given = {f.name for f in fields(limit) if getattr(limit, f.name) is not None}
        demands = given - {"name", "items", "stop", "together"}
        if limit.together or demands not in ({"drift"}, {"compression"}, {"hinge_rotation"}):
            raise InputError(
                f"A script cannot stop at {limit.name!r}. Give limits of drift, of compression "
                "or of hinge rotation."
            )
        count = len(heights) if "drift" in demands else len(frame.members)
        items = range(count) if limit.items is None else limit.items
        capacities = np.broadcast_to(getattr(limit, *demands), len(items)).tolist()
        for item, capacity in zip(items, capacities, strict=True):
            if "drift" in demands:
                most_sways[item] = min(most_sways[item], capacity * heights[item])
            elif "hinge_rotation" in demands:
                rotations += _rotations(frame, int(item), capacity, limit.name)
            else:
                start, end = np.array(frame.end_points(item))
                cosine, sine = ((end - start) / frame.length(item)).round(6).tolist()
                compressions.append((int(item) + 1, cosine, sine, round(capacity)))
    nodes = [int(level[0]) + 1 for level in frame.levels]
    sways = [
        (n + 1, nodes[n], nodes[n + 1], round(float(most), 6)) for n, most in enumerate(most_sways)
    ]
    return _COLLAPSE.format(sways=sways, compressions=compressions, rotations=rotations)


def script(
    frame: Frame,
    *,
    record: Record | None = None,
    targets: ArrayLike | None = None,
    step: float | None = None,
    pattern: ArrayLike | None = None,
    control: tuple[int, int] | None = None,
    steps: int = 200,
    limits: Sequence[Limit] = (),
) -> str:
    """Python source that repeats `shake` (give `record`) or `push` (give `targets`), from the
    very commands that they give to OpenSees.

    It ends at collapse, and says so: if the frame topples, if a push to one target meets no more
    resistance, or at those `limits` of drift, compression or hinge rotation that stop a run.
    """
    if record is not None and targets is None:
        shaking = ShakePlan(frame, record, step)
        analysis = commands.shaking(frame, shaking)
        loop = _SHAKE.format(
            roof=frame.levels[-1][0] + 1 if frame.levels else len(frame.nodes),
            tolerance=commands.tolerance(frame, shaking),
            **vars(shaking),
        )
    elif targets is not None and record is None:
        pushing = PushPlan(frame, targets, pattern, control, steps)
        pushing.shorten_for_fibres(frame)
        analysis = commands.pushing(pushing)
        loop = _PUSH.format(
            node=pushing.node + 1,
            dof=pushing.direction + 1,
            targets=pushing.targets,
            one_way=len(pushing.targets) == 1,
            step=pushing.step,
            tolerance=commands.STATIC_TOLERANCE,
        )
    else:
        raise InputError("Give a record to shake the frame with, or targets to push it to.")
    lines = [
        _OPENING,
        *_lines([*Model(frame).commands, *commands.gravity(frame)], frame),
        f"if ops.analyze({GRAVITY_STEPS}) != 0:",
        '    raise SystemExit("The frame cannot carry its weight.")',
        *_lines(analysis, frame),
    ]
    functions = inspect.getsource(retry).strip(), _collapse(frame, limits)
    return "\n\n\n".join(["\n".join(lines), *functions, loop])
