"""Pictures as HTML that needs no other file and no kernel, for reports and notebooks."""

from collections.abc import Iterable

from seismolab.views.kit.charts import Chart
from seismolab.views.kit.plot import SAVE_BUTTONS, asset


def saveable(picture: str) -> str:
    """An SVG picture with the buttons that download it."""
    return f'<div class="sl-picture">{picture}{SAVE_BUTTONS}</div>'


def pictures_html(pictures: Iterable[str]) -> str:
    listen = 'document.querySelector(".sl-pictures").onclick = savePictureBeside;'
    return (
        f"<style>{asset('picture.css')}</style>"
        f'<div class="sl-pictures">{"".join(map(saveable, pictures))}</div>'
        f"<script>{asset('save.js')}{listen}</script>"
    )


def figures_html(charts: Iterable[Chart]) -> str:
    return pictures_html(chart.svg() for chart in charts)
