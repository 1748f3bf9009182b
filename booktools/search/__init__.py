"""Index the sections of the book, in place of Sphinx's pages, for ``book/_static/search/``."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.search.en import SearchEnglish

from ..cores import in_background
from ..finding.glossary import PAGE as GLOSSARY
from ..finding.glossary import Entry, terms_on
from ..own_pages import is_own
from ..upstream import expect
from .places import read_page

_SCRIPTS = (
    "stemmer",
    "kendall",
    "words",
    "glossary",
    "numbers",
    "spelling",
    "ranking",
    "excerpts",
    "marks",
    "page",
)


def setup(app: Sphinx) -> dict[str, Any]:
    """Connect each part to Sphinx's events."""
    app.connect("builder-inited", drop_sphinx_index)
    app.connect("html-collect-pages", add_page)
    app.connect("html-page-context", choose_assets)
    app.connect("html-page-context", keep_places)
    app.connect("build-finished", write_index)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def drop_sphinx_index(app: Sphinx) -> None:
    """Have Sphinx write neither its index nor its search page."""
    if app.builder.format == "html":
        expect(hasattr(app.builder, "search"), "Sphinx's HTML builder has a switch for its search")
        app.builder.search = False  # type: ignore[attr-defined]


def add_page(_app: Sphinx) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Write the page to which the theme's search box sends its query."""
    yield "search", {}, "search.html"


def choose_assets(
    app: Sphinx, page: str, _template: str, context: dict[str, Any], _doctree: object
) -> None:
    """Load the search's files on its own page only, and Sphinx's highlighting on none."""
    scripts = context["script_files"]
    scripts[:] = [script for script in scripts if "sphinx_highlight" not in str(script.filename)]
    if page == "search":
        app.add_css_file("search/search.css", priority=900)
        for script in _SCRIPTS:
            app.add_js_file(f"search/{script}.js", loading_method="defer")


def keep_places(
    app: Sphinx, page: str, _template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """Keep what can be found on a page, since a rebuild writes only the pages that changed."""
    if doctree is None:
        return
    terms = terms_on(Path(app.srcdir, "book"), page, doctree)
    address = app.builder.get_target_uri(page)
    in_background(app, _keep, page, context["body"], terms, address, _kept(app, page))


def _keep(page: str, html: str, terms: dict[str, list[Entry]], address: str, path: Path) -> None:
    found = read_page(html, terms)
    found["address"] = address
    if page == GLOSSARY:
        del found["places"][1:]  # Its entries are found at the sections that they lead to.
    for place in found["places"] if is_own(page) else ():
        place.pop("number", None)  # Its "Exercise 2.1" is not the one that a query means.
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(found, ensure_ascii=False, separators=(",", ":")), encoding="utf-8")


def write_index(app: Sphinx, error: Exception | None) -> None:
    """Join the pages' places into a script, since a page on disk cannot fetch. Add the stemmer."""
    if error or app.builder.format != "html":
        return
    pages = (_kept(app, page).read_text(encoding="utf-8") for page in app.env.collect_relations())
    index = f"document.currentScript.pages = [{','.join(pages)}];\n"
    stemmer = SearchEnglish.js_stemmer_code
    expect("var Stemmer" in stemmer, "Sphinx has an English stemmer in JavaScript")
    folder = Path(app.outdir, "_static", "search")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "index.js").write_text(index, encoding="utf-8")
    (folder / "stemmer.js").write_text(f"// From Sphinx (BSD licence).{stemmer}", encoding="utf-8")


def _kept(app: Sphinx, page: str) -> Path:
    return Path(app.doctreedir, "search", f"{page}.json")
