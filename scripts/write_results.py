"""Write each study's results into its page of the manual: python scripts/write_results.py

The sentence and the charts are those of the study's own report, from the stored analyses.
"""

import re
from pathlib import Path

from seismolab import views
from seismolab.core.tables import internal
from seismolab.studies.registry import study

DOCS = Path(__file__).resolve().parents[1] / "docs"
PLACE = re.compile(
    "(?<=<!-- results: written by scripts/write_results.py -->\n).*(?=<!-- end of results -->)",
    re.DOTALL,
)
# How the title of each chart begins.
CHARTS = {
    "frame": ["Pushover curve", "Collapse fragility"],
    "near-fault": ["Near-fault drift over", "Base shear", "Eq. 1", "Eq. 7"],
    "cd": ["Special frames", "Intermediate frames"],
    "bracing": ["A column buckles", "Frame X2"],
    "tunnel-form": ["Plan", "Wall drift (", "Coupling beams'", "Wall drift:"],
}
CHANGES = {"bracing": {"records": "far-field-22", "pga_step": "0.05 g"}}


def results_of(name: str, figures: Path) -> str:
    """The Markdown, whose charts are saved in the folder `figures`."""
    package = study(name).package
    result = package.run(package.Settings(**CHANGES.get(name, {})))
    charts = views.charts(result)
    images = []
    for number, start in enumerate(CHARTS[name], 1):
        place = next(n for n, title in enumerate(charts.titles) if title.startswith(start))
        charts[place].save(figures / f"{name}-{number}.svg")
        images.append(f"![{charts.titles[place]}](figures/{name}-{number}.svg)")
    return "\n".join(["", internal(result).headline, "", *images, "", ""])


if __name__ == "__main__":
    for name in CHARTS:
        page = DOCS / f"{name}.md"
        before, after = PLACE.split(page.read_text(encoding="utf-8"))
        text = before + results_of(name, DOCS / "figures") + after
        page.write_text(text, encoding="utf-8", newline="\n")
