"""A whole term through the command line. Every expected mark is worked by hand, not from a key."""

import csv
import re
from pathlib import Path
from zipfile import ZipFile

from tests.book.site import visit
from tests.course.classroom import type_in
from tests.course.small_course import GRADES, Course
from tests.test_docs import blocks

IDS = {"ada": "0071", "ben": "0072", "cy": "0073", "di": "0074", "ed": "0075", "flo": "0076"}
EXPORT = "Username,Student ID,HW1 [Total Pts: 30 Score] |7,Midterm [Total Pts: 100 Score] |8\n"
#: The manual's problem: a load for 1 point, a mean for 2, a choice for 1, and 2 for an explanation.
RIGHT = blocks("docs/instructors.md", "python")[0]
FAULTY = RIGHT.replace("utilization.", "utilizaton.").replace("number < 2.5", "number > 2.5")
QUESTIONS = "--roster", "class.csv", "--bank", "problems.py", "--exercise", "ferry-queue"
ASSIGN = "assign", *QUESTIONS, "mm1-kiosk-wait", "--out", "hw1"
GRADE = "grade", "hw1", "submissions.zip"
ON_TIME, LATE = "2026-10-01-16-59-00", "2026-10-03-10-00-00"


def hand_in(browser, name, when, essay, load=None, mean=None, wrong_choice=False):
    """Work the problem on the homework page, and add the saved file to Blackboard's download."""
    with visit(browser, Path("hw1/homework.html").resolve().as_uri()) as page:
        page.get_by_label("Your student id").fill(IDS[name])
        page.get_by_role("button", name="Show my questions").click()
        questions = page.locator("#questions")
        story = re.search(r"(\d+) an hour.*?mean (\d+) s", questions.inner_text(), re.DOTALL)
        load = load or int(story[1]) * int(story[2]) / 3600
        number = load / (1 - load)
        boxes = questions.locator("input:visible")
        boxes.nth(0).fill(f"{load:.4g}")
        boxes.nth(1).fill(mean or f"{number:.4g} lorries")
        says_yes = (number < 2.5) != wrong_choice
        questions.locator("select:visible").select_option(index=1 if says_yes else 2)
        questions.locator("textarea:visible").fill(essay)
        with page.expect_download() as saving:
            page.get_by_role("button", name="Save my answers").click()
        with ZipFile("submissions.zip", "a") as download:
            download.write(saving.value.path(), f"HW1_{name}_attempt_{when}_hw1.json")


def mark_on_the_page(browser, marks):
    with visit(browser, Path("grades-written.html").resolve().as_uri()) as page:
        page.locator("#points:focus").wait_for()
        for _ in marks:
            points, comment = marks[page.get_by_label("The student's answer").text_content()]
            page.keyboard.type(f"{points}")
            page.keyboard.press("Tab")
            page.keyboard.type(comment)
            page.keyboard.press("Enter")
        with page.expect_download() as saving:
            page.get_by_role("button", name="Save the marks").click()
        saving.value.save_as(saving.value.suggested_filename)


