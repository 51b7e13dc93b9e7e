"""The study's tables, its assumptions and its report."""

from collections.abc import Sequence

from seismolab.codes import braced_frames, standard2800
from seismolab.core.tables import Column, Table, stacked, summary_of, table_of
from seismolab.core.units import ACCELERATION, FORCE, PERCENT, TIME, G, Quantity, UnitSystem
from seismolab.studies.bracing.analysis import BUCKLES, COLUMN, DRIFTS, EVENTS, HINGES, YIELDS
from seismolab.studies.bracing.checks import joint
from seismolab.studies.bracing.claims import claims
from seismolab.studies.bracing.design import METHODS, Model, Pair
from seismolab.studies.bracing.extra_steel import extra_steel
from seismolab.studies.bracing.paper import CITATION, published
from seismolab.studies.bracing.results import LIMIT, Case, Findings, counted
from seismolab.studies.bracing.settings import Settings
from seismolab.studies.bracing.statics import mechanism_ratio
from seismolab.studies.report import Report, Section

MASS = Quantity({"kg": 1.0, "t": 1e3}, "t", "t")
STEEL = (
    "“Extra” is for the frames that are shaken. “Unrounded” lets a column have any size between "
    "two rolled sections. “Literal” leaves out two rules of our own: equal columns in a Z, and the "
    "unbalanced force of a Λ."
)
DUCTILITY = (
    "A storey's ductility is its peak drift over the drift at which the code's floor forces, "
    "scaled up, would buckle its braces."
)
_BRACES = {
    "strut": "A brace is a bowed strut with a plastic hinge, which loses most of its load after it "
    "buckles. The test bench compares it with laboratory tests.",
    "elastic-buckling": "A brace keeps its whole buckling load however far it shortens. Real "
    "braces do not; we infer from the paper's results that its braces did. The damping "
    "force in such a brace, which equation 6 does not count, can buckle a top-storey column.",
}
MECHANISM = (
    "The brace mechanism's force is what a column must carry when the braces of every storey are "
    "at their strength: either about to buckle, or with one yielding and the other buckled. It "
    "comes from vertical equilibrium, with no earthquake. Where it is below the column's buckling "
    "load, the braces protect the column. Where it is well above, the column usually buckles first."
)
NOT_REACHED = "A dash is an event that does not happen up to the frame's limit."


def _steel(overstrength: float) -> str:
    if overstrength == 1:
        return "Every member has the nominal yield stress. Real steel is usually stronger."
    return (
        f"The braces yield at {overstrength:g} times the nominal stress that they were designed "
        "with. Columns and beams have the nominal stress."
    )


def assumptions(settings: Settings) -> list[str]:
    doubts = ", ".join((braced_frames.UNCONFIRMED, *standard2800.unconfirmed(settings.site)))
    return [
        "The study keeps edition 2 of Standard 2800 (1999), because that is the edition that the "
        "paper tests. It is not present practice.",
        "We do not have the paper's sections, so ours are sized by program, in ST37 steel.",
        "The middle of three bays is braced. Beams are pinned, columns continuous, bases "
        f"{'fixed' if settings.fixed_bases else 'pinned'} and floors rigid, so no beam buckles. "
        "The braces of an X buckle over half their length.",
        "A column buckles when its axial force reaches P_sc = 1.7·F_a·A about its weak axis; "
        "bending is not counted. Braces do not fracture, and connections do not fail.",
        _BRACES[settings.brace_model],
        _steel(settings.brace_overstrength),
        "Once braces buckle, drift can jump from one PGA to the next, and fall again. So the PGA "
        "of a drift or of the limit is sensitive to small changes of the model.",
        "The ground moves only sideways, and the floors "
        f"{'have' if settings.vertical_mass else 'have almost no'} vertical inertia.",
        "Columns and beams have FEMA 356's hinges, with no loss of strength. Their rotation "
        "capacity is its limit for collapse prevention, where the paper used Kato's formula.",
        f"Not confirmed against the code's text: {doubts}, and the drift limit.",
    ]


def _key(event: str) -> str:
    return event.replace("% ", "_percent_").replace(" ", "_").replace(".", "_")


def _named(cases: Sequence[Case]) -> list[Column]:
    return [
        Column("frame", "Frame", [one.model.name for one in cases]),
        Column("design", "Design", [one.model.method for one in cases]),
        Column("record", "Record", [one.record.name for one in cases]),
    ]


