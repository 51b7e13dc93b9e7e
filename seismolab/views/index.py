"""The front page: a card for each explorer."""

from html import escape
from pathlib import Path

import numpy as np

from seismolab.motions import load_record
from seismolab.motions.library import catalogue
from seismolab.views.site import pages

_STYLE = """
.sl-index { font: 15px/1.45 system-ui, sans-serif; color: #1c2530; background: #fff; }
.sl-cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(360px, 1fr)); gap: 16px;
  margin: 14px 0; }
.sl-index a.sl-card { display: block; padding: 14px 18px; border: 1px solid #d5dbe1; color: inherit;
  border-radius: 8px; text-decoration: none; }
.sl-index a.sl-card:is(:hover, :focus-visible) { border-color: #0072b2; background: #f3f6f9; }
.sl-picture svg { display: block; width: 100%; height: 150px; margin-bottom: 8px; }
.sl-card b { display: block; margin-bottom: 4px; color: #0072b2; font-size: 17px; }
.sl-index small { color: #55616e; font-size: 13px; }
"""


def _seismogram() -> str:
    record = load_record("el-centro")
    x = np.linspace(0, 1200, record.npts)
    y = 50 - 48 * record.acceleration / record.pga
    points = " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x, y, strict=True))
    return (
        '<svg viewBox="0 0 1200 100" style="width:100%;height:auto" role="img" '
        f'aria-label="The El Centro record"><polyline points="{points}" fill="none" '
        'stroke="#0072b2" stroke-width="1.2" stroke-linejoin="round"/></svg>'
        f"<small>El Centro, 1940: {record.duration:.0f} seconds of ground acceleration, and one "
        f"of {len(catalogue())} records that come with the kit.</small>"
    )


def _picture(name: str) -> str:
    path = Path(__file__).parent / name.replace("-", "_") / "picture.svg"
    if not path.exists():
        return ""
    return f'<div class="sl-picture" aria-hidden="true">{path.read_text(encoding="utf-8")}</div>'


class page:
    """HTML and not a widget, so that JupyterLab too follows its links to the notebooks."""

    def _repr_html_(self) -> str:
        cards = "".join(
            f'<a class="sl-card" href="{name}.ipynb" target="_self">{_picture(name)}'
            f"<b>{escape(entry.title)}&nbsp;→</b>{escape(entry.question)}</a>"
            for name, entry in pages().items()
        )
        return (
            f'<style>{_STYLE}</style><div class="sl-index">{_seismogram()}'
            f'<div class="sl-cards">{cards}</div></div>'
        )
