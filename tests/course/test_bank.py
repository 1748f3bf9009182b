"""Every exercise in the bank, with the book's numbers and with 200 other draws."""

import re
from functools import cache
from random import Random
from types import SimpleNamespace

import pytest

from queuecourse import Numeric
from queuecourse.bank import CHAPTERS, find, of_chapter
from queuecourse.contents import CONTENTS
from queuecourse.questions.definition import LEVELS

pytestmark = pytest.mark.parametrize("chapter", CHAPTERS)
DRAWS = 200


def numeric_exercises(chapter):
    return [exercise for exercise in of_chapter(chapter) if isinstance(exercise, Numeric)]


def drawn(exercise, rng=None):
    """A draw itself fails unless the solution's steps reach the same answer."""
    given = exercise.draw(rng)
    return given, exercise.question_with(given)


@cache
def draws_of(name):
    exercise = find(name)
    return [drawn(exercise, Random(seed)) for seed in range(DRAWS)]


def parameters_as_printed(exercise, statement):
    """Read the parameters back out of a statement, as a student would."""
    pieces = re.split(r"<<(\w+)>>", " ".join(CONTENTS.plain(exercise.statement).split()))
    pattern = "(.+?)".join(map(re.escape, pieces[::2]))
    pattern = re.sub(r"(\?\)\\ [a-z]+s)\b", r"\1?", pattern)  # "1 hour", not "1 hours"
    texts = re.fullmatch(pattern, " ".join(statement.split())).groups()
    values = {}
    for name, text in zip(pieces[1::2], texts, strict=True):
        is_number = re.fullmatch(r"-?\d+(\.\d+)?", text)
        values[name] = (float(text) if "." in text else int(text)) if is_number else text
    return values


def test_the_chapter_has_a_full_and_varied_set(chapter):
    exercises = of_chapter(chapter)
    assert len({exercise.id for exercise in exercises}) == len(exercises) >= 8
    assert len(numeric_exercises(chapter)) >= 5
    assert len({exercise.kind for exercise in exercises}) >= 4
    levels = [exercise.level for exercise in exercises]
    assert set(levels) == set(LEVELS)
    assert levels == sorted(levels, key=LEVELS.index)


def test_every_draw_is_sensible_and_can_be_answered_from_the_printed_numbers(chapter):
    for exercise in numeric_exercises(chapter):
        assert exercise.steps, exercise.id
        for given, question in [drawn(exercise), *draws_of(exercise.id)]:
            rubric, printed = question.rubric, parameters_as_printed(exercise, question.statement)
            where = f"{exercise.id} with {printed}"
            assert printed.keys() == exercise.parameters.keys(), where
            # Solving some models is slow, and the very same numbers need no second solving.
            is_same = printed == given
            value = rubric.answer if is_same else exercise.answer(SimpleNamespace(**printed))
            typed = f"{value:.4g}" if rubric.tolerance else str(round(value))
            assert rubric.mark(typed).verdict == "right", where
            assert 1e-5 < abs(rubric.answer) < 1e7, where
            if rubric.unit == "probability":
                assert rubric.mark("1").verdict == "wrong", where
                assert 0 < rubric.answer < 1, where
            assert not re.search(r"<<|\bnan\b|\binf\b", question.solution), where
            assert (
                f"<<{list(exercise.steps)[-1]}" in exercise.solution
                or "<<answer" in exercise.solution
            ), where


def test_a_copied_answer_seldom_passes(chapter):
    for exercise in numeric_exercises(chapter):
        questions = [question for _, question in draws_of(exercise.id)]
        assert len({question.statement for question in questions}) >= DRAWS / 2, exercise.id
        answers = [question.rubric.answer for question in questions]
        best_guess = max(
            sum(abs(guess - answer) <= exercise.tolerance * abs(answer) for answer in answers)
            for guess in answers
        )
        assert best_guess <= DRAWS / 4, exercise.id


def test_each_named_slip_is_marked_wrong_and_named(chapter):
    for exercise in numeric_exercises(chapter):
        rubric = exercise.question().rubric
        for value, feedback in rubric.slips[: len(exercise.slips)]:
            assert rubric.mark(f"{value:.6g}") == ("wrong", feedback), exercise.id


def test_code_in_solutions_prints_what_the_solution_shows(chapter, capsys):
    for exercise in of_chapter(chapter):
        solution = exercise.question().solution
        programs = re.findall(r"```python\n(.*?)```", solution, re.DOTALL)
        assert programs or exercise.kind != "simulate", exercise.id
        exec("\n".join(programs), {})
        shown = "".join(re.findall(r"```text\n(.*?)```", solution, re.DOTALL))
        assert capsys.readouterr().out == shown, exercise.id
