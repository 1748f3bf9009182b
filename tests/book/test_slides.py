"""The decks in a browser: what fits, the keys, the live parts, the notes and the PDF."""

import re
import shutil
import subprocess

import pytest

from queuecourse.contents import CONTENTS
from tests.book.decks import SCREEN, each_slide, open_deck
from tests.book.site import need, visit


@pytest.fixture
def on_disk(site):
    return lambda chapter: (site / "slides" / f"{chapter}.html").as_uri()


@pytest.fixture
def deck(browser, on_disk):
    with open_deck(browser, on_disk("mm1")) as page:
        yield page


def go_to(page, selector):
    """Show the first slide that holds such a thing, and return its index."""
    return page.evaluate(
        """(selector) => {
          const index = Reveal.getSlides().findIndex((slide) => slide.querySelector(selector));
          Reveal.slide(index, 0, -1);
          return index;
        }""",
        selector,
    )


def slide_index(page):
    return page.evaluate("Reveal.getIndices().h")


@pytest.mark.parametrize("chapter", CONTENTS.chapters)
def test_every_slide_fits_the_screen(browser, on_disk, chapter):
    with open_deck(browser, on_disk(chapter)) as page:
        assert [fault for faults in each_slide(page) for fault in faults] == []


def test_a_slide_that_overflows_would_be_found(deck):
    deck.evaluate(
        """async () => {
          const [, tall, wide] = Reveal.getSlides().map((slide) => slide.querySelector(".column"));
          tall.innerHTML += "<p>More.</p>".repeat(120);
          wide.innerHTML = `<div class="equation"><div class="math">\\\\[${"x+".repeat(60)}\\\\]`;
          await MathJax.typesetPromise([wide]);
        }"""
    )
    slides = each_slide(deck)
    opening, tall, wide = next(slides), " ".join(next(slides)), " ".join(next(slides))
    assert not opening
    assert "too tall" in tall and "words" in tall and "too wide" in wide


def test_a_chapter_and_its_deck_lead_to_each_other(browser, served):
    with visit(browser, f"{served}/book/littles_law.html") as page:
        page.get_by_role("link", name="Slides for this chapter").click()
        page.wait_for_function("window.Reveal?.isReady()")
        assert page.url.startswith(f"{served}/slides/littles_law.html")
        page.get_by_role("link", name="Read the chapter").click()
        page.wait_for_url(f"{served}/book/littles_law.html")


@pytest.mark.parametrize("forwards, back", [("PageDown", "PageUp"), ("ArrowRight", "ArrowLeft")])
def test_a_derivation_appears_a_line_at_a_time(deck, forwards, back):
    go_to(deck, "[data-reveal]")
    lines = deck.locator(".present [data-reveal] mjx-mtr")
    lines.nth(1).wait_for(state="hidden")
    assert lines.nth(0).is_visible()
    deck.keyboard.press(forwards)
    lines.nth(1).wait_for(state="visible")
    assert not lines.nth(2).is_visible()
    deck.keyboard.press(back)
    lines.nth(1).wait_for(state="hidden")


def test_the_answer_to_a_quick_check_waits_for_a_click(deck):
    go_to(deck, ".box.check")
    answer = deck.locator(".present .answer")
    answer.wait_for(state="hidden")
    deck.keyboard.press("Space")
    answer.wait_for(state="visible")


def test_a_slider_takes_the_arrow_keys_but_never_the_clicker(deck):
    index = go_to(deck, ".explorer")
    slider, readouts = deck.locator(".present input").first, deck.locator(".present dl")
    slider.focus()
    for _ in range(4):
        deck.keyboard.press("ArrowRight")
    assert slide_index(deck) == index
    assert "500 ms" in readouts.inner_text()  # 1/(20 - 18) seconds.
    setting = slider.input_value()
    deck.keyboard.press("PageDown")
    assert slide_index(deck) == index + 1
    deck.keyboard.press("PageUp")
    assert slider.input_value() == setting


def test_after_the_mouse_has_moved_a_slider_the_arrow_keys_turn_the_slide(deck):
    index = go_to(deck, ".explorer")
    deck.locator(".present input").first.click()
    assert "250 ms" not in deck.locator(".present dl").inner_text()
    deck.wait_for_function("document.activeElement === document.body")
    deck.keyboard.press("ArrowRight")
    assert slide_index(deck) == index + 1


def test_a_clicker_starts_and_pauses_an_animation(deck):
    go_to(deck, ".animation")
    deck.keyboard.press("PageDown")
    deck.locator(".present .story", has_text=re.compile("Arrivals so far: [1-9]")).wait_for()
    deck.keyboard.press("PageUp")
    assert deck.locator(".present button.play").inner_text() == "Play"


@pytest.mark.parametrize("where", ["on disk", "served"])
def test_the_speakers_window_follows_the_slides(browser, on_disk, served, where):
    address = on_disk("mm1") if where == "on disk" else f"{served}/slides/mm1.html"
    with open_deck(browser, address) as page:
        with page.expect_popup() as opened:
            page.keyboard.press("s")
        notes = opened.value.locator(".speaker-controls-notes .value")
        go_to(page, ".box.example")
        notes.get_by_text("First put both rates in the same unit").wait_for()
        assert notes.locator("math mfrac").first.is_visible()


def test_a_deck_prints_a_page_for_each_slide(browser, on_disk, tmp_path):
    need(shutil.which("pdftotext"), "pdftotext, from poppler-utils")
    record = "window.print = () => { window.printed = true; };"
    with visit(browser, on_disk("mm1"), record, viewport=SCREEN) as page:
        page.wait_for_function("Reveal.isReady()")
        titles = page.locator("h1, h2").all_text_contents()
        page.keyboard.press("Control+p")
        page.wait_for_url("**print-pdf*")
        page.wait_for_function("window.printed")
        assert page.locator(".live img:visible").count() == 2
        page.pdf(path=tmp_path / "deck.pdf", prefer_css_page_size=True)
    text = subprocess.check_output(["pdftotext", tmp_path / "deck.pdf", "-"], encoding="utf-8")
    pages = [" ".join(page.split()) for page in text.split("\f")[:-1]]
    assert len(pages) == len(titles)
    assert all(title in page for title, page in zip(titles, pages, strict=True))
    assert "Each measure takes one line" in text and "Someone stands when five" in text
