"""Let Sphinx keep its last build only if that was sound, and only chapters' prose has changed.

Sphinx rereads a page that changed, but knows nothing of what else depends on it, and never
repeats a warning. So after any other change the build starts clean, with the runs still cached.
"""

import json
import re
import shutil
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from weakref import WeakKeyDictionary

from sphinx.application import Sphinx
from sphinx.config import Config

from . import digests
from .numbering import contents_of

_STAMP = "sound-build"
_LAST_STATIC = "last-static"
# The lines of a chapter that other pages, or other files of the site, can depend on.
_OUTLINE = re.compile(
    r"""^[>\ ]*\#.* | ^.+\n[>\ ]*[=-]+\ *$      # A heading, in either form
    | ^>\ *\*\*.*?\*\*                          # The title of a callout, such as an example
    | ^.*(?:\\tag|\\label|\b(?:id|name)=).*     # An equation's number, or an anchor
    | ^.*(?:!\[|<img|\)=|\{[\w:-]+\}`|```\{).*  # An image, or a target, role or directive of MyST
    """,
    re.MULTILINE | re.VERBOSE,
)

_Step = Callable[[Sphinx, object], None]
#: For each build under way, the digest of its inputs, and whether it kept the last build.
_builds: WeakKeyDictionary[Sphinx, tuple[str, bool]] = WeakKeyDictionary()


def start(app: Sphinx, config: Config) -> None:
    """Remove the last build, unless it can be kept."""
    inputs, stamp = _all_but_prose(app, config), Path(app.doctreedir, _STAMP)
    output = Path(app.outdir)
    kept = stamp.exists() and stamp.read_text(encoding="utf-8") == inputs and any(output.glob("*"))
    _builds[app] = inputs, kept
    stamp.unlink(missing_ok=True)
    if kept and (output / "_static").exists():
        # Sphinx adds a checksum to the address of each file that is already there. A clean
        # build writes some files last, so its pages would differ from those written now.
        (output / "_static").rename(Path(app.doctreedir, _LAST_STATIC))
    if not kept:
        # Jupyter Book always writes under _build. Any other folder may hold somebody's files.
        for folder in Path(app.doctreedir), output, output.with_name("jupyter_execute"):
            if folder.parent.name == "_build" and folder.exists():
                shutil.rmtree(folder)
        output.mkdir(parents=True, exist_ok=True)


def restore(app: Sphinx, error: Exception | None) -> None:
    """Put back what the last build had, and this one did not write again."""
    last, output = Path(app.doctreedir, _LAST_STATIC), Path(app.outdir)
    if error or not last.exists():
        return
    for name in digests.files_in(last):
        place = output / "_static" / name
        if not place.exists():
            place.parent.mkdir(parents=True, exist_ok=True)
            (last / name).rename(place)
    shutil.rmtree(last)


def finish(app: Sphinx, error: Exception | None) -> None:
    """Mark the build as one to keep, if it had no warning."""
    if not (error or app._warncount):
        Path(app.doctreedir, _STAMP).write_text(_builds[app][0], encoding="utf-8")


def unless_kept(step: _Step) -> _Step:
    """Skip a slow step, which reads no chapter's prose, if its files are already there."""

    @wraps(step)
    def if_needed(app: Sphinx, detail: object) -> None:
        _, kept = _builds[app]
        if not kept:
            step(app, detail)

    return if_needed


def _all_but_prose(app: Sphinx, config: Config) -> str:
    def is_chapter(name: Path) -> bool:
        return name.suffix == ".ipynb" and len(name.parts) == 1

    source = Path(app.srcdir)
    book = {
        name.as_posix(): (outline if is_chapter(name) else digests.of_file)(source / "book" / name)
        for name in digests.files_in(source / "book")
        if name.parts[0] != "slides"  # Sphinx knows that a chapter depends on its outline.
    }
    settings = [source / "_config.yml", source / config.external_toc_path]
    return digests.digest(
        book,
        [digests.of_file(path) for path in settings],
        contents_of(source).to_json(),
        config.html_theme_options,  # They hold the address that git gave.
        digests.of_folder(Path(__file__).parent),
        digests.of_library(),
        str(source),
        str(app.outdir),
    )


def outline(path: Path) -> str:
    """Return a digest of a notebook without its ordinary prose."""
    parts: list[object] = []
    for cell in json.loads(path.read_bytes())["cells"]:
        text = "".join(cell["source"])
        is_prose = cell["cell_type"] == "markdown"
        parts += _OUTLINE.findall(text) if is_prose else [text, cell["metadata"]]
    return digests.digest(parts)
