"""Practise the book's exercises: draw new numbers, and mark an answer at once."""

import json
from dataclasses import asdict
from html import escape
from numbers import Integral, Real
from typing import Any

from . import exams
from .bank import find
from .contents import CONTENTS, exercise_label
from .draws import PUBLISHED, as_printed, published
from .questions import following, marking
from .questions.definition import Exercise, Question, exercise_of
from .questions.marking import LETTERS, Rubric
from .questions.problems import Problem
from .questions.typed import as_text, unknowns_in

# What the page's script needs besides a rubric, so that each message is written once.
_SHARED = "RIGHT CLOSE WRONG UNREADABLE OTHER_UNIT BLANK NOT_A_PROBABILITY NEGATIVE CLOSE_FACTOR"

#: The draw that `new_numbers` last showed of each exercise. Draw 0 is the book's.
_shown: dict[str, int] = {}
#: The last answer to each part in that draw, for later parts to follow.
_typed: dict[str, str] = {}


def answer(exercise_id: str, value: Any = None, *more: Any) -> None:
    """Say whether `value` answers the exercise, with the numbers that the book prints.

    The exercise is named by its id, or by the number in its heading, such as ``"5.1"``.
    `value` is a number, or text such as ``"1/4"``, ``"25%"`` or ``"0,25"``. After a call of
    `new_numbers`, it is marked against the numbers that the call showed.

    A part of a problem is named as in ``"practice-charging-points.b"``, and a choice is answered
    by its letter. A part follows through from your last answers to the parts before it.

    Examples
    --------
    >>> answer("mm1-kiosk-wait", 7.5)
    Correct.
    >>> answer("mm1-kiosk-wait", "10")
    That is the response time, which includes service. The question asks for the wait.
    """
    # Imported here, so that the command line does not wait for matplotlib.
    from IPython.display import display

    from queuelib.display.output import page_form

    # Searching the problems imports them all, which takes a second.
    may_be_part = isinstance(exercise_id, str) and not CONTENTS.knows(exercise_label(exercise_id))
    is_part = may_be_part and exams.by_id(exercise_of(exercise_id))
    exercise = _in_book(exercise_of(exercise_id) if is_part else exercise_id)
    draw = _shown.get(exercise.id, 0)
    question = published(exercise.id)[draw] if draw else exercise.question()
    name, ids = exercise_id if is_part else exercise.id, [part.id for part in question.flat]
    if name not in ids:
        raise ValueError(f"name one part of the problem, from {ids[0]!r} to {ids[-1]!r}")
    rubrics = {part.id: part.rubric for part in question.flat if part.rubric}
    rubric = rubrics.get(name)
    if rubric is None:
        what = "part" if is_part else "exercise"
        advice = " Compare yours with the folded solution." * bool(as_printed(question).solution)
        print(f"This {what} is answered in words.{advice}")
        return
    _typed[name] = as_text(value, *more)
    feedback = unknowns_in(value) or following.mark_part(name, rubrics, _typed).feedback
    print(f"Draw {draw}: {feedback}" if draw else feedback)
    if box := page_form("answer", lambda: answer_box(name, rubric)):
        display(box, raw=True)


def new_numbers(exercise_id: str, draw: int | None = None) -> None:
    """Show an exercise with other numbers, and its hint and worked solution folded.

    From then on, `answer` marks these numbers. Each call shows the next of the 20 draws that the
    book's pages also offer. Give `draw` to choose one, or ``draw=0`` for the book's own numbers.
    """
    from IPython.display import display

    exercise_id = _in_book(exercise_id).id
    questions = published(exercise_id)
    if len(questions) == 1:
        print("This exercise is answered in words, and has no numbers to draw.")
        return
    if draw is None:
        draw = _shown.get(exercise_id, 0) % PUBLISHED + 1
    if not isinstance(draw, Integral) or not 0 <= int(draw) <= PUBLISHED:
        error = ValueError if isinstance(draw, Real) else TypeError
        raise error(f"draw must be a whole number from 0 to {PUBLISHED}, not {draw!r}")
    _shown[exercise_id], question = int(draw), as_printed(questions[int(draw)])
    which = f"draw {draw} of {PUBLISHED}" if draw else "the book's numbers"
    for part in question.flat:
        _typed.pop(part.id, None)
    example = next((part.id for part in question.flat if part.rubric), exercise_id)
    how = f'To be marked, run `answer("{example}", ...)` in another cell.'
    heading = f"**{question.title}: {which}**"
    if question.parts:
        display(_as_shown(question, f"{heading}\n\n{question.story}", how), raw=True)
        return
    asked = f"{heading}\n\n{question.prompt} {how}"
    display({"text/markdown": f"{asked}\n\n{question.folds}", "text/plain": asked}, raw=True)


def _as_shown(problem: Question, opening: str, how: str) -> dict[str, str]:
    asked = [part.labelled for part in problem.parts]
    folded = [f"{part.labelled}\n\n{part.folds}" for part in problem.parts]
    forms = {"text/markdown": folded, "text/plain": asked}
    return {form: "\n\n".join([opening, *parts, how]) for form, parts in forms.items()}


def _in_book(name: str) -> Exercise:
    exercise = find(name)
    if isinstance(exercise, Problem) and not exams.is_printed(exercise.id):
        raise ValueError(f"{name} is in the exam bank, which is for instructors to set")
    return exercise


def answer_box(name: str, rubric: Rubric) -> str:
    """Return the markup of the box in which the built page takes an answer."""
    shared = {x.lower(): getattr(marking, x) for x in _SHARED.split()}
    part = name.partition(".")[2]
    if part:
        shared |= {"wrong": marking.WRONG_PART, "followed": following.FOLLOWED}
        shared |= {"furthest": following.FURTHEST, "letters": LETTERS}
    unit = "" if rubric.unit == "probability" else escape(rubric.unit)
    named = f'id="answer-{name}" data-part="answer" autocomplete="off"'
    field = f'<input {named} type="text" maxlength="200"><span>{unit}</span>'
    if rubric.options:
        options = "".join(f"<option>{x}</option>" for x in LETTERS[: len(rubric.options)])
        field = f'<select {named}><option value="">Choose</option>{options}</select>'
    return (
        f'<form class="answer-box" data-rubric="{escape(json.dumps(asdict(rubric) | shared))}" '
        f'data-exercise="{name}" hidden>'
        f'<label for="answer-{name}">Your answer{f" to ({part})" if part else ""}</label>'
        f'{field}<button type="submit">Check</button>'
        '<p data-part="feedback" role="status"></p></form>'
    )