class _Rungs(Column):
    """PGAs, which are known to 0.01 g."""

    def texts(self, units: UnitSystem) -> list[str]:
        return ["–" if pga is None else f"{pga:.2f}" for pga in self.converted(units)]


def _pga(cases: Sequence[Case], event: str) -> Column:
    values = [one.pga(event) for one in cases]
    return _Rungs(_key(event), event.capitalize(), values, ACCELERATION)


def events(cases: Sequence[Case], *, named: bool = True) -> Table:
    return Table(
        *(_named(cases) if named else _named(cases)[1:2]),
        *(_pga(cases, event) for event in (BUCKLES, YIELDS, HINGES, *DRIFTS, LIMIT)),
        Column("cause", "At the limit", [one.outcome for one in cases]),
        Column("drift", "Drift there", [one.drift() for one in cases], PERCENT, figures=2),
        Column("r", "R there", [one.behaviour_factor() for one in cases], figures=2),
        Column("over_design", "Limit over design", [one.over_design for one in cases], figures=2),
    )


def storeys(cases: Sequence[Case], event: str = LIMIT) -> Table:
    """Each storey's peaks in the first run in which the event happens."""
    rows = []
    for one in cases:
        ductility = one.storey_ductility(event)
        shear = one.storey_shear(event)
        if ductility is None or shear is None:
            continue
        for storey in range(shear.size):
            rows.append((one, storey + 1, float(ductility[storey]), float(shear[storey])))
    return Table(
        *_named([row[0] for row in rows]),
        Column("storey", "Storey", [row[1] for row in rows]),
        Column("ductility", "Ductility", [row[2] for row in rows], figures=2),
        Column("shear", "Shear", [row[3] for row in rows], FORCE),
    )


def factors(cases: Sequence[Case]) -> Table:
    """Freeman's R at each drift short of the limit, and at the limit. The working is for the
    reading that the settings choose, and the last two columns give both readings."""
    listed = []
    for one in cases:
        for event in EVENTS:
            if event not in DRIFTS and event != one.limit:
                continue
            if freeman := one.freeman(event):
                listed.append((one, event, freeman))
    each = [freeman for _, _, freeman in listed]
    peaks = [one.behaviour_factor(event, at_instant=False) for one, event, _ in listed]
    instants = [one.behaviour_factor(event, at_instant=True) for one, event, _ in listed]
    return Table(
        *_named([one for one, _, _ in listed]),
        Column("event", "At", [event for _, event, _ in listed]),
        Column("coefficient", "C_B", [f.coefficient for f in each]),
        Column("secant_period", "Secant period", [f.secant_period for f in each], TIME, 2),
        Column("damping", "Damping", [f.damping for f in each], PERCENT, 2),
        Column("r_c", "R_C", [f.capacity_factor for f in each]),
        Column("r_d", "R_D", [f.demand_factor for f in each]),
        Column("r", "R", [f.factor for f in each]),
        Column("r_peaks", "R from peaks", peaks),
        Column("r_instant", "R at the instant", instants),
    )


def verdicts(found: Findings) -> Table:
    listed = claims.listed
    outcomes = [claim.judge(found) for claim in listed]
    cases = f"{len(found.plan.frames)} frames × {len(found.records)} records"
    return Table(
        Column("conclusion", "The paper concludes", [claim.text for claim in listed]),
        Column("verdict", "With our frames", [outcome.word for outcome in outcomes]),
        Column("cases", "Cases", [cases] * len(listed)),
        Column("quantity", "Quantity", [claim.quantity for claim in listed]),
        Column("asserted", "The paper asserts", [claim.assertion for claim in listed]),
        Column("detail", "Ours", [outcome.evidence for outcome in outcomes]),
    )


def mechanisms(found: Findings) -> Table:
    """What statics says of each design, beside what the records did to it."""
    rows = []
    for method in METHODS:
        buckled = found.by_frame_and_record(method, lambda case: case.limit == COLUMN)
        first = found.by_frame_and_record(method, lambda case: case.column_first)
        for n, pair in enumerate(found.plan.pairs):
            model = getattr(pair, method)
            ratio = mechanism_ratio(model.layout)
            rows.append((model.name, method, ratio, counted(buckled[n]), counted(first[n])))
    names, methods, ratios, buckles, buckles_first = zip(*rows, strict=True)
    return Table(
        Column("frame", "Frame", names),
        Column("design", "Design", methods),
        Column("ratio", "Mechanism's force over P_sc", ratios),
        Column("buckles", "A column buckles", buckles),
        Column("buckles_first", "Before any brace yields", buckles_first),
    )


