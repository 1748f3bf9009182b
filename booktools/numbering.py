"""Number the book from ``_toc.yml`` and its labels: ``python -m booktools.numbering``.

This rewrites sources only. `make notebooks` calls it, and then runs the notebooks.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from functools import cache
from pathlib import Path

import nbformat
import yaml
from nbformat import NotebookNode

from queuecourse import bank
from queuecourse.contents import BLANK, CONTENTS, Chapter, Contents, exercise_label

from . import labels
from .exercise_cells import PRACTICE_PAGE, TAG, exercise_cells, practice_cells
from .files import ROOT, write_if_changed
from .formula_sheet import formula_sheet, title_of
from .paper_formulas import paper_formulas

#: The key, in a code cell's metadata, of the labels of the numbers that its code mentions.
MENTIONS = "mentions"
_NEEDS = re.compile(r"^\*\*Before you start\.\*\*.*", re.MULTILINE)
_SHEET = "formula_sheet.md"


def without_numbers(notebook: NotebookNode) -> NotebookNode:
    """Return a copy of a notebook as its author writes it: with no numbers and no exercises."""
    notebook = deepcopy(notebook)
    notebook.cells = [cell for cell in notebook.cells if TAG not in cell.metadata.get("tags", [])]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.source = labels.code_without_numbers(cell.source, cell.metadata.pop(MENTIONS, {}))
        else:
            cell.source = labels.markdown_without_numbers(cell.source)
    return notebook


def renumbered(root: Path, contents: Contents | None = None) -> dict[Path, str]:
    """Return the text that each file under `root` should have, for its ``_toc.yml`` or `contents`.

    `root` is the checkout or a copy of its book. A mistake in any page raises `ValueError`.
    """
    book = root / "book"
    stored = {path.stem: nbformat.read(path, 4) for path in sorted(book.glob("*.ipynb"))}
    drafts = {name: without_numbers(notebook) for name, notebook in stored.items()}
    contents = contents or read_contents(root, drafts)
    texts = {index_of(root): contents.to_json()}
    for name, draft in drafts.items():
        with _naming(f"{name}.ipynb"):
            notebook = _with_numbers(deepcopy(draft), contents, name)
            if name in contents.chapters:
                notebook.cells += _keeping_outputs(exercise_cells(name, contents), stored[name])
            elif name == PRACTICE_PAGE:
                notebook.cells += _keeping_outputs(practice_cells(contents), stored[name])
        texts[book / f"{name}.ipynb"] = nbformat.writes(notebook) + "\n"
    pages = {path: path.read_text(encoding="utf-8") for path in sorted(book.glob("*.md"))}
    chapters = {name: drafts[name] for name in contents.chapters}
    pages[book / _SHEET] = formula_sheet(chapters)
    for path, text in pages.items():
        with _naming(path.name):
            unnumbered = labels.markdown_without_numbers(text)
            if path.stem != "bibliography":  # Its chapters and volumes are other books'.
                _refuse_typed_numbers(unnumbered)
            texts[path] = labels.markdown_with_numbers(unnumbered, contents, path.stem)
    texts[index_of(root).with_name("formulas.json")] = paper_formulas(chapters, contents)
    return texts


def renumber(root: Path = ROOT, contents: Contents | None = None) -> list[Path]:
    """Write every number under `root`, and return the files that changed."""
    texts = renumbered(root, contents)
    changed = [path for path, text in texts.items() if write_if_changed(path, text.encode())]
    contents_of.cache_clear()
    return changed


def read_contents(root: Path, drafts: dict[str, NotebookNode] | None = None) -> Contents:
    """Return the contents that ``_toc.yml`` and the notebooks under `root` now give.

    `drafts` holds any of those notebooks that have been read already, without their numbers.
    """
    paths = (root / "book" / f"{name}.ipynb" for name in chapters_in_order(root))
    return Contents(_chapter(path, (drafts or {}).get(path.stem)) for path in paths)


def chapters_in_order(root: Path) -> list[str]:
    """Return the names of the pages in the numbered parts of ``_toc.yml``."""
    parts = yaml.safe_load((root / "_toc.yml").read_text(encoding="utf-8")).get("parts", [])
    return [
        Path(x["file"]).name for part in parts if part.get("numbered") for x in part["chapters"]
    ]


def index_of(root: Path) -> Path:
    """Return the file that holds the contents: in the package, or else beside a copy's book."""
    package = root / "queuecourse"
    return (package if package.is_dir() else root) / "contents.json"


@cache
def contents_of(root: Path) -> Contents:
    """Return the contents by which the book under `root` was numbered."""
    index = index_of(Path(root))
    return Contents.from_json(index.read_text(encoding="utf-8")) if index.exists() else CONTENTS


def _chapter(path: Path, draft: NotebookNode | None) -> Chapter:
    name = path.stem
    if not path.exists():
        raise ValueError(f"_toc.yml lists the chapter {name}, but there is no book/{name}.ipynb")
    draft = draft or without_numbers(nbformat.read(path, 4))
    source = "\n\n".join(cell.source for cell in draft.cells)
    needs = re.findall(r"\]\((\w+)\.ipynb", "".join(_NEEDS.findall(source)))
    exercises = [exercise_label(exercise.id) for exercise in bank.written_for(name)]
    defined = *labels.defined_in(source), *exercises
    return Chapter(name, tuple(dict.fromkeys(needs)), defined, title_of(source))


def _with_numbers(notebook: NotebookNode, contents: Contents, page: str) -> NotebookNode:
    for cell in notebook.cells:
        if cell.cell_type == "code":
            _refuse_typed_numbers("\n".join(labels.words_in_code(cell.source)))
            cell.source, mentions = labels.code_with_numbers(cell.source, contents)
            cell.metadata.update({MENTIONS: mentions} if mentions else {})
        else:
            _refuse_typed_numbers(cell.source)
            cell.source = labels.markdown_with_numbers(cell.source, contents, page)
        if blank := re.search(rf"\b(?:Figure|Example) {re.escape(BLANK)}:.*", cell.source):
            raise ValueError(f"the label must come just before {blank[0]!r}")
    return notebook


def _keeping_outputs(cells: list[NotebookNode], stored: NotebookNode) -> list[NotebookNode]:
    """Return the cells, but each as it is stored where its source is the same."""
    old = {(cell.id, cell.source): cell for cell in stored.cells}
    return [old.get((cell.id, cell.source), cell) for cell in cells]


def _refuse_typed_numbers(source: str) -> None:
    if typed := labels.typed_numbers(source):
        raise ValueError(
            f"{typed[0]} is typed with no label, so it would go stale. Write a mention as "
            "[](#eq-some-label) or [](mm1.ipynb); docs/contributing.md has the other forms"
        )


@contextmanager
def _naming(page: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{page}: {error}") from None


if __name__ == "__main__":
    try:
        for rewritten in renumber():
            print(f"{rewritten.name}: renumbered")
    except ValueError as mistake:
        raise SystemExit(mistake) from None
