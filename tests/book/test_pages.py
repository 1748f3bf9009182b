"""Every page, opened from disk with the network cut, as each kind of reader meets it."""

import re

import pytest
from playwright.sync_api import expect

from queuecourse.bank import CHAPTERS
from tests.book import controls
from tests.book.accessibility import THIN_OUT, every_reader_can_use_it
from tests.book.animations import ANIMATED_PAGES, animations_in
from tests.book.drawn import check_every_setting
from tests.book.overflow import CLIPPED_FORMULAS, IDLE_STOPS
from tests.book.site import NOTEBOOKS, PAGES, let_events_arrive, visit

ALT_AND_WIDTH = "images => images.map(image => [image.alt, image.naturalWidth])"
KEEP_ONLY_ANIMATIONS = """document.querySelectorAll('article section > :not(:has(.animation))')
    .forEach(node => node.remove())"""
TOO_WIDE = """nodes => nodes.filter(node => node.scrollWidth > node.clientWidth + 2)
    .map(node => node.textContent.slice(0, 60))"""
PROSE = """() => {
    const copy = document.querySelector('article.bd-article').cloneNode(true);
    copy.querySelectorAll('pre, code, script').forEach(node => node.remove());
    return copy.textContent;
}"""


def the_mathematics_is_typeset_and_no_markup_shows(page, name):
    assert page.locator("article .math:not(:has(mjx-container))").all_text_contents() == []
    assert page.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
    has_none = name in ("index", "progress", "bibliography")
    assert page.locator("mjx-container").count() > 0 or has_none
    assert (
        re.findall(r".{0,20}(?:\$|\\[a-zA-Z(]|\*\*|<<|</?details).{0,20}", page.evaluate(PROSE))
        == []
    )
    for alt, width in page.locator("article img").evaluate_all(ALT_AND_WIDTH):
        assert len(alt.split()) >= 8 and width > 0
    page.evaluate(THIN_OUT)


def no_table_scrolls_sideways_on_a_phone(page, _name):
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.locator(".pst-scrollable-table-container").evaluate_all(TOO_WIDE) == []


def nothing_is_clipped_on_a_narrow_phone(page, _name):
    page.set_viewport_size({"width": 320, "height": 800})
    let_events_arrive(page)
    assert page.evaluate(CLIPPED_FORMULAS) == page.evaluate(IDLE_STOPS) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    page.set_viewport_size({"width": 390, "height": 800})


def each_animation_draws_its_simulation(page, name):
    animations = animations_in(name)
    page.evaluate(KEEP_ONLY_ANIMATIONS)  # Each frame then has far less to paint.
    expect(page.locator(".animation.is-live")).to_have_count(len(animations))
    for player, animation in zip(page.locator(".ql-animation").all(), animations, strict=True):
        check_every_setting(player, animation, animation.declared_with.get("until"))


# Each check, and the pages that it is for. The fourth leaves the window as narrow as a phone's.
CHECKS = {
    the_mathematics_is_typeset_and_no_markup_shows: PAGES,
    controls.each_slider_redraws_what_the_notebooks_function_gives: [
        name for name in NOTEBOOKS if name != "practice_exam"
    ],
    controls.answer_boxes_mark_as_python_does: CHAPTERS,
    every_reader_can_use_it: PAGES,
    nothing_is_clipped_on_a_narrow_phone: PAGES,
    no_table_scrolls_sideways_on_a_phone: [*CHAPTERS, "index", "notation", "formula_sheet"],
    each_animation_draws_its_simulation: ANIMATED_PAGES,
}


@pytest.mark.parametrize("name", PAGES)
def test_page(browser, address, name, subtests):
    with visit(browser, address(name)) as page:
        for check in (check for check, pages in CHECKS.items() if name in pages):
            with subtests.test(check.__name__):
                check(page, name)


@pytest.mark.parametrize(
    ("style", "fault"),
    [
        ("article pre .kn { color: #eee !important }", "1280, light.*contrast"),
        (
            "@media (width < 500px) { [data-theme=dark] section p:nth-of-type(2) { opacity: .2 } }",
            "390, dark.*contrast",
        ),
        ("article p a { color: #444 !important; text-decoration: none !important }", "link"),
        (".ql-animation button > * , .ql-animation label { visibility: hidden }", "1280: "),
    ],
)
def test_a_fault_is_still_found_on_a_thinned_and_sampled_page(browser, address, style, fault):
    with visit(browser, address("index")) as page:
        page.add_style_tag(content=style)
        with pytest.raises(AssertionError, match=fault):
            every_reader_can_use_it(page)


def test_a_request_for_something_outside_the_site_is_found(browser, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "outside.js").touch()
    page = tmp_path / "site/page.html"
    page.write_text('<script src="../outside.js"></script>', encoding="utf-8")
    with pytest.raises(AssertionError, match=r"outside\.js"), visit(browser, page.as_uri()):
        pass


def test_the_site_holds_the_book_and_nothing_else(site):
    pages = {
        path.relative_to(site).as_posix()
        for path in site.rglob("*.html")
        if "_static" not in path.parts
    }
    assert pages - {"index.html", "search.html", "genindex.html"} == {
        *(f"book/{x}.html" for x in PAGES),
        *(f"slides/{x}.html" for x in CHAPTERS),
    }
    assert {path.stem for path in (site / "_sources").rglob("*.*")} == set(PAGES)
    for name in NOTEBOOKS:
        html = (site / "book" / f"{name}.html").read_text(encoding="utf-8")
        assert f'href="../_sources/book/{name}.ipynb"' in html
        assert "widget-state" not in html


@pytest.mark.parametrize("where", ["disk", "sub-path"])
def test_a_reader_arrives_searches_and_follows_a_result(browser, site, served, where):
    root = site.as_uri() if where == "disk" else served
    with visit(browser, f"{root}/book/index.html") as page:
        page.route("**/favicon.ico", lambda route: route.fulfill(body=""))
        page.goto(f"{root}/index.html")
        page.wait_for_url("**/book/index.html")
        page.goto(f"{root}/search.html?q=Engset")
        page.locator("#search-results a[href*=finite_population]").first.click()
        expect(page.locator(".explorer.is-live").first).to_be_visible()
        expect(page.locator("mjx-container").first).to_be_visible()


def test_on_a_phone_the_menu_opens_and_wide_equations_start_at_their_left(browser, address):
    with visit(browser, address("mm1"), viewport={"width": 300, "height": 800}) as page:
        wide = page.locator("div.math.scrolls").first
        expect(wide).to_have_attribute("tabindex", "0")
        assert wide.locator("mjx-math").bounding_box()["x"] >= wide.bounding_box()["x"]
        page.locator("main .primary-toggle").click()
        page.get_by_role("link", name="7. The M/M/m queue").click(timeout=10_000)
        page.wait_for_url("**/mmm.html")
