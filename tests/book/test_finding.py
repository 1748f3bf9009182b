"""Links, previews and captions, in the built book."""

import json
import re
from functools import cache
from types import SimpleNamespace
from urllib.parse import unquote, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from booktools.finding.previews import equations
from queuecourse.contents import CONTENTS
from tests.book.accessibility import WCAG
from tests.book.site import PAGES, ROOT, build, visit

RELEASED_IDS = json.loads((ROOT / "tests/stored/6e416d3/anchors.json").read_text(encoding="utf-8"))
on_one_worker = pytest.mark.xdist_group("survey")


def article(site, name):
    return BeautifulSoup((site / "book" / f"{name}.html").read_bytes(), "html.parser").article


@cache
def survey(site, name):
    """Return what several tests need of a page, which is slow to parse."""
    page = BeautifulSoup((site / "book" / f"{name}.html").read_bytes(), "html.parser")
    script = page.find("script", attrs={"data-moved": True})
    found = SimpleNamespace(
        moved=json.loads(script["data-moved"]) if script else {},
        ids=[tag["id"] for tag in page.article.find_all(id=True)],
        all_ids={tag["id"] for tag in page.find_all(id=True)},
        links=[link["href"] for link in page.find_all("a", href=True)],
    )
    for tag in page.article.select("a, code, pre, script, .math"):
        tag.extract()
    found.unlinked_prose = page.article.get_text()
    return found


@on_one_worker
@pytest.mark.parametrize("name", PAGES)
def test_all_that_is_numbered_has_an_anchor_and_no_mention_is_plain(site, name):
    page = survey(site, name)
    anchors = set(CONTENTS.chapters[name].labels if name in CONTENTS else ())
    assert anchors - set(page.ids) == set()
    assert re.findall(r"(?<!\w)\([1-9]\d?\.\d+\)", page.unlinked_prose) == []


@on_one_worker
def test_no_internal_link_is_broken(site):
    pages = {path: survey(site, path.stem) for path in site.glob("book/*.html")}
    broken = []
    for path, page in pages.items():
        for link in page.links:
            url = urlsplit(link)
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            anchors = pages[target].all_ids if target in pages else ()
            lost = url.fragment and unquote(url.fragment) not in anchors
            if not url.scheme and (lost or not target.exists()):
                broken.append((path.name, link))
    assert broken == []


@on_one_worker
@pytest.mark.parametrize("name", RELEASED_IDS)
def test_each_released_address_still_lands(site, name):
    ids, moved = survey(site, name).ids, survey(site, name).moved
    assert [old for old in RELEASED_IDS[name].split() if ids.count(old) + (old in moved) != 1] == []
    for address in moved.values():
        other, anchor = address.split(".html#")
        assert anchor in survey(site, other).ids, address


@pytest.mark.parametrize(
    ("name", "old", "text"),
    [
        ("mmm", "equation-7-4", "C(m, a)"),
        ("priorities", "example-19-4", "Two vets"),
        ("mg1", "figure-14-6", "Kingman"),
        ("mm1", "exercise-5-2-barges-at-a-lock", "Barges at a lock"),
    ],
)
def test_a_released_number_lands_on_what_had_that_number(site, name, old, text):
    assert text in article(site, name).find(id=old).parent.get_text()


def test_figures_examples_and_citations_take_their_forms(site):
    page = article(site, "mm1")
    figure = page.select_one("figure#fig-mm1-path")
    assert figure.img and figure.figcaption.get_text().strip().startswith("Figure 5.1: ")
    assert page.select("figcaption .math") and page.select("figcaption a.equation-link")
    assert not page.select(".figure-number a, .admonition-title a")
    example = page.select_one("#example-library-help-desk.example")
    assert example.table and example.select("div.math")
    assert page.select("a[href='bibliography.html#kendall1953']")
    assert "Markov chain" in article(site, "bibliography").select_one("#kendall1953").get_text()


def test_the_api_page_keeps_colons_and_lists_of_names(site):
    text = " ".join(article(site, "api").get_text().split())
    assert "over their mean: 1 for Poisson" in text
    assert "arrival_speed, service_speed – Where rates depend on" in text


def test_an_equation_is_previewed_on_hover_and_on_focus(browser, address):
    with visit(browser, address("mm1"), viewport={"width": 390, "height": 800}) as page:
        preview = page.get_by_role("tooltip").filter(has_text="Equation")
        link = page.locator("p > a[href='mm1.html#eq-mm1-mean-response']").first
        link.hover()
        expect(preview.locator("mjx-assistive-mml")).to_have_text("T=Nλ=1μ−λ")
        preview.hover()
        page.wait_for_timeout(400)
        expect(preview).to_be_visible()
        assert Axe().run(page, context="#equation-preview", options=WCAG).violations_count == 0
        page.mouse.move(0, 0)
        expect(preview).to_have_count(0)

        # A link added later, to a wide equation in another chapter.
        tex = {label: x for label, x in equations().items() if CONTENTS.page(label) == "mmm"}
        widest = max(tex, key=lambda anchor: len(tex[anchor]))
        added = f'<a class="equation-link" href="mmm.html#{widest}">(7.99)</a>'
        link.evaluate("(link, html) => link.insertAdjacentHTML('afterend', html)", added)
        link.focus()
        page.keyboard.press("Tab")
        expect(preview).to_contain_text("Equation 7.99")  # Named by the link's own text.
        formula = preview.locator("mjx-math").bounding_box()
        assert 0 <= formula["x"] < formula["x"] + formula["width"] <= 390
        page.keyboard.press("Escape")
        expect(preview).to_have_count(0)


def test_a_bad_number_section_or_key_fails_the_build(tmp_path):
    (tmp_path / "book/_static").mkdir(parents=True)
    config = (ROOT / "_config.yml").read_text(encoding="utf-8").replace(": .\n", f": {ROOT}\n")
    (tmp_path / "_config.yml").write_text(config, encoding="utf-8")
    (tmp_path / "_toc.yml").write_text(
        "root: book/index\nentries: [file: book/bibliography]", encoding="utf-8"
    )
    (tmp_path / "book/bibliography.md").write_text("# Works\n\n## The list\n", encoding="utf-8")
    (tmp_path / "book/index.md").write_text(
        "# Bad\n\n(5.99) [a](bibliography.md#the-list) [b](bibliography.md#nobody1900)",
        encoding="utf-8",
    )
    with pytest.raises(AssertionError) as failure:
        build(tmp_path, tmp_path)
    for cause in "(5.99)", "'the-list'", "'nobody1900'":
        assert cause in str(failure.value)