def steel(pairs: Sequence[Pair]) -> Table:
    names = [pair.code.name for pair in pairs]
    printed = published()["frames"]
    paper = [printed[name]["extra_steel"] / 100 if name in printed else None for name in names]

    def shares(key: str, label: str, **how: bool) -> Column:
        values = [extra_steel(pair.code.layout, **how) for pair in pairs]
        return Column(key, label, values, PERCENT, 2)

    return Table(
        Column("frame", "Frame", names),
        Column("code", "Code design", [pair.code.steel_mass for pair in pairs], MASS),
        Column("capacity", "Capacity design", [pair.capacity.steel_mass for pair in pairs], MASS),
        Column("extra", "Extra", [pair.extra_steel for pair in pairs], PERCENT, 2),
        Column("published", "Extra in the paper", paper, PERCENT, 2),
        shares("unrounded", "Unrounded", rounded=False, literal=False),
        shares("literal", "Literal", rounded=True, literal=True),
        shares("literal_unrounded", "Literal, unrounded", rounded=False, literal=True),
    )


def members(models: Sequence[Model]) -> Table:
    """The tables of these designs, one under another."""
    tables = [table_of(model) for model in models]
    owners = []
    for model, table in zip(models, tables, strict=True):
        owners += [model] * len(table.columns[0].values)
    return Table(
        Column("frame", "Frame", [model.name for model in owners]),
        Column("design", "Design", [model.method for model in owners]),
        *stacked(tables).columns,
    )


def rule(code: Model, capacity: Model) -> Table:
    """Equation 6 from the roof down, beside what each design's column can carry."""
    layout = capacity.layout
    storeys = range(layout.storeys - 1, -1, -1)
    joints = [joint(layout, storey) for storey in storeys]

    def column(model: Model) -> list[Column]:
        shapes = [model.layout.columns[s] for s in storeys]
        key = model.method
        return [
            Column(f"{key}_section", f"{key.capitalize()} column", [s.name for s in shapes]),
            Column(f"{key}_strength", "Its P_sc", list(map(layout.column_strength, shapes)), FORCE),
        ]

    bracing = [(j.pushing + j.pulling) * j.sine + j.unbalanced for j in joints]
    return Table(
        Column("storey", "Storey", [storey + 1 for storey in storeys]),
        Column("above", "Column above", [j.above for j in joints], FORCE),
        Column("beams", "Beams", [j.beams for j in joints], FORCE),
        Column("braces", "Braces", bracing, FORCE),
        Column("demand", "Sum", [j.demand for j in joints], FORCE),
        *column(capacity),
        *column(code),
    )


def report(found: Findings) -> Report:
    plan = found.plan
    cases = found.cases
    models = [model for pair in plan.pairs for model in pair]
    damping = PERCENT.show(plan.settings.effective_damping, figures=2)
    sections = [
        Section("conclusions", "The paper's conclusions", "", verdicts(found)),
        Section("mechanism", "Why columns buckle", MECHANISM, mechanisms(found)),
        Section(
            "code-design",
            "Code design: the PGA of each event (tables 1 to 3)",
            NOT_REACHED,
            events(found.designed_by("code")),
        ),
        Section(
            "capacity-design",
            "Capacity design: the PGA of each event (table 4)",
            NOT_REACHED,
            events(found.designed_by("capacity")),
        ),
        Section(
            "behaviour-factors",
            "Freeman's R (tables 3 and 5)",
            f"On the code's spectrum, with an assumed effective damping of up to {damping}.",
            factors(cases),
        ),
        Section("storeys", "Each storey at the limit", DUCTILITY, storeys(cases)),
        Section("steel", "Extra steel (table 6)", STEEL, steel(plan.pairs)),
        Section("members", "Sections and governing checks", "", members(models)),
        Section("records", "Records", summary_of(plan.suite), table_of(plan.suite)),
        Section("assumptions", "Assumptions", " ".join(assumptions(plan.settings))),
    ]
    limits = [
        {
            "frame": one.model.name,
            "design": one.model.method,
            "record": one.record.name,
            "limit": one.limit,
            "pga_g": (pga := one.pga()) and round(pga / G, 2),
            "r": one.behaviour_factor(),
        }
        for one in cases
    ]
    facts = {"frames": len(models), "records": len(plan.suite), "limits": limits}
    title = "Capacity design of concentrically braced steel frames"
    return Report(title, summary_of(found), CITATION, sections, facts)
