"""The notebooks as stored: in step with their sources, and guarded by nbval."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from booktools.notebooks import refresh
from queuecourse.bank import CHAPTERS
from tests.book.site import BOOK, PAGES, ROOT


def cells_of(name):
    return nbformat.read(BOOK / f"{name}.ipynb", as_version=4).cells


def prose_of(name):
    return "\n\n".join(cell.source for cell in cells_of(name) if cell.cell_type == "markdown")


def test_the_bank_and_the_contents_list_the_same_chapters():
    assert tuple(PAGES[1 : len(CHAPTERS) + 1]) == CHAPTERS


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_has_its_parts_and_only_portable_markup(chapter):
    prose = prose_of(chapter)
    for part in "**Predict", "**Quick check", "## Common mistakes", "## Summary":
        assert part in prose
    assert not re.search(r"```\{|:::|\{\w+\}`|\\newcommand|\\def\b", prose)
    assert not any(
        "NBVAL" in cell.source or "nbval" in str(cell.metadata) for cell in cells_of(chapter)
    )


def test_equations_are_numbered_in_order():
    for number, chapter in enumerate(CHAPTERS, start=1):
        tags = re.findall(r"\\tag\{(.+?)\}", prose_of(chapter))
        assert tags == [f"{number}.{n}" for n in range(1, len(tags) + 1)]


def test_refreshing_an_unchanged_notebook_changes_nothing(tmp_path):
    copy = tmp_path / "mm1.ipynb"
    shutil.copy(BOOK / "mm1.ipynb", copy)
    if refresh(copy):  # Another machine may draw the pictures a little differently.
        assert not refresh(copy)


@pytest.mark.parametrize(
    "measure", ["mean_in_system", "mean_response", "mean_busy_period", "prob_wait"]
)
def test_a_formula_that_is_three_percent_out_fails_nbval(tmp_path, measure):
    shutil.copytree(ROOT / "queuelib", tmp_path / "queuelib")
    shutil.copy(BOOK / "mm1.ipynb", tmp_path)
    module = tmp_path / "queuelib/models/mm1.py"
    source = module.read_text(encoding="utf-8")
    pattern = rf"(class MM1\(.*?def {measure}\(.*?return )"
    module.write_text(re.sub(pattern, r"\1 1.03 * ", source, count=1, flags=re.DOTALL), "utf-8")
    options = "-x", "-p", "nbval.plugin", "--nbval", "--nbval-current-env"
    result = subprocess.run(
        [sys.executable, "-m", "pytest", *options, "mm1.ipynb"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1 and "Cell outputs differ" in result.stdout
