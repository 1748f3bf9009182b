"""What a reader meets on Binder, before running anything. Installing needs the package index."""

import os
import re
import venv

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from booktools.run_notes import STILL_NOTE, add_run_notes, opening_note
from queuelib.display.output import WIDGET_TYPE
from tests.book.site import BOOK, NOTEBOOKS, ROOT, build
from tests.book.sources import links_in, text_of
from tests.book.test_launch_buttons import small_book
from tests.test_packaging import copy_of_the_source, fill, run

every_notebook = pytest.mark.parametrize("name", NOTEBOOKS)


def cells_of(name):
    return nbformat.read(BOOK / f"{name}.ipynb", as_version=4).cells


def never_run(cells):
    """nbval compares no output for such a cell, so any result would pass."""
    return [c.source for c in cells if c.cell_type == "code" and c.execution_count is None]


def is_note(output):
    return STILL_NOTE in output.get("metadata", {})


@every_notebook
def test_every_stored_code_cell_was_run(name):
    assert never_run(cells_of(name)) == [], "run `make notebooks`"


def test_a_cell_that_was_never_run_is_noticed():
    cells = [new_markdown_cell("Text"), new_code_cell("1", execution_count=1), new_code_cell("2")]
    assert never_run(cells) == ["2"]


@every_notebook
def test_the_opening_and_each_still_say_how_to_run_the_notebook(name):
    cells = cells_of(name)
    assert cells[1] == opening_note(), "run `make notebooks`"
    for cell in cells:
        if cell.cell_type == "code" and re.search(r"(?m)^(Explorer|Animation)\(", cell.source):
            assert any(map(is_note, cell.outputs)), f"no note above the still of\n{cell.source}"


def test_only_a_widget_gets_a_note_and_the_opening_gets_just_one():
    figure = new_output("display_data", {"image/png": "", "text/plain": "A figure."})
    widget = new_output("display_data", {"image/png": "", WIDGET_TYPE: {"model_id": "a"}})
    outputs = [new_output("stream", text="1"), widget, figure, widget]
    cells = [new_markdown_cell("# Title"), opening_note(), new_code_cell(outputs=outputs)]
    add_run_notes(notebook := new_notebook(cells=cells))
    _, note, code = notebook.cells
    assert note == opening_note()
    assert [is_note(x) for x in code.outputs] == [False, True, False, False, True, False]


def test_the_built_page_shows_neither_note(tmp_path):
    cell = new_code_cell(
        "import queuelib as ql\nfrom queuelib.display import Animation\n"
        'Animation(ql.MM1(4, 5), alt="A queue.", customers=1000)',
        outputs=[new_output("display_data", {WIDGET_TYPE: {"model_id": "a"}})],
    )
    add_run_notes(notebook := new_notebook(cells=[new_markdown_cell("Text."), cell]))
    small_book(tmp_path, notebook.cells)
    site = build(tmp_path, tmp_path)
    page = (site / "book/mm1.html").read_text(encoding="utf-8")
    assert "Run All Cells" not in page
    assert len(re.findall(r'<img [^>]*src="[^"]*_images/', page)) == 1
    assert "Run All Cells" in (site / "_sources/book/mm1.ipynb").read_text(encoding="utf-8")


def test_no_link_from_a_notebook_leads_only_to_sphinx_directives():
    """JupyterLab shows a directive as code, so the text must say how else to read it."""
    targets = {(x.page, x.fragment) for name in NOTEBOOKS for x in links_in(text_of(name))}
    for page, fragment in sorted(targets):
        if (path := BOOK / f"{page}.md").exists():
            text = path.read_text(encoding="utf-8")
            start = max(text.find(f"# {fragment.replace('-', ' ')}\n"), 0) if fragment else 0
            before, directive, _ = text[start:].partition("```{")
            assert not directive or "`help(" in before, f"{path.name}#{fragment}"


@pytest.mark.skipif(os.name == "nt", reason="Binder runs on Linux")
def test_an_edit_to_the_library_takes_effect_after_binders_steps(tmp_path):
    # With either folder, repo2docker would ignore the files at the top.
    assert not (ROOT / "binder").exists() and not (ROOT / ".binder").exists()
    source, prefix = copy_of_the_source(tmp_path / "source"), tmp_path / "env"
    venv.create(prefix)
    fill(prefix, "pip", cwd=tmp_path)
    environment = {name: x for name, x in os.environ.items() if name != "PYTHONPATH"}
    environment["KERNEL_PYTHON_PREFIX"] = str(prefix)
    python = prefix / "bin/python"
    run(
        python,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-compile",
        ".",
        cwd=source,
        env=environment,
    )
    run("bash", ROOT / "postBuild", cwd=source, env=environment)
    (source / "queuelib/__init__.py").write_text("print('edited')", encoding="utf-8")
    assert run(python, "-c", "import queuelib", cwd=tmp_path, env=environment) == "edited\n"
