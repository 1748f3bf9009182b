"""A notebook on its own, in an environment like Colab's. Installing needs the package index."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from zipfile import ZipFile

import nbformat
import pytest
from jupyter_client import KernelManager
from jupyter_client.kernelspec import KernelSpec
from nbformat.v4 import new_code_cell

from booktools.bundle import WHEEL, ZIP, build_wheel
from booktools.setup_cell import CELL_ID, install_source, setup_cell
from queuecourse.contents import CONTENTS, Contents
from tests.book.site import BOOK, NOTEBOOKS, PAGES, ROOT, build
from tests.book.test_launch_buttons import small_book
from tests.test_lower_bounds import COLAB
from tests.test_packaging import fill, git_copy, run

VIEW = "application/vnd.jupyter.widget-view+json"


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_the_first_code_is_the_set_up_for_the_books_address(name):
    cells = nbformat.read(BOOK / f"{name}.ipynb", as_version=4).cells
    first = next(cell for cell in cells if cell.cell_type == "code")
    assert (first.source, first.outputs) == (setup_cell(ROOT).source, []), "run `make notebooks`"


@pytest.mark.parametrize(
    ("url", "present", "advice"),
    [
        ("", [], f"Put {WHEEL} beside this notebook"),
        ("", ["queuelib_book-0.1-py3-none-any.whl"], ZIP),
        ("", [WHEEL], "pip could not install"),
        ("file:///nowhere", [], f"Put {WHEEL} beside this notebook"),
        ("file:///nowhere", ["queuelib.py"], "%pip uninstall -y queuelib"),
        (
            "file:///nowhere",
            [],
            "pip could not install queuelib-book[book] @ git+file://localhost/nowhere@main",
        ),
    ],
)
def test_it_stops_with_a_sentence_that_says_what_to_do(tmp_path, url, present, advice):
    (tmp_path / "_config.yml").write_text(f"repository: {{url: '{url}'}}", encoding="utf-8")
    for name in present:
        (tmp_path / name).touch()
    # With -S, no installed package is seen.
    command = [sys.executable, "-S", "-c", setup_cell(tmp_path).source]
    environment = {name: x for name, x in os.environ.items() if name != "PYTHONPATH"}
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert result.returncode and advice in result.stderr.partition("\nImportError: ")[2]


def test_an_address_is_put_as_pip_needs_it():
    urls = "https://github.com/a/b/", "git@github.com:a/b.git", "/srv/b", ""
    assert [install_source(url, "v2") for url in urls] == [
        "git+https://github.com/a/b@v2",
        "git+ssh://git@github.com/a/b.git@v2",
        "git+file://localhost/srv/b@v2",
        "",
    ]


def test_the_zip_has_each_page_as_it_is_downloaded_and_the_sites_wheel(site):
    with ZipFile(site / "_downloads" / ZIP) as archive:
        files = {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}
    assert files.pop(WHEEL) == (site / "_downloads" / WHEEL).read_bytes()
    assert files.pop("README.txt").decode().count(WHEEL) == 3  # Windows, macOS or Linux, Colab.
    assert {name.partition(".")[0] for name in files} == set(PAGES)
    for name, content in files.items():
        assert content == (site / "_sources/book" / name).read_bytes(), name


def test_the_wheel_numbers_the_chapters_as_its_site_does(tmp_path):
    reordered = Contents(reversed(CONTENTS.chapters.values())).to_json()
    (tmp_path / "contents.json").write_text(reordered, encoding="utf-8")
    wheel = build_wheel(tmp_path, tmp_path)
    with ZipFile(wheel) as archive:
        assert archive.read("queuecourse/contents.json").decode() == reordered
    assert wheel.name == WHEEL


class FrontEnd:
    """Runs cells in a kernel, and keeps each widget's state as a browser would."""

    def __init__(self, client):
        self.client, self.widgets, self.shown = client, {}, []

    def run(self, code):
        self.listen(self.client.execute(code))

    def slide(self, widget, index):
        content = {"comm_id": widget, "data": {"method": "update", "state": {"index": index}}}
        message = self.client.session.msg("comm_msg", content)
        self.client.shell_channel.send(message)
        self.listen(message["header"]["msg_id"])

    def listen(self, request):
        while True:
            message = self.client.get_iopub_msg(timeout=600)
            kind, content = message["msg_type"], message["content"]
            assert kind != "error" and content.get("name") != "stderr", content
            if kind in ("comm_open", "comm_msg"):
                state = self.widgets.setdefault(content["comm_id"], {})
                state |= content["data"].get("state", {}) | dict(
                    enumerate(map(bytes, message["buffers"]))
                )
            if kind == "display_data" and VIEW in content["data"]:
                self.shown.append(self.widgets[content["data"][VIEW]["model_id"]])
            if (
                content.get("execution_state") == "idle"
                and message["parent_header"].get("msg_id") == request
            ):
                return