def test_a_whole_term(browser, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    course = Course(capsys)

    def totals():
        return [*course.column("total"), course.column("out_of")[0]]

    def uploaded(grades, column):
        said = course.run("gradebook", grades, "class.csv", "--column", column, "--out", "up.csv")
        with Path("up.csv").open(encoding="utf-8", newline="") as file:
            return [row[-1] for row in csv.reader(file)][1:], said

    rows = "".join(f"{name},{number},,\n" for name, number in IDS.items())
    Path("class.csv").write_text(EXPORT + rows, encoding="utf-8")
    Path("problems.py").write_text(FAULTY, encoding="utf-8")
    course.run(*ASSIGN, "--seed", "term")

    # Ben's load is wrong, and he carries on from it. Ed's mean cannot be read. Nobody does the
    # kiosk, and Flo hands in nothing.
    hand_in(browser, "ada", ON_TIME, "Bunching, and lost idle time.")
    hand_in(browser, "ben", ON_TIME, "Bunching <b>only</b>.", load=0.2)
    hand_in(browser, "ed", ON_TIME, "No idea.", mean="2 or 3")

    # A word and the key of (c) are corrected. Cy and Di get the new page, and are 41 hours late.
    Path("problems.py").write_text(RIGHT, encoding="utf-8")
    assert "old copies are graded as the new: 6" in course.run(*ASSIGN, "--force")
    hand_in(browser, "cy", LATE, "Chance.")
    hand_in(browser, "di", LATE, "Both reasons.", wrong_choice=True)
    assert "Graded 5 of 6" in course.run(*GRADE)
    #                   1+2+1 0+2+1 1+2+1 1+2+0 1+0+1, out of 4 and the kiosk's 1
    assert totals() == ["4", "3", "4", "3", "2", "", "5"]
    assert "given your answer to (a)" in course.feedback(IDS["ben"])

    # Two days begun cost Cy a fifth. Di has two more days.
    Path("extensions.csv").write_text("id,extra days\n0074,2\n", encoding="utf-8")
    late = "--due", "2026-10-01 17:00", "--late-penalty", 10, "--extensions", "extensions.csv"
    course.run(*GRADE, *late, "--drop", "mm1-kiosk-wait")
    assert totals() == ["4", "3", "3.2", "3", "2", "", "4"]
    assert "2 days late, so 4 became 3.2" in course.feedback(IDS["cy"])
    assert "extension: 2 extra days" in course.feedback(IDS["di"])

    marks = {
        "Bunching, and lost idle time.": (2, ""),
        "Bunching <b>only</b>.": (1.5, "What of idle time?"),
        "Chance.": (1, ""),
        "Both reasons.": (2, ""),
        "No idea.": (0, ""),
    }
    mark_on_the_page(browser, marks)
    assert "5 written, all marked" in course.run(*GRADE, "--marks", "hw1-marks.json")
    # Cy has (4 + 1) × 0.8.
    assert totals() == ["6", "4.5", "4", "5", "2", "", "6"]
    assert "Comment: What of idle time?" in course.feedback(IDS["ben"])

    # On appeal, Ed gets 1.5 for the mean. The platform's maximum is 30, or five times 6.
    type_in(GRADES, {(IDS["ed"], "ferry-queue.b/2"): 1.5})
    homework = ["30", "22.5", "20", "25", "17.5", ""]
    assert uploaded(GRADES, "HW1")[0] == homework
    assert "Your mark: 3.5 of 6." in course.feedback(IDS["ed"])

    # The exam is out of 6 + 4, and Di is absent.
    exam = "--format", "exam", "--points", "mm1-kiosk-wait=4", "--out", "midterm"
    assert "2 versions of 10 points" in course.run("assign", *QUESTIONS, "mm1-kiosk-wait", *exam)
    assert len({Path(f"midterm/{x}.html").read_bytes() for x in "AB"}) == 2
    sheet, parts = Path("midterm/private/marks.csv"), ("Q1a/1", "Q1b/2", "Q1c/1", "Q1d/2", "Q2/4")
    scripts = {
        "ada": (1, 2, 1, 2, 4),
        "ben": (0, 2, 1, 0.5, 4),
        "cy": (1, 1, 0, 1, 2),
        "ed": (0, 0, 0, 0, 0),
        "flo": (1, 2, 1, 2, 0),
    }
    typed = {(IDS[x], p): n for x in scripts for p, n in zip(parts, scripts[x], strict=True)}
    type_in(sheet, typed)
    midterm, said = uploaded(sheet, "Midterm")
    assert midterm == ["100", "75", "50", "", "0", "60"]
    assert "Warning" not in said and "grade again" not in said

    # At the end of term, setting and grading again from nothing but `hw1` changes no mark.
    course.run(*ASSIGN, "--force")
    course.run(*GRADE, "--out", "final.xlsx")
    assert uploaded("final.xlsx", "HW1")[0] == homework
