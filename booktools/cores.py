"""Make good use of the processor. Jupyter Book has no options for that."""

from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from weakref import WeakKeyDictionary

from sphinx.application import Sphinx
from sphinx.util import logging

from .runs import CORES

# These do not say that they are safe, but neither keeps anything while pages are read.
_SAFE_TOO = "sphinx_multitoc_numbering", "sphinx_jupyterbook_latex"
ONE_CORE = "Reading on one core, because of"

_background: WeakKeyDictionary[Sphinx, tuple[ProcessPoolExecutor, list[Future[None]]]]
_background = WeakKeyDictionary()


def read_in_parallel(app: Sphinx, *_: object) -> None:
    """Use every core, unless some extension cannot."""
    for name in app.extensions.keys() & _SAFE_TOO:
        app.extensions[name].parallel_read_safe = True
    if unsafe := [name for name, x in app.extensions.items() if not x.parallel_read_safe]:
        logging.getLogger(__name__).info("%s %s", ONE_CORE, ", ".join(unsafe))
        return
    app.parallel = CORES


def write_in_turn(app: Sphinx, *_: object) -> None:
    """Go back to one process, since the pages share the files that they write."""
    app.parallel = 1


def in_background(app: Sphinx, job: Callable[..., None], *arguments: object) -> None:
    """Have another process do a job while the pages are written. It must share no file."""
    if app not in _background:
        _background[app] = ProcessPoolExecutor(CORES), []
    pool, jobs = _background[app]
    jobs.append(pool.submit(job, *arguments))


def finish_background(app: Sphinx, error: Exception | None) -> None:
    """Wait for those jobs, and raise the first error among them."""
    if app in _background:
        pool, jobs = _background.pop(app)
        pool.shutdown(cancel_futures=bool(error))
        for job in () if error else jobs:
            job.result()
