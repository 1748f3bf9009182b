"""``grades-written.html`` in Chromium, offline, and ``grade --marks`` with the file it saves."""

import csv
import json
import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from queuecourse.commands import run
from queuecourse.grading.given import answer_digest
from queuecourse.grading.record import identity
from queuecourse.grading.written.saved import MARKS_FORMAT
from queuecourse.papers.key import load_key
from tests.book.accessibility import WCAG
from tests.book.site import WATCH_STORAGE, visit
from tests.course.classroom import LMS, gradebook, queuelib, save, write_roster, written_answers

STORED = LMS.parent
PART, ESSAY = "ferry.b", "mm1-wait-fallacy"
MARKUP = '</script><img src=x onerror="alert(1)"> $x$ <!-- & <b>so</b>'
ANSWERS = {"01": "One.", "02": "Two.", "03": "Three.", "04": MARKUP, "05": ""}
BANK = r"""
from queuecourse import Between, NumericPart, Problem, WrittenPart

EXERCISES = [
    Problem(
        id="ferry",
        title="The ferry",
        parameters={"rate": Between(101, 999, book=500)},
        story="Cars come at <<rate>> a day.",
        parts=[
            NumericPart(
                statement="How many come in two days?", points=1, unit="cars",
                answer=lambda p: 2 * p.rate, steps={"cars": lambda p: p.rate * 2}, solution="",
            ),
            WrittenPart(statement=r"Explain $\lambda$.", points=3, solution="It is <<rate>>."),
        ],
    )
]
"""


def hand_in(student, text):
    (paper,) = (x for x in load_key(Path("hw")).papers if x.student.id == student)
    answers = {"ferry.a": str(paper.rubrics["ferry.a"].answer), PART: text}
    save(
        {"queuelib_answers": 1, "paper": paper.token, "answers": answers},
        Path("box", f"{student}.json"),
    )


def grade(*options):
    queuelib("grade", "hw", "box", *options)
    return {who: row[f"{PART}/3"] for who, row in gradebook(Path("grades.csv")).items()}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marking")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        Path("mine.py").write_text(BANK, encoding="utf-8")
        write_roster(Path("class.csv"), [(who, f"<i>Name{who}") for who in ANSWERS])
        chosen = "--bank", "mine.py", "--exercise", "ferry", ESSAY, "--seed", "a secret for a test"
        queuelib("assign", "--roster", "class.csv", *chosen, "--out", "hw")
        for who, text in ANSWERS.items():
            hand_in(who, text)
        grade()
    return folder


@pytest.fixture(autouse=True)
def course(graded, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(graded, tmp_path / "course"))


@contextmanager
def opened(browser, **options):
    with visit(browser, Path("grades-written.html").resolve().as_uri(), **options) as page:
        yield started(page)


def started(page):
    page.locator("#title:not(:empty), #nobody:visible").wait_for()
    return page


def reload(page):
    page.reload()
    started(page)


def on_show(page):
    text = page.get_by_label("The student's answer").text_content()
    return next((who for who, answer in ANSWERS.items() if answer == text), "05")


def go_to(page, text):
    for _ in ANSWERS:
        if page.get_by_label("The student's answer").text_content() == text:
            return
        page.get_by_label("Points").press("ArrowDown")
    pytest.fail(f"no answer is {text!r}")


def give(page, points, comment=""):
    """Mark the answer on show by the keyboard alone, and return whose it is."""
    who = on_show(page)
    page.keyboard.type(points)
    if comment:
        page.keyboard.press("Tab")
        page.keyboard.insert_text(comment)
    page.keyboard.press("Enter")
    return who


def saved_file(page, name="marks.json"):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save the marks").click()
    download.value.save_as(name)
    return name


def marks_file(name, *marks, **fields):
    """Write a file as the page would, from each mark's student, points, comment and day."""
    entries = [
        {
            "question": PART,
            "student": who,
            "answer": answer_digest(ANSWERS.get(who, "")),
            "points": points,
            "out_of": 3,
            "comment": comment,
            "marked": f"2026-10-{day:02}T12:00:00.000Z",
        }
        for who, points, comment, day in marks
    ]
    own = {"queuelib_marks": 1, "assignment": identity(load_key(Path("hw"))), "marks": entries}
    return save(own | fields, Path(name))


