"""New numbers and the record of what is solved, as a reader of the built pages meets them."""

import json
import re

import pytest
from playwright.sync_api import expect

from booktools.practice import numeric_ids, render
from queuecourse.contents import CONTENTS
from queuecourse.draws import published
from tests.book.accessibility import every_reader_can_use_it
from tests.book.site import visit

WAIT, DEADLINE = "mm1-kiosk-wait", "mm1-lab-deadline"
KEY = "queueing-theory:solved"


def exercise(page, name):
    return page.locator(f".exercise[data-exercise={name}]")


def check(section, text):
    section.get_by_label("Your answer").fill(str(text))
    section.get_by_label("Your answer").press("Enter")
    return section.get_by_role("status").text_content()


def renew(section, number):
    section.get_by_role("button", name="New numbers").press("Enter")
    expect(section.locator(".practice-bar")).to_contain_text(f"Draw {number} of 20")
    expect(section.locator(".math:not(:has(mjx-container))")).to_have_count(0)


@pytest.mark.xdist_group("test_draws.py")  # That worker has made the draws already.
def test_every_published_draw_renders_with_no_markup_left_and_its_equations_linked():
    for name in (name for ids in numeric_ids().values() for name in ids):
        for question in published(name):
            html = render(f"{question.prompt}\n\n{question.hint}\n\n{question.solution}")
            prose = re.sub(r'<(span|div|a) class="(math|\w+-link).*?</\1>', "", html, flags=re.S)
            prose = re.sub(r"<code.*?</code>", "", prose, flags=re.S)  # Code may multiply.
            assert not re.search(r"[$\\|*]|\(\d+\.\d+\)", prose), name
    name = CONTENTS.name("eq-mm1-mean-number")
    assert render(f"By {name}, $f(5.4) < 1$.") == (
        f'<p>By <a class="equation-link" href="mm1.html#eq-mm1-mean-number">{name}</a>, '
        '<span class="math notranslate nohighlight">\\(f(5.4) &lt; 1\\)</span>.</p>\n'
    )


def test_new_numbers_load_on_demand_are_marked_as_in_python_and_can_be_left(browser, address):
    with visit(browser, address("mm1")) as page:
        assert page.evaluate("window.BOOK_DRAWS") is None
        for name in WAIT, DEADLINE, "mm1-split-uplink":
            section = exercise(page, name)
            book, question = published(name)[:2]
            before = section.locator("[data-part=solution]").inner_html()
            section.get_by_text("Solution", exact=True).click()
            renew(section, 1)
            assert section.locator("details[open]").count() == 0
            assert section.locator("[data-part=statement]").text_content().split() == (
                question.prompt.split()
            )
            assert section.locator("[data-part=solution] a.equation-link").count() > 0
            right = question.rubric.answer
            for value in right, book.rubric.answer, 3, -right, 100 * right, "130%", "1,250":
                assert check(section, value) == question.rubric.mark(str(value)).feedback

            section.get_by_role("button", name="The book’s numbers").press("Enter")
            expect(section.get_by_role("button", name="New numbers")).to_be_focused()
            expect(section.get_by_role("status")).to_be_empty()
            assert section.locator("[data-part=solution]").inner_html() == before
            assert check(section, book.rubric.answer) == "Correct."
            renew(section, 2)  # The first is solved.
        assert page.locator("mjx-merror").count() == 0
        every_reader_can_use_it(page)


def test_what_is_solved_is_remembered_shown_and_forgotten(browser, address):
    with visit(browser, address("mm1"), typeset=False) as page:
        panel, tally = page.locator(".chapter-progress"), page.locator(".bd-docs-nav .solved-tally")
        check(exercise(page, DEADLINE), 0.5)
        expect(panel).to_contain_text("0 of 6")
        check(exercise(page, WAIT), 7.5)
        page.goto(address("mmm"))
        expect(tally).to_have_text(["1/6"])
        check(exercise(page, "mmm-growing-pool"), 327)
        page.goto(address("mm1"))
        expect(page.locator(".solved-badge:visible")).to_have_text(["Solved"])
        expect(panel).to_contain_text("1 of 6")

        for button, left in (
            ("Forget this chapter", ["1/7"]),
            ("Undo", ["1/6", "1/7"]),
            ("Forget all chapters", []),
        ):
            panel.get_by_role("button", name=button).press("Enter")
            expect(tally).to_have_text(left)
        assert page.evaluate("key => localStorage.getItem(key)", KEY) is None


def stored(page):
    return json.loads(page.evaluate("key => localStorage.getItem(key)", KEY))


