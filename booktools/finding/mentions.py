"""Link each mention of an equation, example, figure or exercise to its label.

In prose a mention is a link already. A caption, a table or a drawn exercise has only the name,
such as "(5.4)" or "Figure 7.2", which the contents lead back to the label.
"""

import posixpath
import re
from collections.abc import Iterator
from html import escape
from itertools import groupby
from pathlib import Path

from bs4 import BeautifulSoup
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import NoUri
from sphinx.util import logging

from queuecourse.contents import CONTENTS, LABEL, Contents, kind_of, name_of

from ..files import BOOK
from ..labels import NUMBER
from ..numbering import contents_of
from ..own_pages import is_own
from .captions import FIGURE_NUMBER

_KINDS = "(?i:example|exercise|figure)"
_JOINER = r"(?:,\s+|,?\s+(?:and|or|to)\s+)"
MENTION = re.compile(
    rf"(?<!\w)\({NUMBER}\)"
    rf"|\b(?P<one>{_KINDS})\s+{NUMBER}"
    rf"|\b(?P<several>{_KINDS})s\s+{NUMBER}(?:{_JOINER}{NUMBER})*"
)
_NOT_PROSE = (
    nodes.FixedTextElement | nodes.literal | nodes.math | nodes.title
    | nodes.reference | addnodes.pending_xref
)  # fmt: skip


def split_mentions(text: str) -> Iterator[tuple[str, str]]:
    """Cut `text` into pieces, each with the name of what it mentions, or with ``""``.

    >>> list(split_mentions("By (5.4), as in figure 5.1."))
    [('By ', ''), ('(5.4)', '(5.4)'), (', as in ', ''), ('figure 5.1', 'Figure 5.1'), ('.', '')]
    """
    done = 0
    for mention in MENTION.finditer(text):
        kind = mention["one"] or mention["several"]
        for number in re.compile(NUMBER).finditer(text, *mention.span()):
            start, end = number.span() if mention["several"] else mention.span()
            yield text[done:start], ""
            name = f"{kind.capitalize()} {number[0]}" if kind else name_of("eq", number[0])
            yield text[start:end], name
            done = end
    yield text[done:], ""


def link_mentions(html: str, contents: Contents = CONTENTS) -> str:
    """Link the mentions in HTML that a chapter's page will gain after the build.

    Code, links and elements of class ``math`` are left alone. An unknown number is an error.

    >>> link_mentions("<p>By (5.4).</p>")
    '<p>By <a class="equation-link" href="mm1.html#eq-mm1-tail">(5.4)</a>.</p>'
    """

    def linked(piece: str, name: str) -> str:
        if not name:
            return escape(piece)
        if not (label := contents.label(name)):
            raise ValueError(_unknown(name))
        address = f"{contents.page(label)}.html#{label}"
        return f'<a class="{_link_class(label)}" href="{address}">{escape(piece)}</a>'

    if not MENTION.search(html):
        return html
    soup = BeautifulSoup(html, "html.parser")
    for text in soup.find_all(string=MENTION):
        if not (
            text.find_parent(["a", "code", "pre", "math", "script"])
            or text.find_parent(class_="math")
        ):
            pieces = "".join(linked(*piece) for piece in split_mentions(str(text)))
            text.replace_with(BeautifulSoup(pieces, "html.parser"))
    return str(soup)


def mark_links(app: Sphinx, doctree: nodes.document) -> None:
    """Take over from MyST each link to a label, since MyST knows only headings."""
    for link in list(doctree.findall(addnodes.pending_xref)):
        label = link.get("reftargetid") or link["reftarget"]
        if re.fullmatch(LABEL, label) and label in contents_of(Path(app.srcdir)):
            link.replace_self(_mention(app, label, nodes.Text(link.astext())))


def mark_mentions(app: Sphinx, doctree: nodes.document) -> None:
    """Replace each plain mention by a reference, and warn of unknown numbers."""

    def marked(text: str, parent: nodes.Element) -> Iterator[nodes.Node]:
        for piece, name in split_mentions(text):
            if label := contents_of(Path(app.srcdir)).label(name):
                yield _mention(app, label, nodes.Text(piece))
                continue
            if name:
                logging.getLogger(__name__).warning(_unknown(name), location=parent)
            yield nodes.Text(piece)

    def visit(parent: nodes.Element) -> None:
        children: list[nodes.Node] = []
        # A line break in the source starts a new text node, perhaps in mid-mention.
        for is_text, group in groupby(parent.children, lambda node: isinstance(node, nodes.Text)):
            run = list(group)
            children += marked("".join(map(str, run)), parent) if is_text else run
        parent[:] = children
        for child in children:
            if isinstance(child, _NOT_PROSE) or not isinstance(child, nodes.Element):
                continue
            if FIGURE_NUMBER not in child["classes"]:
                visit(child)

    if not is_own(app.env.docname):  # Its plain numbers may be those of another book.
        visit(doctree)


def resolve_mention(
    app: Sphinx, env: BuildEnvironment, node: addnodes.pending_xref, text: nodes.Node
) -> nodes.reference | None:
    """Make the link, in the HTML or the PDF."""
    if node["reftype"] != "mention":
        return None
    label, here = node["reftarget"], node["refdoc"]
    page = contents_of(Path(app.srcdir)).page(label)
    if app.builder.format == "html":
        address = posixpath.relpath(f"{BOOK.name}/{page}.html", posixpath.dirname(here))
    elif f"{BOOK.name}/{page}" in env.all_docs:
        address = app.builder.get_relative_uri(here, f"{BOOK.name}/{page}")
    else:
        raise NoUri
    if kind_of(label) == "eq":
        # A preview needs MathJax, which Sphinx gives only to pages with mathematics.
        env.domaindata["math"]["has_equations"][here] = True
    classes = [_link_class(label)]
    return nodes.reference(
        "", "", text, internal=True, refuri=f"{address}#{label}", classes=classes
    )


def _mention(app: Sphinx, label: str, text: nodes.Text) -> addnodes.pending_xref:
    where = {"reftarget": label, "refdoc": app.env.docname, "refdomain": ""}
    return addnodes.pending_xref("", text, reftype="mention", **where)


def _link_class(label: str) -> str:
    return "equation-link" if kind_of(label) == "eq" else f"{kind_of(label)}-link"


def _unknown(name: str) -> str:
    return f"the text mentions {name}, which the book does not have"
