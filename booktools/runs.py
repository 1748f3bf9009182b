"""Run a page's code once, and keep the outputs for the stored notebook, the site and the PDF."""

import json
import os
import re
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook

from queuelib.display.output import PAGE_TYPE

from . import digests, garbage
from .files import ROOT

CACHE = ROOT / "_build" / "runs"
#: How many runs the cache keeps: those used last, and enough for several versions of the book.
KEPT = 150
CORES = min(os.cpu_count() or 1, 8)
SECONDS_FOR_A_CELL = 300

_TAGS_THAT_CHANGE_A_RUN = {"raises-exception", "skip-execution", "remove-stderr"}
_ASK_FOR_PAGES = f"get_ipython().display_formatter.active_types.append({PAGE_TYPE!r})"
_COLLECT_SELDOM = f"__import__('runpy').run_path({garbage.__file__!r}, run_name='__main__')"
_COLOUR = re.compile(r"\x1b\[[\d;]*m")


class RunError(Exception):
    """A cell failed, or wrote to standard error."""


def read_page(path: Path) -> NotebookNode:
    """Read a notebook, or a Markdown page as a notebook."""
    return parse_page(path.read_text(encoding="utf-8"), path)


def parse_page(text: str, path: Path) -> NotebookNode:
    """Return the notebook that `text`, the contents of `path`, describes."""
    if path.suffix == ".ipynb":
        return nbformat.reads(text, as_version=4)
    # Imported here, so that running one notebook does not wait for Sphinx.
    from myst_nb.core.read import read_myst_markdown_notebook

    notebook = read_myst_markdown_notebook(text, add_source_map=True, path=path)
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"  # Or each reading would draw new ids.
    return notebook


def run_all(notebooks: dict[Path, NotebookNode]) -> None:
    """Give each notebook its outputs, using every core. Raise a `RunError` naming all that fail."""
    # One to spare, since a kernel is idle for a while as it starts and as it stops.
    pool = ThreadPoolExecutor(CORES + 1)
    try:
        library = digests.of_library()
        jobs = [pool.submit(_run, path, notebook, library) for path, notebook in notebooks.items()]
        errors = [error for job in jobs if (error := job.exception())]
    finally:
        pool.shutdown(cancel_futures=True)
    for error in errors:
        if not isinstance(error, RunError):
            raise error
    if errors:
        raise RunError("\n\n".join(map(str, errors)))


def _run(path: Path, notebook: NotebookNode, library: str) -> None:
    """Fill in the outputs from the cache, running the code first if they are not there."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    if not cells:
        return
    code = [
        (cell.source, sorted(_TAGS_THAT_CHANGE_A_RUN.intersection(cell.metadata.get("tags", []))))
        for cell in cells
    ]
    entry = _entry(path, code, library)
    results = _load(entry)
    if results is None:
        sys.stdout.write(f"Running {path.name}\n")
        sys.stdout.flush()
        results = _execute(path, code)
        # If a file was edited meanwhile, nobody knows which version the kernel read.
        if entry == _entry(path, code, digests.of_library()):
            _save(entry, results)
    for cell, result in zip(cells, results, strict=True):
        cell.update(nbformat.from_dict(result))


def run_uncached(path: Path, notebook: NotebookNode) -> None:
    """Run a notebook that may read any file, and keep its outputs but for standard error."""
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    code = [(cell.source, [*cell.metadata.get("tags", []), "remove-stderr"]) for cell in cells]
    for cell, result in zip(cells, _execute(path, code), strict=True):
        cell.update(nbformat.from_dict(result))
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]


def _entry(path: Path, code: object, library: str) -> Path:
    data, runner = digests.of_folder(path.parent / "data"), digests.of_file(Path(__file__))
    return CACHE / f"{digests.digest(code, library, data, runner)}.json"


def _search_path() -> str:
    """Return a PYTHONPATH by which another process imports the same library as this one."""
    first = [str(package.parent) for package in digests.LIBRARY]
    return os.pathsep.join(filter(None, [*first, os.environ.get("PYTHONPATH")]))


def _execute(path: Path, code: Iterable[tuple[str, list[str]]]) -> list[dict[str, object]]:
    cells = [new_code_cell(source, metadata={"tags": tags}) for source, tags in code]
    client = NotebookClient(
        new_notebook(cells=cells),
        kernel_name="python3",
        extra_arguments=[f"--IPKernelApp.exec_lines={_ASK_FOR_PAGES}; {_COLLECT_SELDOM}"],
        timeout=SECONDS_FOR_A_CELL,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    )
    # What a cell draws inside a widget, as `interact` does, stays an output, as nbval sees it.
    client.widget_registry.clear()
    # With no installed kernel to find, Jupyter starts this Python, whose packages are in the key.
    client.create_kernel_manager().kernel_spec_manager = KernelSpecManager(kernel_dirs=[])
    # numpy's own threads would only fight the other kernels for the cores.
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": _search_path()}
    try:
        client.execute(env=environment)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        raise RunError(f"{path.name} stopped. {_COLOUR.sub('', str(error))}") from None
    for cell in cells:
        for output in cell.outputs:
            if output.get("name") == "stderr" and "remove-stderr" not in cell.metadata.tags:
                raise RunError(
                    f"{path.name} wrote to standard error, which a page must not show:\n"
                    f"{output.text}\nThe cell was:\n{cell.source}"
                )
    return [{"outputs": cell.outputs, "execution_count": cell.execution_count} for cell in cells]


def _load(entry: Path) -> list[dict[str, object]] | None:
    try:
        os.utime(entry)  # Marks it as used, for the pruning.
        return json.loads(entry.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None


def _save(entry: Path, results: object) -> None:
    """Write an entry under another name and then rename it, so that nobody reads half of it."""
    CACHE.mkdir(parents=True, exist_ok=True)
    unfinished = CACHE / f"{uuid4().hex}.part"
    unfinished.write_text(json.dumps(results), encoding="utf-8")
    # Windows refuses while another process reads the entry, which then holds the same run.
    with suppress(PermissionError):
        unfinished.replace(entry)
    # Another process may be pruning too. What is missed goes next time.
    with suppress(OSError):
        for old in sorted(CACHE.iterdir(), key=lambda path: -path.stat().st_mtime)[KEPT:]:
            old.unlink()