def returning(solved):
    """A script that gives the browser this record, as the last release stored it."""
    return f"localStorage.setItem('{KEY}', {json.dumps(json.dumps(solved))})"


@pytest.mark.parametrize("width", [1280, 320])
def test_a_double_click_forgets_one_chapter_and_undo_restores_all(browser, address, width):
    others = {"mmm-growing-pool": [0, 7], "from-another-edition": [2]}
    solved = {WAIT: [0, 3, 20], DEADLINE: [1]} | others
    options = {"earlier": returning(solved), "viewport": {"width": width, "height": 800}}
    with visit(browser, address("mm1"), typeset=False, **options) as page:
        badges = page.locator(".solved-badge:visible")
        expect(badges).to_have_text(["Solved with 3 sets of numbers", "Solved"])
        page.get_by_role("button", name="Forget this chapter").dblclick(delay=30)
        assert stored(page) == others
        page.get_by_role("button", name="Forget all chapters").dblclick(delay=30)
        assert stored(page) == {"from-another-edition": [2]}
        page.get_by_role("button", name="Undo").dblclick(delay=30)
        assert stored(page) == solved
        for name, left in ("Forget this chapter", others), ("Undo", solved):
            page.get_by_role("button", name=name).focus()
            for _ in range(3):  # As from a key that is held down.
                page.keyboard.press("Enter")
                assert stored(page) == left


def test_the_draw_and_the_typed_answer_last_through_a_reload(browser, address):
    question = published(WAIT)[2]
    typed = f"{question.rubric.answer:.5g} min"
    with visit(browser, address("mm1")) as page:
        section, other = exercise(page, WAIT), exercise(page, DEADLINE)
        renew(section, 1)
        renew(section, 2)
        section.get_by_label("Your answer").fill(typed)
        other.get_by_label("Your answer").fill('"><b>1/')
        page.reload()
        expect(section.locator(".practice-bar")).to_contain_text("Draw 2 of 20")
        expect(section.locator("[data-part=statement]")).to_have_text(question.prompt)
        expect(section.get_by_label("Your answer")).to_have_value(typed)
        expect(other.get_by_label("Your answer")).to_have_value('"><b>1/')
        section.get_by_role("button", name="Check").click()
        assert stored(page) == {WAIT: [2]}

        section.get_by_role("button", name="The book’s numbers").click()
        expect(section.locator(".math:not(:has(mjx-container))")).to_have_count(0)
        page.reload()
        expect(section.get_by_label("Your answer")).to_have_value("")
        assert check(section, 7.5) == "Correct."


@pytest.mark.parametrize("draft", ["{oops", '{"draw": 99, "text": "4"}'])
def test_a_corrupt_draft_leaves_the_books_numbers(browser, address, draft):
    script = f"sessionStorage.setItem('queueing-theory:draft:{WAIT}', '{draft}')"
    with visit(browser, address("mm1"), earlier=script, typeset=False) as page:
        section = exercise(page, WAIT)
        section.evaluate("root => Book.mount(root)")
        expect(section.get_by_label("Your answer")).to_have_value("")
        assert check(section, 7.5) == "Correct."


@pytest.mark.parametrize("text", ["{oops", "null", '"text"', f'{{"{WAIT}": 5, "gone": [0]}}'])
def test_a_corrupt_record_counts_as_empty(browser, address, text):
    script = f"localStorage.setItem('{KEY}', {json.dumps(text)})"
    with visit(browser, address("mm1"), earlier=script, typeset=False) as page:
        expect(page.locator(".chapter-progress")).to_contain_text("0 of 6")
        check(exercise(page, WAIT), 7.5)
        assert stored(page)[WAIT] == [0]


@pytest.mark.parametrize(
    "script",
    [
        "Object.defineProperty(window, 'localStorage', {get() { throw new Error('refused'); }})",
        "Storage.prototype.setItem = () => { throw new Error('refused'); }",
    ],
)
def test_all_works_when_storage_is_refused(browser, address, script):
    # Not by `visit`, which fails on any error: the theme's own scripts raise some here.
    with browser.new_context(offline=True) as context:
        context.add_init_script(script)
        page = context.new_page()
        page.goto(address("mm1"))
        section = exercise(page, WAIT)
        assert check(section, 7.5) == "Correct."
        renew(section, 1)
        assert check(section, published(WAIT)[1].rubric.answer) == "Correct."
        expect(section.locator(".solved-badge")).to_have_text("Solved with 2 sets of numbers")
        expect(page.locator(".chapter-progress")).to_contain_text(re.compile("1 of 6.*refuses"))
