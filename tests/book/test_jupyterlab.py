"""A chapter in a real JupyterLab, as a student on Binder meets it."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import suppress

import nbformat
import pytest
from playwright.sync_api import expect

from booktools.notebooks import METADATA
from booktools.run_notes import STILL_NOTE
from tests.book.animations import press, ready
from tests.book.drawn import check_every_setting
from tests.book.site import BOOK, NOTEBOOKS

PATIENCE = 120_000
STDERR = "[data-mime-type='application/vnd.jupyter.stderr']"
OPEN = """async path => {
    const kernelPreference = {shouldStart: false, canStart: false};
    await jupyterapp.commands.execute('docmanager:open', {path, kernelPreference});
}"""
NEAR_THE_TOP = "node => node.offsetParent && Math.abs(node.getBoundingClientRect().top) < 600"
WATCH = [
    "import queuelib as ql\nfrom queuelib.display import Animation",
    'Animation(ql.MM1(4, 5), alt="A queue.")',
    'Animation(ql.PriorityMG1(arrival_rates=[1, 2], service_rates=4), alt="Two classes.")',
    'Animation(ql.ClosedNetwork(population=4, service_rates=[2, 3], visits=1), alt="A loop.")',
    "Animation({x: ql.System(arrivals=ql.exponential(2), service=1, servers=3, dispatch=x)"
    ' for x in ("random", "shortest")}, alt="Two rules.", side_by_side=True, customers=2000)',
]


def text_only(name):
    """Return a notebook without its code, whose editors are slow to open, or its pictures."""
    notebook = nbformat.read(BOOK / f"{name}.ipynb", as_version=4)
    outputs = [x for cell in notebook.cells for x in cell.get("outputs", [])]
    texts = [x for x in outputs if {"text/markdown", "text/latex"} & x.get("data", {}).keys()]
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
    notebook.cells.append(nbformat.v4.new_code_cell(outputs=texts))
    return notebook


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Start JupyterLab on loopback, with settings of its own, and give notebooks' addresses."""
    tmp_path = tmp_path_factory.mktemp("lab")
    for name in NOTEBOOKS:
        shutil.copy(BOOK / f"{name}.ipynb", tmp_path)
        nbformat.write(text_only(name), tmp_path / f"{name}-text.ipynb")
    for path in BOOK.glob("*.md"):
        shutil.copy(path, tmp_path)
    shutil.copy(BOOK / "mm1.ipynb", tmp_path / "unrun.ipynb")
    cells = [nbformat.v4.new_code_cell(source) for source in WATCH]
    scratch = nbformat.v4.new_notebook(cells=cells, metadata=METADATA)
    nbformat.write(scratch, tmp_path / "watch.ipynb")
    settings = tmp_path / "settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
    settings.parent.mkdir(parents=True)
    settings.write_text(
        '{"windowingMode": "none"}', encoding="utf-8"
    )  # Render the cells that are off screen too.
    folders = {
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTER_DATA_DIR": "data",  # No signatures, so no notebook is trusted, as on Binder.
        "JUPYTER_CONFIG_DIR": "config",
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
    }
    token = secrets.token_hex(16)
    environment = os.environ | {name: str(tmp_path / x) for name, x in folders.items()}
    options = [
        "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser",
        "--LabApp.news_url=", "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]  # fmt: skip
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(
        command, cwd=tmp_path, env=environment | {"JUPYTER_TOKEN": token}
    ) as server:
        try:
            deadline = time.monotonic() + PATIENCE / 1000
            while not (
                started := [p for p in tmp_path.glob("runtime/jpserver-*.json") if p.stat().st_size]
            ):
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.2)
            port = json.loads(started[0].read_text(encoding="utf-8"))["port"]
            root = f"http://127.0.0.1:{port}/lab/workspaces"
            yield lambda name: f"{root}/{name}/tree/{name}.ipynb?token={token}"
        finally:
            server.terminate()
            # Told to stop while a kernel is starting, the server raises an error and runs on.
            with suppress(subprocess.TimeoutExpired):
                server.wait(10)
            server.kill()


def opened(browser, address):
    page = browser.new_page(viewport={"width": 1300, "height": 900})
    page.set_default_timeout(PATIENCE)
    page.goto(address)
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    return page


def still_notes(page):
    cells = nbformat.read(BOOK / "mm1.ipynb", as_version=4).cells
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    note = next(output for output in outputs if STILL_NOTE in output.get("metadata", {}))
    return page.locator(f"img[src$='{note.data['image/png'].strip()[-200:]}']")


@pytest.fixture(scope="module")
def reading(browser, lab):
    """A chapter that has not been run."""
    with opened(browser, lab("unrun")) as page:
        yield page


