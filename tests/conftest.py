import pytest


@pytest.fixture(scope="session")
def browser():
    # Imported here, so that the library's tests do not wait for the book's tools.
    from tests.book.site import CHROMIUM, chromium, need

    need(CHROMIUM, "chromium or google-chrome on PATH")
    with chromium() as running:
        yield running
