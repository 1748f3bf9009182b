"""``homework.html`` in Chromium, offline, and the file that it saves."""

import json
import re
from contextlib import contextmanager
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from queuecourse import Numeric
from queuecourse.bank import CHAPTERS, of_chapter
from queuecourse.grading.submissions import SAVED_FORMAT
from queuecourse.papers.key import load_key
from queuecourse.questions.marking import complaint
from queuecourse.questions.reading import readings
from tests.book.accessibility import WCAG
from tests.book.site import WATCH_STORAGE, visit
from tests.book.ways import WAYS, Reader
from tests.course.classroom import LMS, gradebook, queuelib, right_answers, save, written_answers
from tests.course.fuzzed_answers import COUNT, drawn, mistyped, well_formed
from tests.course.typed_answers import TYPED

WAIT, SHARE, WRITTEN = "mm1-kiosk-wait", "mm1-lab-deadline", "mm1-wait-fallacy"
STORED = LMS.parent
CLASS = """Student ID,Name,Username,Email
0071,First Student,fstudent,home@example.org
0072,Second Student,0071,home@example.org
"""


@pytest.fixture(autouse=True)
def assignment(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assign(CLASS)


def assign(roster, out="hw", exercises=(WAIT, SHARE, WRITTEN)):
    Path("class.csv").write_text(roster, encoding="utf-8")
    queuelib("assign", "--roster", "class.csv", "--exercise", *exercises, "--out", out, "--force")


@contextmanager
def opened(browser, folder="hw", **options):
    with visit(browser, Path(folder, "homework.html").resolve().as_uri(), **options) as page:
        yield page


def sign_in(page, student):
    page.get_by_label("Your student id").fill(student)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name=f"Questions for {student.strip()}")).to_be_focused()


def box(page, number):
    return page.get_by_label(f"Your answer to question {number}")


