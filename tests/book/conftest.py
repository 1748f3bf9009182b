import os
import shutil
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path
from threading import Thread

import pytest
from filelock import FileLock

from tests.book.site import FIREFOX, ROOT, build, need
from tests.book.ways import WAYS, Reader


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The site, brought up to date as by `make book`. BUILT_BOOK names another to test as it is."""
    if os.environ.get("BUILT_BOOK"):
        return Path(os.environ["BUILT_BOOK"]).resolve()
    # The workers of one run share a build: the first to need it makes it.
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "site"
    with FileLock(f"{folder}.lock"):
        if not folder.exists():
            folder.mkdir()
            # A copy, so that the author can go on building.
            shutil.copytree(build(ROOT, ROOT), folder / "html")
            (folder / "built").touch()
    assert (folder / "built").exists(), "the build failed in another worker"
    return folder / "html"


@pytest.fixture(scope="module")
def shared_firefox(tmp_path_factory):
    need(FIREFOX, "firefox-esr or firefox on PATH")
    need(find_spec("marionette_driver"), "marionette-driver, from requirements-test.txt")
    from tests.book.firefox import running_firefox

    with running_firefox(tmp_path_factory.mktemp("firefox")) as running:
        yield running


@pytest.fixture
def firefox(shared_firefox):
    """Firefox, with nothing stored. The test fails if a page raises an error."""
    yield shared_firefox
    assert shared_firefox.reset() == []


@pytest.fixture
def address(site):
    """From a page's name to its address on disk."""
    return lambda name: (site / "book" / f"{name}.html").as_uri()


@pytest.fixture
def served(site):
    """The site's address under a sub-path, as on GitHub Pages."""
    handler = partial(SimpleHTTPRequestHandler, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{site.name}"
        server.shutdown()


@pytest.fixture(params=WAYS)
def reader(request, browser, site):
    root = site.as_uri() if request.param == "keyboard" else request.getfixturevalue("served")
    return Reader(request.param, browser, root)
