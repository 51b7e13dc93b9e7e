"""The paper, number by number. data/published/bracing.toml has its tables."""

from collections.abc import Sequence

from seismolab.core.tables import internal
from seismolab.core.units import TONF, G
from seismolab.studies.bracing.analysis import (
    BUCKLES,
    COLUMN,
    DRIFTS,
    LAST_DRIFT,
    STUDY,
    YIELDS,
    Plan,
)
from seismolab.studies.bracing.freeman import FULLY_DAMPED_AT, demand_factor
from seismolab.studies.bracing.paper import published
from seismolab.studies.bracing.results import LIMIT, Case, Findings
from seismolab.studies.bracing.study import pipeline
from seismolab.studies.ledger import Ledger

_RECORDS = (
    "Friuli stands in for Naghan, and the sections are ours.",
    "Manjil stands in for Tabas, and the sections are ours.",
    "The paper's record, but our sections.",
)
_DAMPING = "From the run's peaks. The effective damping is our assumption."
_ROUNDED = "The paper multiplies by C rounded up from 0.14583."


def _formulas(rows: Ledger, plan: Plan) -> None:
    models = {pair.code.name: pair.code for pair in plan.pairs}
    low = models["X2"]
    site = plan.settings.site
    coefficient = low.base_shear / low.weight
    rows.printed("Weight of a floor (tonf)", "Text", "44.4", low.weight / 2 / TONF)
    rows.printed("Base shear coefficient C", "Text", "0.146", coefficient)
    for storeys, printed in ((2, "12.965"), (6, "38.894")):
        model = models[f"X{storeys}"]
        shear = round(model.base_shear / model.weight, 3) * model.weight / TONF
        rows.printed(f"Base shear, {storeys} storeys (tonf)", "Text", printed, shear, note=_ROUNDED)
    rows.near(
        "R_D for a period 50% longer, at 20% damping",
        "Text",
        2.5,
        demand_factor(site, 1.0, FULLY_DAMPED_AT, 0.2),
        note="Freeman's spectrum is not given. Ours is the code's, on its falling branch.",
    )

    def erratum(name: str, source: str, printed: float | str, meant: float | str, why: str) -> None:
        rows.claim(name, source, printed, meant, False, kind="erratum", note=why)

    erratum("C as printed", "Text", 1.146, coefficient, "Its own base shears need 0.146.")
    erratum("The middle drift (%)", "Table 4", 2.2, 2.0, "The text and table 5 have 2%.")
    why = "They sit one row low. The ledger reads them as the text does."
    erratum("Names of the six-storey frames", "Table 4", "one row low", "moved up", why)
    table = published()["frames"]["X2"]["capacity"]["pga"][0][0]
    why = "The text and table 4 disagree. We compare with the table."
    erratum("PGA at 1.5% drift, X2, Naghan (g)", "Text", 0.96, table, why)
    why = "A frame that yields gains damping, and only a gain can make R_D as large as 2.5."
    erratum("Damping in the illustration of R_D (%)", "Text", "20 to 5", "5 to 20", why)


class _Cells:
    """Compares one frame under one record."""

    def __init__(self, rows: Ledger, case: Case, column: int) -> None:
        self.rows = rows
        self.case = case
        self.column = column
        self.paper = published()["frames"][case.model.name][case.model.method]
        self.label = f"{case.model.name}, {case.model.method}, {published()['records'][column]}"

    def _pga(self, event: str) -> float | None:
        return (pga := self.case.pga(event)) and round(pga / G, 2)

    def near(
        self, name: str, source: str, printed: float, ours: float | None, more: str = ""
    ) -> None:
        sooner = f"Our frame ends sooner: {self.case.outcome}." if ours is None else ""
        note = " ".join(filter(None, (_RECORDS[self.column], sooner or more)))
        self.rows.near(f"{name}; {self.label}", source, printed, ours, note=note)

    def pga(self, event: str, source: str, printed: float) -> None:
        self.near(f"PGA, {event} (g)", source, printed, self._pga(event))

    def factor(self, event: str, source: str, printed: Sequence[float]) -> None:
        ours = self.case.behaviour_factor(event)
        self.near(f"R, {event}", source, printed[self.column], ours, _DAMPING)

    def code(self) -> None:
        paper = self.paper
        n = self.column
        drift = self.case.drift()
        source = "Table 1" if self.case.model.layout.storeys == 2 else "Table 2"
        if paper["buckles"] == "never":
            name = f"PGA, {BUCKLES} (g); {self.label}"
            ours = self._pga(BUCKLES)
            self.rows.claim(name, source, "never", ours or "never", not ours, note=_RECORDS[n])
        else:
            self.pga(BUCKLES, source, paper["buckles"][n])
        self.pga(LIMIT, source, paper["limit"][n])
        self.near("Drift, limit (%)", source, paper["drift"][n], drift and 100 * drift)
        self.factor(LIMIT, "Table 3", paper["r"])

    def capacity(self) -> None:
        self.pga(BUCKLES, "Table 4", self.paper["buckles"][self.column])
        for event, pgas, factors in zip(DRIFTS, self.paper["pga"], self.paper["r"], strict=True):
            self.pga(event, "Table 4", pgas[self.column])
            self.factor(event, "Table 5", factors)
        if (self.case.model.name, self.column) == ("X2", 0):
            self.pga(YIELDS, "Text", 0.48)


def _counts(rows: Ledger, found: Findings) -> None:
    """Of the 24 cases of each design. The table of claims judges the conclusions themselves."""
    code, capacity = found.designed_by("code"), found.designed_by("capacity")
    buckled = [case for case in code if case.limit == COLUMN]

    def count(name: str, source: str, printed: int, ours: int) -> None:
        note = "Of 24 cases. Two of the three records are stand-ins."
        rows.claim(name, source, printed, ours, ours == printed, note=note)

    source = "Tables 1 and 2"
    count("Code designs in which a column buckles", source, 21, len(buckled))
    first = sum(case.column_first for case in code)
    count("Code designs in which it buckles before a brace yields", source, 21, first)
    early = sum(case.fails_by_design_level for case in buckled)
    count("Code designs in which it buckles below 0.35 g", source, 21, early)
    reaching = sum(case.limit == LAST_DRIFT for case in capacity)
    count("Capacity designs that reach 3% drift", "Table 4", 24, reaching)


def rows() -> Ledger:
    ledger = Ledger(STUDY)
    found = internal(pipeline.run())
    _counts(ledger, found)
    cells = Ledger(STUDY)
    records = list(found.plan.suite)
    for case in found.cases:
        compare = _Cells(cells, case, records.index(case.record))
        if case.model.method == "code":
            compare.code()
        else:
            compare.capacity()
    for pair in found.plan.pairs:
        cells.near(
            f"Extra steel, {pair.code.name} (%)",
            "Table 6",
            published()["frames"][pair.code.name]["extra_steel"],
            100 * pair.extra_steel,
            note="Of one braced frame's steel, rounded up to rolled sections. "
            "The paper does not say what its total takes in.",
        )
    ledger += sorted(cells, key=lambda row: row.source)
    _formulas(ledger, found.plan)
    return ledger
