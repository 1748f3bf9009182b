"""What builds the book: a Sphinx extension, and the command that refreshes the notebooks."""

import sys

# nbformat imports jsonschema, which takes a second to load this optional grammar of addresses.
# No notebook's schema uses it, and None tells Python that it is not installed.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
