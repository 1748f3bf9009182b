"""The progress page: its overview, its file and its practice sets."""

import json
import re
from dataclasses import replace
from urllib.parse import urlencode

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from booktools.practice import numeric_ids, render, solvable_ids, written_ids
from booktools.revision import NEED_THEIR_CHAPTER, is_mixable
from queuecourse import exams
from queuecourse.bank import CHAPTERS, find, of_chapter
from queuecourse.contents import CONTENTS, exercise_label
from queuecourse.draws import published
from tests.book.accessibility import every_reader_can_use_it
from tests.book.site import ROOT, visit
from tests.book.test_practice import KEY, WAIT, check, returning, stored

SAMPLES = ROOT / "tests/stored/progress"
SET_KEY = "queueing-theory:practice-set"
MM1, MMM = (numeric_ids()[chapter] for chapter in ("mm1", "mmm"))
WRITTEN = written_ids()["mm1"][0]


def button(page, name):
    return page.locator("article").get_by_role("button", name=name, exact=True)


def name_of(exercise_id):
    return CONTENTS.name(exercise_label(exercise_id))


def questions(page):
    return json.loads(page.evaluate("key => sessionStorage.getItem(key)", SET_KEY))["questions"]


def load(page, name, content):
    page.set_input_files("[type=file]", {"name": name, "mimeType": "", "buffer": content})
    status = page.locator(".progress-file [role=status]")
    expect(status).to_contain_text(f"“{name}”")
    return status.text_content()


def assert_nothing_names(page, exercise_id):
    """The set shows the statement and its own controls, and no list is open beside it."""
    card = page.locator("[data-part=running]")
    expect(card.get_by_role("button", name="I am stuck")).to_be_visible()
    assert card.locator("a, details, [title], .solved-badge").count() == 0
    on_screen = page.locator("body").inner_text() + page.title() + page.url
    for clue in exercise_id, name_of(exercise_id), f": {find(exercise_id).title}":
        assert clue not in on_screen
    assert not re.search("chapter \\d|The M/M/", card.text_content())


def test_a_student_reviews_practises_and_takes_their_progress_along(reader, tmp_path):
    # All of two chapters but three exercises, as the last release stored it.
    unsolved = [MM1[0], MM1[1], MMM[0]]
    solved = {x: list(range(20)) for x in MM1 + MMM if x not in unsolved} | {"gone": [2]}
    with reader.visit("book/progress.html") as page:
        # Not as `first`: from disk, Chromium may give so early a script a storage that is lost.
        page.evaluate(f"{returning(solved)}; dispatchEvent(new Event('storage'))")
        total, row = page.locator("[data-part=total]"), page.locator(".progress-list details")
        row = row.filter(has_text="The M/M/1 queue")
        expect(total).to_contain_text(re.compile(r"^10 of \d+ done"))
        assert page.evaluate("window.BOOK_DRAWS") is None
        reader.press(row.locator("summary"))
        expect(row.locator(".unsolved:visible")).to_have_count(2)
        reader.press(row.get_by_label(f"Done: {name_of(WRITTEN)}"), "Space")
        expect(row).to_contain_text("4 of 6 solved, 1 of 4 written ticked off")

        reader.press(button(page, "None"))
        reader.press(button(page, "Start a set"))
        expect(page.get_by_text("Choose at least one chapter.")).to_be_visible()
        for title in "The M/M/1 queue", "The M/M/m queue":
            reader.press(page.locator(".practice-set").get_by_label(title), "Space")
        page.get_by_label("Questions, at most").select_option("5")
        reader.press(button(page, "Start a set"))
        card = page.locator("[data-part=running]")
        expect(card.get_by_role("heading", name="Question 1 of 5")).to_be_focused()
        expect(card.locator("[data-part=statement]")).to_be_in_viewport()
        asked = questions(page)
        assert {x["id"] for x in asked[:3]} == set(unsolved)
        assert [x["draw"] for x in asked[3:]] == [20, 20] and min(x["draw"] for x in asked) > 0
        assert len({x["id"] in MM1 for x in asked[3:]}) == 2

        name, draw = asked[0]["id"], asked[0]["draw"]
        for text in "", "soon":
            assert check(card, text) == published(name)[draw].rubric.mark(text).feedback
            assert_nothing_names(page, name)
        card.get_by_label("Your answer").fill(str(published(name)[draw].rubric.answer))
        reader.press(button(page, "Check"))
        expect(card.get_by_role("link", name=name_of(name)).first).to_be_visible()
        expect(total).to_contain_text("12 of")

        reader.press(button(page, "Next"))
        expect(card).to_contain_text("Question 2 of 5")
        card.get_by_label("Your answer").fill("1e9")
        page.reload()
        question = published(asked[1]["id"])[asked[1]["draw"]]
        expect(card.locator("[data-part=statement]")).to_have_text(
            BeautifulSoup(render(question.prompt), "html.parser").get_text()
        )
        expect(card.get_by_label("Your answer")).to_have_value("1e9")
        expect(card.locator("[data-part=statement]")).to_be_in_viewport()
        assert_nothing_names(page, question.id)
        reader.press(button(page, "Check"))
        reader.press(card.get_by_text("Solution", exact=True))
        expect(card.locator("[data-part=solution] mjx-container").first).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        reader.press(button(page, "End this set"))
        expect(page.get_by_text("In that set you solved 1 of 5.")).to_be_visible()

        with page.expect_download() as download:
            reader.press(button(page, "Save to a file"))
        download.value.save_as(file := tmp_path / "saved.json")
        sample = json.loads((SAMPLES / "file-1.json").read_bytes())
        everything = solved | {WRITTEN: [0], name: [draw]}
        saved = json.loads(file.read_bytes())
        assert saved["solved"] == everything
        assert saved | {"solved": {}} == sample | {"solved": {}}
        reader.press(button(page, "Forget all chapters"))
        expect(total).to_contain_text(re.compile("^0 of"))
        with page.expect_file_chooser() as chooser:
            reader.press(button(page, "Load from a file"))
        chooser.value.set_files(file)
        expect(total).to_contain_text("12 of")
        assert stored(page) == everything


