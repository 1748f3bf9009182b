"""An explorer's drawing, and the picture that stands in for it."""

import re

import numpy as np
import pytest

import queuelib as ql
from queuelib.display import Axis, Explorer, Line, Readout
from queuelib.display.embed import embedded_html
from tests.book.controls import READ_CARD
from tests.book.site import BOOK, COMPONENTS, visit


def test_the_bars_stand_at_the_heights_that_queuelib_gives(browser, address):
    with visit(browser, address("mm1"), typeset=False) as page:
        card = page.locator(".explorer").first
        card.get_by_label("Arrival rate λ").press("Home")
        top, foot = map(
            float, re.search(r",(.+)V(.+)H", card.locator(".spine").get_attribute("d")).groups()
        )
        tops = re.findall(r"V([\d.]+)H", card.locator(".marks .bars").get_attribute("d"))
        heights = [0.8 * (foot - float(y)) / (foot - top) for y in tops]
        assert heights == pytest.approx(ql.MM1(10, 20).pmf(range(26)), abs=1e-4)


def test_without_scripts_and_in_print_a_picture_stands_in(browser, address):
    with visit(browser, address("mm1"), java_script_enabled=False) as page:
        assert page.locator(".explorer img").first.is_visible()
    with visit(browser, address("mm1"), typeset=False) as page:
        assert not page.locator(".explorer img").first.is_visible()
        page.emulate_media(media="print")
        assert page.locator(".explorer img").first.is_visible()


def page_with(view, folder):
    """Return the address of a page that holds one explorer, as the built book would."""
    explorer = Explorer(view, sliders={"a": [1, 2]}, x=Axis("x", 0, 4), y=Axis("y", 0, 4), alt="A.")
    own = [(BOOK / f"_static/{x}.js").read_text(encoding="utf-8") for x in ("links", "explorer")]
    script = "".join([COMPONENTS, *own])
    html = f'<div class="explorer">{embedded_html(explorer)}</div><script>{script}</script>'
    (folder / "page.html").write_text(f'<meta charset="utf-8">{html}', encoding="utf-8")
    return (folder / "page.html").as_uri()


def test_each_curve_of_a_sweep_is_drawn_with_a_gap_at_nan(browser, tmp_path):
    def view(a):
        curves = np.array([[a, 2, np.nan, 3, 1], [1, 2, 3, np.nan, np.nan]])
        steps = Line(range(5), curves[0], steps=True)
        return [Line(range(5), curves), steps, Readout("Wait", np.nan, "min")]

    with visit(browser, page_with(view, tmp_path)) as page:
        page.get_by_label("a", exact=True).press("End")
        paths = [path.get_attribute("d") for path in page.locator(".marks path").all()]
        assert [re.sub("[^A-Z]", "", path) for path in paths] == ["MLML", "MLL", "MHVHMHV"]
        assert page.locator(".explorer").evaluate(READ_CARD)["readouts"] == ["undefined"]


def test_a_sweep_into_overload_shows_the_models_message(browser, tmp_path):
    with pytest.raises(ql.UnstableError) as raised:
        _ = ql.MM1([0.8, 1.6], 1).mean_wait
    url = page_with(lambda a: Line([0, 1], ql.MM1([0.4 * a, 0.8 * a], 1).mean_wait), tmp_path)
    with visit(browser, url) as page:
        page.get_by_label("a", exact=True).press("End")
        drawn = page.locator(".explorer").evaluate(READ_CARD)
        assert str(raised.value) in drawn["message"] and not drawn["marks"]