def saved_file(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save my answers").press("Enter")
    path = Path("box", download.value.suggested_filename)
    download.value.save_as(path)
    return path


def graded():
    queuelib("grade", "hw", "box")
    return gradebook(Path("grades.csv"))


def test_a_student_answers_saves_and_is_graded_though_another_joins_late(browser):
    wait, share = right_answers(Path("hw"))["0071"].values()
    with opened(browser) as page:
        sign_in(page, " FStudent ")
        box(page, 1).fill("4 km")
        expect(box(page, 1)).to_have_accessible_description(complaint("4 km", "minutes"))
        first = saved_file(page)
        expect(page.locator("#saved")).to_contain_text("questions 2, 3. Unreadable: question 1.")
        first.rename("box/z-first.json")
        box(page, 1).fill(f"{60 * wait:.1f} s")
        expect(page.locator("#saved")).to_contain_text("Save again")
        box(page, 2).fill(f"{100 * share:.3f} percent")
        box(page, 3).fill("It forgets\n<b>the one in service</b>.")
        assert saved_file(page).name == "hw-FStudent.json"

        assign(CLASS + "0070,Late Student,,\n")
        page.reload()
        sign_in(page, "0071")
        expect(box(page, 3)).to_have_value("It forgets\n<b>the one in service</b>.")
        sign_in(page, "0070")
        expect(box(page, 3)).to_have_value("")
        sign_in(page, "0071")
        page.once("dialog", lambda question: question.accept())
        page.get_by_role("button", name="Remove my draft").click()
        page.reload()
        sign_in(page, "0071")
        expect(box(page, 3)).to_have_value("")
    row = graded()["0071"]
    assert row["total"] == "2"
    assert row["notes"] == "the latest of 2 attempts was marked: hw-FStudent.json"
    assert "It forgets\n<b>the one" in written_answers()["0071"]


@pytest.mark.parametrize("way", WAYS)
def test_two_students_share_a_computer(browser, way):
    answers = {name: list(x.values()) for name, x in right_answers(Path("hw")).items()}
    reader = Reader(way, browser, Path("hw").resolve().as_uri())
    with reader.visit("homework.html") as page:
        student, told = page.get_by_label("Your student id"), page.locator("#found")

        def press(name):
            reader.press(page.get_by_role("button", name=name))

        def answer_and_save(name):
            press("Show my questions")
            for number, value in enumerate(answers[name], start=1):
                expect(box(page, number)).to_have_value("")
                box(page, number).fill(str(value))
            with page.expect_download() as download:
                press("Save my answers")
            download.value.save_as(Path("box", download.value.suggested_filename))
            expect(page.locator("#saved")).to_be_in_viewport(ratio=1)

        student.fill("0071")
        answer_and_save("0071")
        for typed in "0027", "0072":
            student.fill(typed)
            expect(page.locator("#paper")).to_be_hidden()
        answer_and_save("0072")
        press("Remove my draft")  # All is saved, so it asks nothing.
        expect(told).to_have_text(re.compile("^Your draft is removed"))
        assert page.evaluate("localStorage.length") == 1

        sign_in(page, "0071")
        expect(box(page, 1)).to_have_value(str(answers["0071"][0]))
        press("Close my paper")
        expect(told).to_have_text("Your paper is closed. Its draft is kept in this browser.")
        expect(told).to_be_in_viewport()
        expect(student).to_be_focused()
        expect(student).to_have_value("")
        assert not re.search("007|Question", page.locator("main").text_content())
    assert [row["total"] for row in graded().values()] == ["2", "2"]


def test_two_tabs_keep_each_others_answers_and_close_together(browser):
    with opened(browser) as one:
        other = one.context.new_page()
        other.goto(one.url)
        # As in a tab that the browser has put to sleep.
        other.evaluate("addEventListener('storage', e => e.stopImmediatePropagation())")
        for page in one, other:
            sign_in(page, "0071")
        box(one, 1).fill("4")
        other.wait_for_function("Object.values(localStorage)[0].includes('4')")
        box(other, 2).fill("25%")
        expect(box(one, 2)).to_have_accessible_description("Read as 0.25.")
        saved = json.loads(saved_file(other).read_bytes())["answers"]
        assert saved == {WAIT: "4", SHARE: "25%", WRITTEN: ""}
        one.reload()
        sign_in(one, "0071")
        assert [box(one, number).input_value() for number in (1, 2)] == ["4", "25%"]
        other.get_by_role("button", name="Remove my draft").click()
        expect(one.locator("#found")).to_contain_text("removed in another tab")
        expect(one.locator("#paper")).to_be_hidden()


def test_the_storage_is_left_alone_until_a_paper_is_opened(browser):
    with opened(browser, first=WATCH_STORAGE) as page:
        assert not page.evaluate("window.openedStorage")
        sign_in(page, "0071")
        assert page.evaluate("window.openedStorage")


def test_a_released_draft_opens_and_is_not_removed_unsaved_without_asking(browser):
    token = load_key(Path("hw")).papers[0].token
    draft = json.dumps({WAIT: "4 min", SHARE: "", WRITTEN: "Two\nlines"})
    with opened(browser) as page:
        page.evaluate("pair => localStorage.setItem(...pair)", [f"queuelib-draft-{token}", draft])
        sign_in(page, "0071")
        page.once("dialog", lambda question: question.dismiss())
        page.get_by_role("button", name="Remove my draft").click()
        assert [box(page, n).input_value() for n in (1, 2, 3)] == ["4 min", "", "Two\nlines"]
        assert json.loads(page.evaluate("Object.values(localStorage)[0]")) == json.loads(draft)


def test_a_negative_time_and_a_fraction_of_a_server_are_pointed_out(browser):
    numeric = [x for name in CHAPTERS for x in of_chapter(name) if isinstance(x, Numeric)]
    whole = next(x.id for x in numeric if x.tolerance == 0)
    signed = next(x.id for x in numeric if x.signed and x.tolerance)
    for _ in "set", "and set again, from its own files":
        assign(CLASS, "signs", [WAIT, whole, signed])
    with opened(browser, "signs") as page:
        sign_in(page, "0071")
        for number, typed in enumerate(["-4", "13.5", "-13.5"], start=1):
            box(page, number).fill(typed)
        expect(box(page, 1)).to_have_accessible_description(re.compile("cannot be negative"))
        expect(box(page, 2)).to_have_accessible_description(re.compile("13.5.*a whole number"))
        saved_file(page)
        gaps = "Negative: question 1. Not a whole number: question 2."
        expect(page.locator("#saved")).to_have_text(re.compile(f"file in. {gaps}$"))
        for possible in "0", "14.0", "1,250":
            for number in 1, 2:
                box(page, number).fill(possible)
            expect(page.locator("[aria-invalid=true]")).to_have_count(0)


def test_a_percentage_without_its_sign_is_pointed_out_before_it_is_handed_in(browser):
    with opened(browser) as page:
        sign_in(page, "0071")
        box(page, 1).fill("42.8")
        box(page, 2).fill("42.8")
        expect(box(page, 2)).to_have_accessible_description(re.compile("42.8, but .* the % sign"))
        saved_file(page)
        expect(page.locator("#saved")).to_contain_text("3. Not between 0 and 1: question 2.")
        for possible in "42.8%", "1", "0", "0,428":
            box(page, 2).fill(possible)
            expect(box(page, 2)).to_have_attribute("aria-invalid", "false")


def test_each_student_sees_the_statements_of_their_printable_page(browser):
    with opened(browser) as page:
        for student in "0071", "0072":
            sign_in(page, student)
            shown = page.locator(".statement").all_text_contents()
            printable = page.context.new_page()
            printable.goto(Path(f"hw/printable/{student}.html").resolve().as_uri())
            for ours, section in zip(shown, printable.locator("section").all(), strict=True):
                assert len(ours) > 100 and ours in section.text_content()


@pytest.mark.parametrize("typed", ["71", "", "home@example.org"])
def test_an_unknown_or_shared_id_opens_nothing(browser, typed):
    with opened(browser) as page:
        page.get_by_label("Your student id").fill(typed)
        page.get_by_role("button", name="Show my questions").click()
        expect(page.locator("#found")).to_contain_text("no paper for that id")
        expect(page.locator("#paper")).to_be_hidden()


def test_the_page_holds_no_names_or_ids():
    page = Path("hw/homework.html").read_text(encoding="utf-8")
    assert not re.search(r"\b007[12]\b|First Student|fstudent|example\.org", page)


def test_javascript_reads_numbers_as_python_does(browser):
    cases = [case[:2] for case in (*TYPED, *drawn(well_formed, 500), *drawn(mistyped, COUNT))]
    with opened(browser) as page:
        found = page.evaluate(
            """cases => cases.map(([text, unit]) => [
                answerReading.readings(text, unit),
                answerReading.complaint(text, unit, JSON.parse(data.textContent).messages)])""",
            [list(case) for case in cases],
        )
    for (text, unit), (values, told) in zip(cases, found, strict=True):
        assert values == pytest.approx(readings(text, unit)) and told == complaint(text, unit), text


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_is_accessible_on_a_phone(browser, scheme):
    with opened(browser, viewport={"width": 390, "height": 800}, color_scheme=scheme) as page:
        sign_in(page, "0072")
        box(page, 1).fill("soon")
        found = Axe().run(page, options=WCAG)
        assert found.violations_count == 0, found.generate_report()
        assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_title_stays_text_and_a_browser_with_no_storage_still_saves(browser):
    assign(CLASS, out="<!--<script>$a")
    with opened(browser, "<!--<script>$a") as page:
        page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full'); }; }")
        sign_in(page, "0071")
        expect(page.locator("h1")).to_have_text("Homework: <!--<script>$a")
        expect(page.locator("#draft")).to_contain_text("cannot keep a draft")
        box(page, 1).fill("3")
        page.get_by_role("button", name="Close my paper").click()
        expect(page.locator("#found")).to_contain_text("only until you close or reload this page")
        sign_in(page, "0071")
        assert json.loads(saved_file(page).read_bytes())["answers"][WAIT] == "3"


@pytest.mark.parametrize("version", range(1, SAVED_FORMAT + 1))
def test_stored_answers_of_each_format_still_grade(version):
    folder = STORED / f"saved-answers-{version}"
    queuelib("grade", folder, folder / "submissions")
    row = gradebook(Path("grades.csv"))["a01"]
    assert (row[WAIT], row[SHARE], row["notes"]) == ("1", "0", f"{SHARE}: not answered")
    assert "A written answer." in Path("grades-written.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("change", "status", "cause"),
    [
        ({"queuelib_answers": SAVED_FORMAT + 1}, "corrupt", "upgrade queuelib"),
        ({"answers": []}, "corrupt", "neither a notebook nor saved answers"),
        ({}, "wrong notebook", "not a paper from this assignment"),
    ],
)
def test_unusable_answers_are_explained(change, status, cause):
    content = json.loads((STORED / "saved-answers-1/submissions/hw-a01.json").read_bytes())
    save(content | change, Path("box/hw-0071.json"))
    row = graded()["0071"]
    assert row["status"] == status and cause in row["notes"]
