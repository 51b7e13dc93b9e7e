"""Screening a whole inventory: a ranked table and a report."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from seismolab.core.errors import InputError
from seismolab.core.tables import SHOWN_ROWS, Column, DataTable, Result, Table, summary_of, table_of
from seismolab.core.text import FilePath, read_bytes, write_file
from seismolab.core.units import TIME
from seismolab.core.workbooks import write_workbook
from seismolab.jobs import tasks
from seismolab.jobs.tasks import Steps
from seismolab.motions.scaling import scaling_warnings
from seismolab.motions.suites import Records, Suite, study_suite
from seismolab.studies.report import Report, Section
from seismolab.studies.screening import inventory_file, tables
from seismolab.studies.screening.demand import scale_factors
from seismolab.studies.screening.inventory_file import Inventory, Problem
from seismolab.studies.screening.inventory_verdicts import Verdict, judge
from seismolab.studies.screening.paper import CITATION
from seismolab.studies.screening.settings import Assumptions, Building, period_of
from seismolab.studies.screening.zones import GROUPS, VERDICTS

_AT_ONCE = 1000
_RANKING = (
    "The least safe group comes first. Within a group, buildings are in order of the ductility "
    "demand at the severe level, divided by their limit."
)


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


@dataclass(frozen=True, eq=False, repr=False)
class InventoryScreening(Result):
    """The verdicts of many buildings. `to_frame()` has a row for each, the least safe first.

    `name` is the inventory's, and `ranked` holds the verdicts in that order. `problems` are the
    rows that could not be used, `notes` what was assumed in reading, and `records` the suite used.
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

    def tables(self) -> dict[str, DataTable]:
        """Each table that `save` writes, by the name of its CSV file, in SI units."""
        return {name: DataTable(table) for name, table in report(self).tables.items()}

    def save(self, folder: FilePath) -> list[Path]:
        """Write a printable report and the tables as CSV, and return their paths."""
        return report(self).write(folder)

    def _summary(self) -> str:
        by_verdict: Counter[str] = Counter()
        for group, count in reversed(self.counts.items()):
            by_verdict[VERDICTS[group].replace("needs", "for")] += count
        parts = ", ".join(f"{count} {verdict}" for verdict, count in by_verdict.items())
        summary = f"{self.name}: {_counted(len(self.ranked), 'building')}; {parts}."
        if self.problems:
            summary += f" {_counted(len(self.problems), 'row')} could not be used."
        return summary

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
            Column("period", "Period", [period_of(building) for building in buildings], TIME, 2),
            column("row", "Row"),
        )

    def _repr_html_(self) -> str:
        problems = problem_table(self).html(most=SHOWN_ROWS) if self.problems else ""
        return super()._repr_html_() + problems


def problem_table(result: InventoryScreening) -> Table:
    """The rows that could not be used."""
    labels = {"row": "Row", "building": "Building", "message": "Problem"}
    return Table(
        *(Column(k, label, [getattr(p, k) for p in result.problems]) for k, label in labels.items())
    )


def workbook(result: InventoryScreening) -> bytes:
    """The ranking and the rows not used, as an Excel file."""

    def rows(table: Table) -> list[Sequence[object]]:
        cells = zip(*(column.converted("si") for column in table.columns), strict=True)
        return [[column.heading("si") for column in table.columns], *cells]

    return write_workbook(
        {"Ranking": rows(table_of(result)), "Rows not used": rows(problem_table(result))}
    )


def _assumed(result: InventoryScreening) -> list[str]:
    buildings = [one.building for one in result.ranked]
    counted = {
        "Buildings with no period, for which 0.08 s a storey is assumed": sum(
            building.period is None for building in buildings
        ),
        "Buildings of over six storeys, in which higher modes matter more than the method "
        "allows for": sum(len(building.storeys) > 6 for building in buildings),
    }
    sentences = [*result.notes, *(f"{what}: {n}." for what, n in counted.items() if n)]
    sentences += tables.assumed_by_the_method(buildings[0].assumptions)
    if result.records.note:
        sentences.append(result.records.note)
    return sentences


def report(result: InventoryScreening) -> Report:
    ranking = table_of(result)
    names = [column.key for column in ranking.columns]
    rows = zip(*(column.values for column in ranking.columns), strict=True)
    facts = {
        "buildings": [dict(zip(names, row, strict=True)) for row in rows],
        "groups": result.counts,
        "problems": [vars(problem) for problem in result.problems],
        "notes": result.notes,
    }
    left = "Their buildings were not screened." if result.problems else "None."
    sections = [
        Section("ranking", "Ranking", _RANKING, ranking),
        Section(
            "problems",
            "Rows that could not be used",
            left,
            problem_table(result),
        ),
        Section("assumptions", "Assumptions", " ".join(_assumed(result))),
    ]
    title = f"Screening of {result.name}"
    return Report(title, summary_of(result), CITATION, sections, facts)


def _listed(buildings: Iterable[Building]) -> Inventory:
    listed = tuple(buildings) if isinstance(buildings, Iterable) else ()
    if not listed or not all(isinstance(building, Building) for building in listed):
        raise InputError(
            "inventory must be the path of a CSV or Excel file, or a list of Building."
        )
    return Inventory("Your buildings", listed, tuple(range(1, len(listed) + 1)))


def _scaling_notes(buildings: Iterable[Building], suite: Suite) -> list[str]:
    cases = {(building.assumptions, period_of(building)) for building in buildings}
    factors = [scale_factors(chosen, suite.records, period) for chosen, period in cases]
    return scaling_warnings(suite.records, map(max, zip(*factors, strict=True)))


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
    return tasks.finish(screening_steps(inventory, records, assumptions), progress)


def screening_steps(
    inventory: Inventory,
    records: Records | None,
    assumptions: Assumptions | dict[str, object] | None,
) -> Steps[InventoryScreening]:
    """`screen_inventory`, a few buildings at a time."""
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
        yield len(verdicts), len(buildings)
    verdicts.sort(key=lambda one: (-GROUPS.index(one.group), -round(one.ductility_over_limit, 9)))
    notes = (*inventory.notes, *_scaling_notes(buildings, suite))
    return InventoryScreening(inventory.name, tuple(verdicts), inventory.problems, notes, suite)


def write_inventory_template(path: FilePath) -> None:
    """Write an example inventory to fill in, as .csv or .xlsx. No file is overwritten."""
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise InputError(f"{Path(path).name}: end the template's name in .csv or .xlsx.")
    if Path(path).exists():
        raise InputError(f"{path} exists already. Choose another name for the template.")
    write_file(path, inventory_file.template(workbook=suffix == ".xlsx"))