def test_loading_adds_to_what_another_tab_solved_and_refuses_a_bad_file(browser, served):
    sample = (SAMPLES / "file-1.json").read_bytes()

    def changed(**fields):
        return json.dumps(json.loads(sample) | fields).encode()

    refused = [
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n\x00", "is not a progress file"),
        (b"null", "is not a progress file"),
        (changed(format="homework"), "is not a progress file"),
        (sample + b" " * 10**6, "is not a progress file"),
        (changed(version=2), "was saved by a newer edition"),
        (sample[:-20], "is damaged"),
        (changed(version="1"), "is damaged"),
        *((changed(solved=x), "is damaged") for x in (None, [[0]], {WAIT: 5})),
        *((changed(solved={MM1[1]: [1], WAIT: [x]}), "is damaged") for x in (-1, 0.5, "3")),
    ]
    with visit(browser, f"{served}/book/progress.html") as page:
        other = page.context.new_page()
        other.goto(page.url)
        other.evaluate("id => Book.progress.record(id, 9)", WAIT)
        expect(page.locator("[data-part=total]")).to_have_text(re.compile(r"^1 of \d+ done$"))
        for number, (content, why) in enumerate(refused):
            assert f"“<i>{number}.json” {why}" in load(page, f"<i>{number}.json", content)
        assert stored(page) == {WAIT: [9]}

        said = load(page, "phone.json", b"\xef\xbb\xbf" + sample)
        assert "3 exercises done, 2 of them new" in said and "Also kept: 1 exercise that" in said
        odd = {"__proto__": [1], "constructor": [2]}
        load(page, "odd.json", changed(solved=odd | {WAIT: []}))
        expect(other.locator("[data-part=total]")).to_contain_text("3 of")
        other.evaluate("id => Book.progress.record(id, 0)", MM1[1])
        assert stored(other) == json.loads(sample)["solved"] | odd | {WAIT: [9, 0, 3], MM1[1]: [0]}


def test_a_stored_set_opens_without_what_cannot_be_asked(browser, address):
    saved = json.loads((SAMPLES / "set-1.json").read_bytes())
    faults = {"id": "../gone"}, {"id": WRITTEN}, {"draw": 0}, {"draw": 21}, {"text": 5}
    saved["questions"][:0] = [saved["questions"][0] | fault for fault in faults]
    saved["place"] += len(faults)
    script = f"sessionStorage.setItem('{SET_KEY}', {json.dumps(json.dumps(saved))})"
    with visit(browser, address("progress"), earlier=script) as page:
        card = page.locator("[data-part=running]")
        expect(card).to_contain_text("Question 2 of 2")
        expect(card.get_by_label("Your answer")).to_have_value("<b>12")
        expect(card.get_by_role("heading")).not_to_be_focused()
        button(page, "I am stuck: show the chapter").dblclick(delay=30)
        expect(card).to_contain_text(f"chapter {CONTENTS.number('mmm')}, The M/M/m queue")
        button(page, "Previous").click()
        expect(card).to_contain_text(name_of(WAIT))
        # One list is enough for axe, and the others would only slow it.
        page.evaluate("""document.querySelectorAll('.progress-list details:not(:first-child)')
            .forEach(row => row.remove())""")
        every_reader_can_use_it(page)


