"""Why columns buckle: the brace mechanism's force beside the columns' strength."""

from ipywidgets import Widget

from seismolab.core.units import FORCE
from seismolab.studies.bracing import statics, tables
from seismolab.studies.bracing.design import METHODS
from seismolab.views.bracing.charts import MechanismChart
from seismolab.views.bracing.explorer import COLOURS, Explorer
from seismolab.views.kit import colours, page_layout
from seismolab.views.kit.charts import Axis
from seismolab.views.kit.profiles import Profile, stepped


def view(page: Explorer) -> Widget:
    about = page_layout.Html()
    forces = Profile(page.units, "", Axis("Force", FORCE, low=0), 300)
    demand = forces.line("Brace mechanism", colours.INK, width=3.5)
    strengths = {
        method: forces.line(f"{label}, P_sc", COLOURS[method], "dashed")
        for method, label in METHODS.items()
    }
    frames = MechanismChart(page.units)
    page.draws_findings(frames.show)

    @page.draws
    def _() -> None:
        code, capacity = page.pair
        force = statics.mechanism_forces(code.layout)
        strength = statics.column_strengths(code.layout)
        worst = int((force / strength).argmax())
        forces.title = f"The columns of frame {code.name}"
        demand.set(*stepped(force))
        for model in page.pair:
            strengths[model.method].set(*stepped(statics.column_strengths(model.layout)))
        about.say(
            f"In storey {worst + 1} of the code design, the weight and the braces can put "
            f"{page.amount(force[worst], FORCE)} into a column that buckles at "
            f"{page.amount(strength[worst], FORCE)}: a ratio of "
            f"{statics.mechanism_ratio(code.layout):.2f}. With the capacity rule, the largest "
            f"ratio is {statics.mechanism_ratio(capacity.layout):.2f}."
        )

    return page_layout.stack(
        about,
        page_layout.row(forces, page.study.dims(page_layout.stack(frames))),
        page_layout.note(tables.MECHANISM),
        page.study.dims(page_layout.stack(page.findings_table("mechanism", tables.mechanisms))),
    )
