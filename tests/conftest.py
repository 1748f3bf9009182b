import pytest

# A test's page closes before the costliest compiler, or collecting garbage, could pay off.
V8 = "--js-flags=--no-turbofan --min-semi-space-size=64 --initial-old-space-size=512"


@pytest.fixture(scope="session")
def browser():
    # Imported here, so that the library's tests do not wait for the book's tools.
    from playwright.sync_api import expect

    from tests.book.site import CHROMIUM, chromium, need

    need(CHROMIUM, "chromium or google-chrome on PATH")
    expect.set_options(timeout=30_000)  # The machine may be busy. Only a failure waits so long.
    with chromium(V8) as running:
        yield running
