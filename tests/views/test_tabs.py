"""scripts/check_colab.py also runs this under ipywidgets 7."""

import ipywidgets
import pytest

from seismolab.views import explorer
from seismolab.views.kit.page_layout import parts_of
from seismolab.views.site import pages


@pytest.mark.slow
@pytest.mark.parametrize("name", list(pages()))
def test_every_tab_has_its_title(name):
    tabs = explorer(name).tabs
    bars = {tabs, *parts_of(tabs, ipywidgets.Tab)}
    titles = [bar.get_title(n) for bar in bars for n in range(len(bar.children))]
    assert all(titles) and "Python" in titles
