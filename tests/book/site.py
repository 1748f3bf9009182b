"""Build the book and open it in Chromium: shared by the browser tests and the benchmark."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager, redirect_stdout
from functools import lru_cache
from io import StringIO
from pathlib import Path
from symtable import symtable
from unittest.mock import patch

import matplotlib as mpl
import nbformat
import pytest
import yaml
from myst_nb.core.read import read_myst_markdown_notebook
from playwright.sync_api import sync_playwright

from booktools.cores import ONE_CORE
from queuelib.display import Animation, Explorer

ROOT = Path(__file__).parents[2]
BOOK = ROOT / "book"
COMPONENTS = (BOOK / "_static/components.js").read_text(encoding="utf-8")
_TOC = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
PAGES = ["index", *(Path(c["file"]).name for part in _TOC["parts"] for c in part["chapters"])]
NOTEBOOKS = [name for name in PAGES if (BOOK / f"{name}.ipynb").exists()]
# The headless shell is the same engine without the windows, and opens a page in half the time.
_BROWSERS = "chromium-headless-shell", "chromium", "google-chrome", "chromium-browser"
CHROMIUM = next(filter(None, map(shutil.which, _BROWSERS)), None)
_NO_NETWORK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
_NO_TYPESETTING = """document.addEventListener('readystatechange', () => {
    if (window.MathJax) MathJax.startup = {typeset: false};
}, {once: true});"""
#: Sets `openedStorage` when the page reads the storage or listens to it.
WATCH_STORAGE = """{
    const {get} = Object.getOwnPropertyDescriptor(window, 'localStorage');
    Object.defineProperty(window, 'localStorage', {
        get: () => (window.openedStorage = true, get.call(window)),
    });
    const listen = addEventListener;
    window.addEventListener = (type, ...rest) => {
        if (type === 'storage') window.openedStorage = true;
        listen(type, ...rest);
    };
}"""
FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")


def need(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"this test needs {what}")


def build(source, output):
    """Build with warnings as errors, and return the site's folder."""
    command = [sys.executable, "-m", "booktools.build", "html", "--source", source]
    result = subprocess.run(
        [*command, "--output", output], cwd=ROOT, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    assert ONE_CORE not in result.stdout
    return output / "_build" / "html"


@contextmanager
def chromium(*flags):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=[_NO_NETWORK, *flags])


@contextmanager
def visit(browser, url, first="", earlier="", typeset=True, **options):
    """Open a page; then fail on any error, or any request for something outside its site.

    The script `first` runs before the page's own. It must not open the storage, or even listen
    to it: Chromium may give a file that does so too soon an empty one, which keeps nothing.
    To fill the storage, use the script `earlier`, which runs in the same tab before the visit.

    Typesetting is most of a chapter's loading, so a test that looks at no formula may do without.
    """
    home = re.sub(r"(/book|/slides)?/[^/]*$", "", re.split(r"[?#]", url)[0])
    context = browser.new_context(offline=url.startswith("file:"), **options)
    page, faults = context.new_page(), []
    if earlier:
        page.goto((ROOT / "requirements.txt").as_uri())  # All files share one storage.
        page.evaluate(earlier)

    def note(request):
        if not request.url.startswith((home, "blob:")):
            faults.append(f"asked for {request.url}")

    page.on("request", note)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.add_init_script(first if typeset else _NO_TYPESETTING + first)
    try:
        page.goto(url)
        if options.get("java_script_enabled", True):
            page.evaluate("window.MathJax?.startup?.promise")
        yield page
        assert not faults, faults
    finally:
        context.close()


def let_events_arrive(page):
    """Wait for a few frames: changes of medium, size and visibility are announced between them."""
    page.evaluate(
        "async () => { for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame); }"
    )


def code_of(name):
    return "\n".join(_code_cells(name))


def _code_cells(name):
    if (BOOK / f"{name}.ipynb").exists():
        cells = nbformat.read(BOOK / f"{name}.ipynb", as_version=4).cells
    else:
        text = (BOOK / f"{name}.md").read_text(encoding="utf-8")
        cells = read_myst_markdown_notebook(text).cells if "{code-cell}" in text else []
    return [cell.source for cell in cells if cell.cell_type == "code"]


def _cells_for_live_parts(name):
    """Return the cells that make an explorer or an animation, and those that define their names.

    If they depend on another cell in some other way, they will disagree with the page.
    """
    kept, needed = [], set()
    for source in reversed(_code_cells(name)):
        cell = symtable(source, name, "exec")
        defined = {x.get_name() for x in cell.get_symbols() if x.is_assigned() or x.is_imported()}
        used = _globals_used_in(cell)
        if defined & needed or used & {"Explorer", "Animation"}:
            kept.insert(0, source)
            needed = needed - defined | used
    return kept


def _globals_used_in(scope):
    own = {x.get_name() for x in scope.get_symbols() if x.is_referenced() and x.is_global()}
    return own.union(*map(_globals_used_in, scope.get_children()))


def explorers_in(name):
    return declared_in(name, Explorer)


def declared_in(name, kind):
    """Return the explorers or the animations that a page's code makes."""
    return [made for made in _run_here(name) if isinstance(made, kind)]


@lru_cache(maxsize=1)
def _run_here(name):
    mpl.use("agg")
    with ExitStack() as stack:
        watched = [
            stack.enter_context(patch.object(x, "__init__", autospec=True, side_effect=x.__init__))
            for x in (Explorer, Animation)
        ]
        # Drawing is slow, and both nbval and the build do it.
        stack.enter_context(patch("queuelib.display.output.publish_picture"))
        stack.enter_context(redirect_stdout(StringIO()))
        stack.enter_context(mpl.rc_context())
        exec("\n".join(_cells_for_live_parts(name)), {})
    calls = [call for made in watched for call in made.call_args_list]
    for call in calls:
        call.args[0].declared_with = call.kwargs
    return [call.args[0] for call in calls]
