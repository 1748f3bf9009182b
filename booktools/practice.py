"""Publish each numeric exercise's draws, as scripts that a page adds when a reader asks."""

import json
from dataclasses import asdict
from functools import lru_cache
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from sphinx.application import Sphinx

from queuecourse import Numeric, WrittenPart, exams
from queuecourse.bank import of_chapter
from queuecourse.contents import CONTENTS, Contents
from queuecourse.draws import as_printed, published
from queuecourse.practice import answer_box
from queuecourse.questions.definition import Question, exercise_of

from .cores import in_background
from .exercise_cells import PRACTICE_PAGE
from .finding.mentions import link_mentions
from .numbering import contents_of


def numeric_ids(contents: Contents = CONTENTS) -> dict[str, list[str]]:
    """Return the ids of each chapter's numeric exercises."""
    return {
        name: [e.id for e in of_chapter(name) if isinstance(e, Numeric)]
        for name in contents.chapters
    }


def solvable_ids(contents: Contents = CONTENTS) -> dict[str, list[str]]:
    """Return the ids of each page's answer boxes: exercises, or the practice exam's parts."""
    parts = [
        name
        for problem in exams.practice_exam(contents)
        for (name, _, _), part in zip(problem.outline(), problem.parts, strict=True)
        if not isinstance(part, WrittenPart)
    ]
    return numeric_ids(contents) | {PRACTICE_PAGE: parts}


def written_ids(contents: Contents = CONTENTS) -> dict[str, list[str]]:
    """Return the ids of each page's exercises or parts with no answer box, to be ticked off."""
    every = {name: of_chapter(name) for name in contents.chapters}
    pages = every | {PRACTICE_PAGE: exams.practice_exam(contents)}
    return {
        page: [name for x in pages[page] for name, _, _ in x.outline() if name not in marked]
        for page, marked in solvable_ids(contents).items()
    }


def list_exercises(app: Sphinx) -> None:
    """Give every page the chapters' exercises, to count what is solved, and the answers' reader."""
    contents = contents_of(Path(app.srcdir))
    for name, ids in ("BOOK_EXERCISES", solvable_ids), ("BOOK_WRITTEN", written_ids):
        app.add_js_file(None, body=f"window.{name} = {json.dumps(ids(contents))};")
    # The package holds the reading of numbers, because its homework page needs it too.
    app.config.html_static_path.append(str(files("queuecourse.questions") / "reading.js"))
    app.add_js_file("reading.js")


def write_draws(app: Sphinx, _env: object) -> None:
    """Write ``_static/draws/<id>.js`` for each numeric exercise or problem of the pages built."""
    if app.builder.format != "html":
        return
    folder = Path(app.outdir, "_static", "draws")
    folder.mkdir(parents=True, exist_ok=True)
    contents = contents_of(Path(app.srcdir))
    for page, ids in solvable_ids(contents).items():
        if f"book/{page}" in app.env.found_docs:
            in_background(app, _write_draws_of, ids, contents, folder)


def _write_draws_of(ids: list[str], contents: Contents, folder: Path) -> None:
    for name in set(map(exercise_of, ids)):
        book, *others = published(name, contents)
        draws = json.dumps([_as_data(as_printed(draw, contents), contents) for draw in others])
        script = f'(window.BOOK_DRAWS ??= {{}})["{name}"] = {draws};\n'
        if book.rubric:  # For a practice set, which has no chapter's markup to start from.
            box = json.dumps(answer_box(name, book.rubric))
            script += f"document.currentScript.answerBox = {box};\n"
        (folder / f"{name}.js").write_text(script, encoding="utf-8")


def _as_data(question: Question, contents: Contents) -> dict[str, Any]:
    """Return the texts and the rubrics, named as ``exercise_parts`` names their places."""
    data: dict[str, Any] = {"statement": render(question.story, contents)}
    for part in question.flat:
        suffix, asked = (f"-{part.letter}", part.labelled) if part.letter else ("", part.prompt)
        texts = {"statement": asked, "hint": part.hint, "solution": part.solution}
        data |= {name + suffix: render(text, contents) for name, text in texts.items()}
        data[f"rubric{suffix}"] = part.rubric and asdict(part.rubric)
    return data


def page_markdown() -> MarkdownIt:
    """Return a renderer that writes Sphinx's markup, which the theme and MathJax look for."""
    markdown = MarkdownIt(options_update={"html": False, "typographer": True})
    markdown.enable(["table", "smartquotes"]).use(dollarmath_plugin)
    math = 'class="math notranslate nohighlight"'
    # Given a token's escaped content, each returns its HTML.
    forms = {
        "math_inline": lambda tex: rf"<span {math}>\({tex}\)</span>",
        "math_block": lambda tex: rf"<div {math}>\[{tex}\]</div>",
        "table_open": lambda _: '<div class="pst-scrollable-table-container"><table class="table">',
        "table_close": lambda _: "</table></div>",
    }

    def rule(_renderer: object, tokens: list[Any], index: int, *_: object) -> str:
        return forms[tokens[index].type](escape(tokens[index].content, quote=False))

    for kind in forms:
        markdown.add_render_rule(kind, rule)
    return markdown


_MARKDOWN = page_markdown()


@lru_cache(maxsize=64)  # Most hints are the same in every draw.
def render(text: str, contents: Contents = CONTENTS) -> str:
    """Return an exercise's Markdown as the page would show it, with its mentions linked."""
    return link_mentions(_MARKDOWN.render(text), contents)