def steps_for_this_system(how_to):
    """Return the words of each command in the how-to, for Windows or else for macOS and Linux."""
    lines = re.findall(r"(?m)^ {4}(\S.*)", how_to.read_text(encoding="utf-8"))
    windows, others = (
        [shlex.split(x.replace("\\", "/")) for x in y] for y in (lines[:3], lines[3:])
    )
    assert [words[1:] for words in windows] == [words[1:] for words in others]
    return windows if os.name == "nt" else others


@pytest.mark.skipif(
    sys.version_info >= (3, 14), reason="Colab's numpy has no wheel for this Python"
)
def test_a_downloaded_chapter_installs_the_book_and_has_a_live_slider(tmp_path, monkeypatch):
    cells = nbformat.read(BOOK / "mm1.ipynb", as_version=4).cells
    sources = [c.source for c in cells if c.cell_type == "code" and c.id != CELL_ID]
    # The build need not run them, since the reader's kernel will.
    code = [new_code_cell(source, metadata={"tags": ["skip-execution"]}) for source in sources]
    folder = small_book(tmp_path / "book", code)  # It has no repository.
    shutil.unpack_archive(build(folder, folder) / "_downloads" / ZIP, tmp_path / "My downloads")
    (unzipped,) = (tmp_path / "My downloads").iterdir()
    chapter = nbformat.read(unzipped / "mm1.ipynb", as_version=4)
    set_up, *code = [cell.source for cell in chapter.cells if cell.cell_type == "code"]
    create, install, launch = steps_for_this_system(unzipped / "README.txt")
    assert launch[0] == install[0] and launch[-1] in install

    run(sys.executable, *create[1:], cwd=unzipped)
    python = str(unzipped / install[0])
    monkeypatch.delenv("PYTHONPATH", raising=False)
    monkeypatch.setenv("PIP_NO_COMPILE", "0")  # pip reads this option backwards.
    fill(python, *COLAB, cwd=tmp_path)

    # As on Colab, with only the wheel uploaded, under the name that a second download gets.
    shutil.copy(unzipped / WHEEL, tmp_path / WHEEL.replace(".whl", " (1).whl"))
    kernel = KernelManager()
    kernel._kernel_spec = KernelSpec(argv=[python, "-m", "ipykernel", "-f", "{connection_file}"])
    kernel.start_kernel(cwd=tmp_path)
    client = kernel.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=120)
        front = FrontEnd(client)
        for source in set_up, *code:
            front.run(source)
        box = next(widget for widget in front.shown if widget["_model_name"] == "VBoxModel")
        slider, *_, picture, readouts = (x.removeprefix("IPY_MODEL_") for x in box["children"])
        before = front.widgets[picture][0]
        assert "<b>250 ms" in front.widgets[readouts]["value"]
        front.slide(slider, front.widgets[slider]["index"] + 4)
        assert "<b>500 ms" in front.widgets[readouts]["value"]
        assert front.widgets[picture][0] != before
        assert any("_esm" in widget for widget in front.shown)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    assert set(COLAB) <= set(run(python, "-m", "pip", "freeze", cwd=tmp_path).split())

    # With no wheel beside it, a notebook installs from the book's address, if there is one.
    uninstall = python, "-m", "pip", "uninstall", "--yes", "queuelib-book"
    run(*uninstall, "simpy", cwd=tmp_path)
    hosted = small_book(tmp_path / "hosted", url=git_copy(tmp_path / "source").as_uri())
    assert "Installed" in run(python, "-c", setup_cell(hosted).source, cwd=hosted)

    # After the how-to's step, the set-up cell has nothing left to install.
    run(*uninstall, cwd=tmp_path)
    # The book's dependencies are here already, and JupyterLab's are slow to install.
    run(python, *install[1:], "--no-deps", cwd=unzipped)
    assert "Installed" not in run(python, "-c", "\n".join([set_up, *code[:2]]), cwd=unzipped)