def test_a_citation_lands_on_its_entry(reading):
    # The first opens the bibliography, and the second finds it open.
    for key, words in ("kendall1953", "Markov chain"), ("erlang1909", "telephone"):
        reading.evaluate(OPEN, "unrun.ipynb")
        reading.locator(f".jp-Notebook a[href$='#{key}']").first.click()
        entry = reading.locator(f".jp-MarkdownViewer li:has([data-jupyter-id={key}])")
        expect(entry).to_be_in_viewport(timeout=PATIENCE)
        expect(entry).to_contain_text(words, ignore_case=True)


def test_a_mention_lands_on_its_label_in_this_chapter_or_another_that_is_open(reading):
    reading.evaluate(OPEN, "mmm.ipynb")
    expect(reading.locator("[data-jupyter-id=eq-erlang-c]")).to_be_attached(timeout=PATIENCE)
    for name, label in [
        ("unrun", "fig-mm1-knee"),
        ("unrun", "eq-mm1-mean-wait"),
        ("loss_systems", "eq-erlang-c"),
    ]:
        reading.evaluate(OPEN, f"{name}.ipynb")
        reading.locator(f"a[href$='#{label}']:not(details a):visible").last.click()
        target = reading.locator(f"p:has(> [data-jupyter-id={label}])")
        reading.wait_for_function(NEAR_THE_TOP, arg=target.element_handle())


def test_a_slider_redraws_the_figure_and_a_section_link_lands_on_its_heading(browser, lab):
    with opened(browser, lab("mm1")) as page:
        expect(page.locator("strong", has_text="Run this notebook first")).to_be_in_viewport()
        expect(still_notes(page).first).to_be_visible()
        # Do as the notes say.
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
        readouts = page.locator(".widget-html-content").first
        expect(readouts).to_contain_text("Mean response: 250 ms", timeout=PATIENCE)
        picture = page.locator("img.widget-image").first
        before = picture.screenshot()
        for _ in range(4):
            page.locator(".noUi-handle").first.press("ArrowRight")
        expect(readouts).to_contain_text("Mean response: 500 ms", timeout=PATIENCE)
        assert picture.screenshot() != before
        assert page.locator(STDERR).count() == 0
        expect(still_notes(page)).to_have_count(0, timeout=PATIENCE)

        page.get_by_role("link", name="Kendall's notation").first.click()
        heading = page.get_by_role("heading", name="Kendall's notation")
        expect(heading).to_be_in_viewport(timeout=PATIENCE)


def test_each_kind_of_animation_draws_its_simulation_and_takes_the_keyboard(browser, lab):
    setup, *cells = WATCH
    exec(setup, names := {})
    with opened(browser, lab("watch")) as page:
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        players = page.locator(".ql-animation")
        expect(players).to_have_count(len(cells), timeout=PATIENCE)
        for player, cell in zip(players.all(), cells, strict=True):
            check_every_setting(ready(player), eval(cell, names))
        player = players.first
        player.get_by_role("radio", name="Overloaded").press("ArrowUp")
        expect(player.get_by_role("radio", name="Heavy")).to_be_checked()
        player.get_by_role("button", name="Play").press("Enter")
        expect(player.get_by_role("status")).to_contain_text("Arrivals so far", timeout=PATIENCE)
        press(player, "Pause")
        assert page.locator(STDERR).count() == 0


def test_the_text_renders_with_no_raw_markup(browser, lab, subtests):
    with opened(browser, lab("watch")) as page:
        for name in NOTEBOOKS:
            with subtests.test(name):
                page.evaluate("jupyterapp.shell.currentWidget?.dispose()")
                page.evaluate(OPEN, f"{name}-text.ipynb")
                check_the_text(page, nbformat.read(BOOK / f"{name}.ipynb", as_version=4).cells)


def check_the_text(page, cells):
    rendered = page.locator(".jp-MarkdownOutput")
    count = sum(cell.cell_type == "markdown" for cell in cells)
    expect(rendered).to_have_count(count, timeout=PATIENCE)
    title = cells[0].source[2:].partition("\n")[0]
    expect(rendered.first).to_contain_text(title, timeout=PATIENCE)
    typeset = "nodes => !nodes.some(node => node.textContent.includes('$'))"
    page.wait_for_function(typeset, arg=rendered.element_handles(), polling=200)
    text = "\n".join(rendered.all_text_contents())
    assert re.findall(r".{0,20}(?:\\[a-z]+\{|\*\*[A-Z]|```|</?details|@@).{0,20}", text) == []
    assert page.locator("mjx-merror").count() == 0
    # In a block quote, an equation on several lines would take the quote marks in.
    formulas = page.locator("mjx-assistive-mml").all_text_contents()
    assert formulas and not [formula for formula in formulas if formula.endswith(">")]
