"""Share the tests out among pytest-xdist's workers."""

import os

import pytest

from booktools import garbage

garbage.collect_garbage_seldom()
os.environ["PYTHONSTARTUP"] = garbage.__file__  # Each kernel runs it too.

pytest.register_assert_rewrite(
    "tests.book.accessibility", "tests.book.controls", "tests.book.drawn"
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Keep on one worker a notebook's cells, and tests that share JupyterLab, draws or Firefox."""
    for item in items:
        shares = item.path.suffix == ".ipynb" or item.path.name in ("test_bank.py", "test_draws.py")
        if shares or _uses(item, "lab"):
            item.add_marker(pytest.mark.xdist_group(item.path.name))
        elif _uses(item, "firefox"):
            item.add_marker(pytest.mark.xdist_group("firefox"))
    # One test starts the build. The others that need it come last, so that no worker waits.
    on_the_site = [item for item in items if _uses(item, "site")]
    others = [item for item in items if not _uses(item, "site")]
    items[:] = on_the_site[:1] + others + on_the_site[1:]


def _uses(item: pytest.Item, fixture: str) -> bool:
    return fixture in getattr(item, "fixturenames", ())