def type_in_the_grades(student, points):
    rows = gradebook(Path("grades.csv"))
    rows[student][f"{PART}/3"] = points
    with Path("grades.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([list(rows[student]), *(x.values() for x in rows.values())])


def feedback(student):
    return Path(f"grades-feedback/{student}.txt").read_text(encoding="utf-8")


def test_marks_by_keyboard_reach_the_grades_the_feedback_and_the_gradebook(browser):
    with opened(browser) as page:
        order = [give(page, "1,5", MARKUP), give(page, "a"), give(page, "3a")]
        expect(page.locator("#comments li")).to_have_text([f"a {MARKUP}"])
        stuck = give(page, "4")
        assert on_show(page) == stuck
        expect(page.get_by_text("Give a number from 0 to 3.")).to_be_visible()
        order += [give(page, "2"), give(page, "0")]
        expect(page.get_by_label("Question", exact=True)).to_be_focused()
        assert not page.locator("img, b, i").count()
        marks = grade("--marks", saved_file(page))
        expect(page.get_by_text("Still unmarked: 5 answers.")).to_be_visible()
    assert order[-1] == "05" and order != sorted(order)
    assert [marks[who] for who in order] == ["1.5", "1.5", "3", "2", "0"]
    assert grade() == marks
    assert "Your mark: 2.5 of 4." in feedback(order[1]) and MARKUP in feedback(order[1])
    assert "Comment" not in feedback(order[3])
    export = f"Username,HW [Total Pts: 40 Score] |7\n{order[1]},\n"
    Path("export.csv").write_text(export, encoding="utf-8")
    queuelib("gradebook", "grades.csv", "export.csv", "--column", "HW", "--out", "up.csv")
    assert re.search(r"\b25(\.0+)?\b", Path("up.csv").read_text(encoding="utf-8"))


def test_each_answer_has_its_students_own_numbers_and_no_name_until_asked(browser):
    rates = {x.student.id: x.rubrics["ferry.a"].answer / 2 for x in load_key(Path("hw")).papers}
    with opened(browser) as page:
        for _ in ANSWERS:
            rate = rates[on_show(page)]
            expect(page.locator("#story")).to_have_text(f"Cars come at {rate:g} a day.")
            expect(page.locator("#solution")).to_have_text(f"It is {rate:g}.")
            expect(page.locator("#earlier pre")).to_contain_text(f"{2 * rate:g}")
            assert "Name0" not in page.locator("main").inner_html()
            page.keyboard.press("ArrowDown")
        expect(page.locator("#statement math")).to_have_text("λ")
        page.get_by_label("Show names").check()
        expect(page.locator("#whose")).to_contain_text(f"<i>Name{on_show(page)}")


def test_work_survives_a_reload_a_second_tab_and_a_later_grade(browser):
    with opened(browser) as page:
        other = page.context.new_page()
        other.goto(page.url)
        started(other)
        first = give(page, "1", "From one tab.")
        expect(other.get_by_label("Points")).to_have_value("1")
        other.keyboard.press("ArrowUp")
        last = give(other, "2")
        page.keyboard.type("3")
        second = on_show(page)
        grade()
        reload(page)
        assert on_show(page) == second
        marks = grade("--marks", saved_file(page))
        assert [marks[who] for who in (first, second, last)] == ["1", "3", "2"]

        # What is typed in the grades afterwards outranks the draft, and the same file again.
        type_in_the_grades(first, "2.5")
        assert grade("--marks", "marks.json")[first] == "2.5"
        reload(page)
        go_to(page, ANSWERS[first])
        expect(page.get_by_label("Points")).to_have_value("2.5")
        expect(page.get_by_label("Comment for the student")).to_have_value("From one tab.")
        give(page, "0.5")
        assert grade("--marks", saved_file(page))[first] == "0.5"


def test_the_storage_is_left_alone_until_the_browser_is_ready(browser):
    wait = "navigator.permissions.query = () => new Promise((_, refuse) => window.answer = refuse)"
    address = Path("grades-written.html").resolve().as_uri()
    with visit(browser, address, first=WATCH_STORAGE + wait) as page:
        assert not page.evaluate("window.openedStorage")
        page.evaluate("answer()")
        assert started(page).evaluate("window.openedStorage")


def test_a_mark_for_an_answer_that_has_changed_waits_for_the_marker(browser, capsys):
    with opened(browser) as page:
        go_to(page, "Two.")
        give(page, "2", "Nearly.")
        hand_in("02", "Two, and more.")
        assert grade("--marks", saved_file(page))["02"] == ""
        assert re.search(r"since changed.*Name02", capsys.readouterr().out)
        assert "Nearly" not in feedback("02")
        reload(page)
        go_to(page, "Two, and more.")
        expect(page.get_by_label("Points")).to_have_value("")
        expect(page.locator("#changed")).to_contain_text("2 points and the comment “Nearly.”")
        page.get_by_role("button", name="Give the same mark").click()
        assert grade("--marks", saved_file(page))["02"] == "2"
    assert "Nearly." in feedback("02")


def test_a_draft_keeps_its_share_of_a_new_worth_and_new_numbers_are_pointed_out(browser):
    with opened(browser) as page:
        who = give(page, "1.5")
        grades = Path("grades.csv")
        grades.write_bytes(grades.read_bytes().replace(b"ferry.b/3", b"ferry.b/10"))
        Path("mine.py").write_text(
            BANK.replace("101, 999", "1001, 1999").replace("500", "1500"), encoding="utf-8"
        )
        chosen = "--bank", "mine.py", "--exercise", "ferry", ESSAY
        queuelib("assign", "--roster", "class.csv", *chosen, "--out", "hw", "--force")
        queuelib("grade", "hw", "box")
        reload(page)
        go_to(page, ANSWERS[who])
        expect(page.get_by_label("Points")).to_have_value("5")
        expect(page.get_by_text("an earlier paper, whose numbers differ")).to_be_visible()
        queuelib("grade", "hw", "box", "--marks", saved_file(page))
    assert gradebook(grades)[who]["ferry.b/10"] == "5"


def test_a_browser_that_keeps_nothing_says_so_and_still_saves(browser):
    refuse = "Storage.prototype.setItem = () => { throw new Error('full'); }"
    with opened(browser, first=refuse) as page:
        who = give(page, "2")
        expect(page.get_by_text("This browser cannot keep your work")).to_be_visible()
        assert grade("--marks", saved_file(page))[who] == "2"


def test_the_page_is_accessible_on_a_phone_in_both_themes(browser):
    with opened(browser, viewport={"width": 320, "height": 700}) as page:
        give(page, "1", "A comment.")
        page.keyboard.type("9")
        for scheme in "light", "dark":
            page.emulate_media(color_scheme=scheme)
            assert not Axe().run(page, options=WCAG).response["violations"]
        assert page.evaluate("document.documentElement.scrollWidth") <= 320


@pytest.mark.parametrize("runs", [["a b"], ["b a"], ["a", "b"], ["b", "a"]], ids=str)
def test_of_two_markers_the_later_counts_and_the_other_is_named(runs, capsys):
    marks_file("a", ("01", 1, "Thin.", 1), ("02", 2, "", 1), ("99", 1, "", 1))
    marks_file("b", ("01", 3, "", 2), ("02", None, "", 2), ("03", None, "See me.", 2))
    marks = [grade("--marks", *files.split()) for files in runs][-1]
    assert [marks[who] for who in ("01", "02", "03")] == ["3", "2", ""]
    assert "See me." in feedback("03") and "Thin." not in feedback("01")
    report = capsys.readouterr().out
    assert re.search(r"later one.*Name01.*1 of 3 “Thin.”", report)
    assert re.search("not in the assignment: 99", report)


@pytest.mark.parametrize(
    ("mark", "fields", "cause"),
    [
        (("01", 4, "", 1), {}, "4 out of 3"),
        (("01", "2", "", 1), {}, "must be a number"),
        (("01", float("nan"), "", 1), {}, "must be a number"),
        (("01", 2, None, 1), {}, "comment of mark 1 is not text"),
        (("01", 2, "", 99), {}, "no date"),
        (("01", 2, "", 1), {"marks": [{}]}, "mark 1 has no 'question'"),
        (("01", 2, "", 1), {"assignment": "0", "title": "hw2"}, "another assignment, 'hw2'"),
        (("01", 2, "", 1), {"queuelib_marks": MARKS_FORMAT + 1}, "upgrade queuelib"),
        (None, "box/01.json", "holds no marks"),
        (None, "grades-written.html", "not JSON"),
    ],
)
def test_a_bad_file_is_refused_before_anything_is_written(mark, fields, cause, capsys):
    good = marks_file("good", ("02", 1, "", 1))
    bad = marks_file("bad", mark, **fields) if mark else fields
    before = {x: x.read_bytes() for x in Path().rglob("*") if x.is_file()}
    assert run(["grade", "hw", "box", "--marks", str(good), str(bad)]) == 1
    assert re.search(f"marks {bad}: .*{cause}", capsys.readouterr().err)
    assert before == {x: x.read_bytes() for x in Path().rglob("*") if x.is_file()}


def test_a_released_assignment_shows_its_own_texts_or_says_that_they_are_gone(browser):
    for folder in "hw", "box":
        shutil.rmtree(folder)
    shutil.copytree(STORED / "released" / "hw", "hw")
    shutil.copytree("hw/students", "box")
    solutions = Path("hw/private/solutions/a01.html")
    text = solutions.read_text(encoding="utf-8")
    solutions.write_text(text.replace("</section>", "<p>As it was set.</p></section>"), "utf-8")
    Path("hw/students/a02.ipynb").unlink()
    queuelib("grade", "hw", "box")
    assert written_answers().keys() == {"a01", "a02"}
    with opened(browser) as page:
        shown = []
        for _ in range(2):
            shown.append(page.locator("#task").text_content())
            page.keyboard.press("ArrowDown")
    assert sorted(("As it was set." in x, "not found" in x) for x in shown) == [(0, 1), (1, 0)]


@pytest.mark.parametrize("version", range(1, MARKS_FORMAT + 1))
def test_each_format_of_saved_marks_is_still_taken(version):
    sample = shutil.copytree(STORED / f"saved-marks-{version}", Path("sample"))
    marks = sample / "hw-marks.json"
    assert json.loads(marks.read_bytes())["queuelib_marks"] == version
    queuelib("grade", sample / "hw", sample / "box", "--marks", marks, "--out", "old.csv")
    assert gradebook(Path("old.csv"))["01"][f"{PART}/3"] == "2.5"
    assert "Comment: Say why λ matters." in Path("old-feedback/01.txt").read_text(encoding="utf-8")