def test_from_disk_the_page_warns_until_it_sees_a_chapter_whose_link_carries_its_record(
    browser, address
):
    with visit(browser, address("progress")) as page:
        warning = page.get_by_text("Some of your work may be missing here.")
        expect(warning).to_be_visible()
        expect(page.locator("[data-part=total]")).to_contain_text("as far as this page can see")
        page.goto(address("practice_exam"))
        part = written_ids()["practice_exam"][0]
        page.locator(f'.solved-tick[data-solved="{part}"]').click()
        link = page.get_by_role("link", name="See your progress in all chapters")
        carrying = link.evaluate("link => link.href")
        assert carrying.endswith(urlencode({"solved": f'{{"{part}":[0]}}'}))
        button(page, "Forget this chapter").click()
        assert page.evaluate("key => localStorage.getItem(key)", KEY) is None
        page.goto(carrying)
        expect(page.locator("[data-part=total]")).to_have_text(re.compile(r"^1 of \d+ done$"))
        expect(warning).to_be_hidden()
        assert page.url == address("progress")


@pytest.mark.parametrize(
    "script",
    [
        "for (const name of ['localStorage', 'sessionStorage'])"
        "  Object.defineProperty(window, name, {get() { throw new Error('refused'); }})",
        "Storage.prototype.setItem = () => { throw new Error('refused'); }",
    ],
    ids=["reading", "writing"],
)
def test_a_browser_that_refuses_storage_says_so_and_the_page_still_works(browser, address, script):
    # Not by `visit`, which fails on any error: the theme's own scripts raise some here.
    with browser.new_context(offline=True) as context:
        context.add_init_script(script)
        page = context.new_page()
        page.goto(address("progress"))
        expect(page.locator(".progress-notice:visible")).to_contain_text("refuses storage")
        assert "refuses storage" in load(page, "a.json", (SAMPLES / "file-1.json").read_bytes())
        expect(page.locator("[data-part=total]")).to_contain_text("3 of")
        button(page, "Those I have started").click()
        button(page, "Start a set").click()
        expect(page.get_by_text("a reload will end this set")).to_be_visible()


def test_the_outline_has_every_exercise_built_and_its_page_has_a_place_for_each(site):
    script = (site / "_static/revision/outline.js").read_text(encoding="utf-8")
    outline = json.loads(script.partition(" = ")[2].rstrip(";\n"))
    expected = {
        name: [exercise.id for exercise in of_chapter(name)]
        for name in CHAPTERS
        if (site / f"book/{name}.html").exists()
    }
    problems = exams.of_chapter(exams.PRACTICE)
    expected["practice_exam"] = [part.id for x in problems for part in x.question().parts]
    assert [(x["page"], [y["id"] for y in x["exercises"]]) for x in outline] == [*expected.items()]
    for page in outline:
        html = (site / f"book/{page['page']}.html").read_text(encoding="utf-8")
        assert 'data-overview="progress.html"' in html and "_static/revision/" not in html
        ticks = re.findall(r'class="solved-tick" data-solved="(.*?)"', html)
        assert ticks == [x["id"] for x in page["exercises"] if x["written"]]
        assert set(ticks).isdisjoint(solvable_ids()[page["page"]])
        for exercise in page["exercises"]:
            file, _, anchor = exercise["address"].partition("#")
            assert file == f"{page['page']}.html" and f'id="{anchor}"' in html


def test_a_set_leaves_out_what_leans_on_its_chapter():
    leaning = "simulation-rework", "experiments-run-length", WRITTEN, *NEED_THEIR_CHAPTER
    assert not any(is_mixable(find(name)) for name in leaning)
    for words in "Use `simulate_queue`.", "As in this chapter.", "See [](#fig-knee).":
        assert not is_mixable(replace(find(WAIT), statement=words))
    for chapter in CHAPTERS:
        statements = [x.question().prompt for x in of_chapter(chapter) if is_mixable(x)]
        assert len(statements) >= 4
        assert not re.search(r"<a |<code|[Cc]hapter|[Ss]ection", render("\n\n".join(statements)))
