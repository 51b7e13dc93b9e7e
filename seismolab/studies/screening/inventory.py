"""Screening a whole inventory: a ranked table and a report."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from seismolab.core.errors import InputError
from seismolab.core.sheets import write_workbook
from seismolab.core.tables import SHOWN_ROWS, Column, Result, Table
from seismolab.core.text import FilePath, read_bytes, write_file
from seismolab.core.units import TIME
from seismolab.motions.suites import Records, Suite, study_suite
from seismolab.studies.report import Report, Section
from seismolab.studies.screening import inventory_file, tables
from seismolab.studies.screening.building import Assumptions, Building
from seismolab.studies.screening.inventory_file import Inventory, Problem
from seismolab.studies.screening.inventory_verdicts import Verdict, judge
from seismolab.studies.screening.verdict import Screening, screen
from seismolab.studies.screening.zones import GROUPS, VERDICTS

_AT_ONCE = 1000
_RANKING = (
    "The least safe group comes first. Within a group, buildings are in order of the ductility "
    "that the severe level asks of them, over their limit."
)


@dataclass(frozen=True, eq=False, repr=False)
class InventoryScreening(Result):
    """`ranked` holds a verdict for each building, the least safe first.

    `problems` are the rows that could not be used, and `notes` what was assumed in reading.
    """

    name: str
    ranked: tuple[Verdict, ...]
    problems: tuple[Problem, ...]
    notes: tuple[str, ...]
    records: Suite

    @property
    def counts(self) -> dict[str, int]:
        """How many buildings are in each group."""
        found = Counter(one.group for one in self.ranked)
        return {group: found[group] for group in GROUPS}

    def save(self, folder: FilePath) -> list[Path]:
        """Write a printable report and the tables as CSV, and return their paths."""
        return self._report().write(folder)

    def _detail(self, index: int) -> Screening:
        return screen(self.ranked[index].building, self.records)

    def _summary(self) -> str:
        by_verdict: Counter[str] = Counter()
        for group, count in reversed(self.counts.items()):
            by_verdict[VERDICTS[group].replace("needs", "for")] += count
        total, bad = len(self.ranked), len(self.problems)
        parts = ", ".join(f"{count} {verdict}" for verdict, count in by_verdict.items())
        left = f" {bad} row{'s' * (bad > 1)} could not be used." if bad else ""
        return f"{self.name}: {total} building{'s' * (total > 1)}; {parts}.{left}"

    def _table(self) -> Table:
        def column(key: str, label: str, figures: int = 3) -> Column:
            return Column(key, label, [getattr(one, key) for one in self.ranked], figures=figures)

        buildings = [one.building for one in self.ranked]
        return Table(
            Column("rank", "Rank", range(1, len(buildings) + 1)),
            Column("name", "Building", [building.name for building in buildings]),
            column("group", "Group"),
            Column("verdict", "Verdict", [VERDICTS[one.group] for one in self.ranked]),
            column("zone", "Zone"),
            column("failure_type", "Failure type"),
            column("c_by", "C_by", 2),
            column("c_sc", "C_sc", 2),
            column("ductility_over_limit", "μ / limit"),
            column("weak_storey", "Weak storey"),
            Column("storeys", "Storeys", [len(building.storeys) for building in buildings]),
            Column("period", "Period", [building._period for building in buildings], TIME, 2),
            column("row", "Row"),
        )

    def _problem_table(self) -> Table:
        labels = {"row": "Row", "building": "Building", "message": "Problem"}
        return Table(
            *(
                Column(k, label, [getattr(p, k) for p in self.problems])
                for k, label in labels.items()
            )
        )

    def _workbook(self) -> bytes:
        def rows(table: Table) -> list[Sequence[object]]:
            cells = zip(*(column.converted("si") for column in table.columns), strict=True)
            return [[column.heading("si") for column in table.columns], *cells]

        return write_workbook(
            {"Ranking": rows(self._table()), "Rows not used": rows(self._problem_table())}
        )

    def _caveats(self) -> list[str]:
        buildings = [one.building for one in self.ranked]
        counted = {
            "Buildings with no period, for which 0.08 s a storey is assumed": sum(
                building.period is None for building in buildings
            ),
            "Buildings of over six storeys, in which higher modes matter more than the method "
            "allows for": sum(len(building.storeys) > 6 for building in buildings),
        }
        # The method's own caveats are those of a building that has none of its own.
        plain = buildings[0].model_copy(update={"period": 1.0, "storeys": ()})
        method = tables.caveats(replace(self._detail(0), building=plain))
        return [*self.notes, *(f"{what}: {n}." for what, n in counted.items() if n), *method]

    def _report(self) -> Report:
        ranking = self._table()
        names = [column.key for column in ranking.columns]
        rows = zip(*(column.values for column in ranking.columns), strict=True)
        facts = {
            "buildings": [dict(zip(names, row, strict=True)) for row in rows],
            "groups": self.counts,
            "problems": [vars(problem) for problem in self.problems],
            "notes": self.notes,
        }
        left = "Their buildings were not screened." if self.problems else "None."
        sections = [
            Section("ranking", "Ranking", _RANKING, ranking),
            Section(
                "problems",
                "Rows that could not be used",
                left,
                self._problem_table(),
            ),
            Section("assumptions", "Assumptions", " ".join(self._caveats())),
        ]
        title = f"Screening of {self.name}"
        return Report(title, self._summary(), tables.CITATION, sections, facts)

    def _repr_html_(self) -> str:
        problems = self._problem_table().html(most=SHOWN_ROWS) if self.problems else ""
        return super()._repr_html_() + problems


def _listed(buildings: Iterable[Building]) -> Inventory:
    listed = tuple(buildings) if isinstance(buildings, Iterable) else ()
    if not listed or not all(isinstance(building, Building) for building in listed):
        raise InputError(
            "inventory must be the path of a CSV or Excel file, or a list of Building."
        )
    return Inventory("Your buildings", listed, tuple(range(1, len(listed) + 1)))


def screen_inventory(
    inventory: FilePath | Inventory | Iterable[Building],
    records: Records | None = None,
    *,
    assumptions: Assumptions | dict[str, object] | None = None,
    encoding: str | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> InventoryScreening:
    """Screen every building of a CSV or Excel file, or of a list, as `screen` would.

    `assumptions` replace each building's own. `encoding` names the code page of a CSV file that
    is not Unicode. `progress` is called with the buildings done and their total.
    """
    if isinstance(inventory, str | PathLike):
        data = read_bytes(inventory, inventory_file.MAX_INVENTORY_BYTES)
        inventory = inventory_file.read_inventory(data, Path(inventory).name, encoding=encoding)
    elif not isinstance(inventory, Inventory):
        inventory = _listed(inventory)
    buildings = inventory.buildings
    if assumptions is not None:
        chosen = {"assumptions": Assumptions(**dict(assumptions))}
        buildings = tuple(building.model_copy(update=chosen) for building in buildings)
    named = {building.assumptions.records for building in buildings}
    if records is None and len(named) > 1:
        raise InputError("The buildings name different records. Give one suite for them all.")
    suite = study_suite(records, named.pop())

    verdicts: list[Verdict] = []
    for first in range(0, len(buildings), _AT_ONCE):
        part = slice(first, first + _AT_ONCE)
        verdicts += judge(buildings[part], inventory.rows[part], suite)
        if progress:
            progress(len(verdicts), len(buildings))
    verdicts.sort(key=lambda one: (-GROUPS.index(one.group), -round(one.ductility_over_limit, 9)))
    return InventoryScreening(
        inventory.name, tuple(verdicts), inventory.problems, inventory.notes, suite
    )


def write_inventory_template(path: FilePath) -> None:
    """Write an example inventory to fill in, as .csv or .xlsx. No file is overwritten."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise InputError(f"{Path(path).name}: end the template's name in .csv or .xlsx.")
    if Path(path).exists():
        raise InputError(f"{path} exists already. Choose another name for the template.")
    write_file(path, inventory_file.template(workbook=suffix == ".xlsx"))
