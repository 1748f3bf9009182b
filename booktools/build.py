"""Build the site or the PDF from a staged copy: ``python -m booktools.build html|pdf``."""

import os
import shutil
import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from jupyter_book.cli.main import main as jupyter_book
from sphinx_external_toc.parsing import MalformedError, parse_toc_yaml

from queuecourse.bank import CHAPTERS
from queuecourse.editions import Edition, read_edition

from . import runs
from .edition import tailor
from .files import ROOT, mirror, write_if_changed
from .garbage import collect_garbage_seldom
from .notebooks import store_outputs
from .numbering import chapters_in_order, index_of, renumber
from .own_pages import is_own

#: For each form of the book, Jupyter Book's builder, and the file to open under ``_build``.
FORMS = {"html": ("html", "html/index.html"), "pdf": ("pdflatex", "latex/queueing-theory.pdf")}
#: The folders that the whole book's build has under ``_build``.
_TAKEN = "html", "latex", "jupyter_execute", "preview", "runs", "stage"


class BuildError(Exception):
    """Jupyter Book failed, and has said why."""


def copy_sources(source: Path, draft: Path, toc: Path | None = None) -> None:
    """Copy the book's settings and pages into `draft`, with `toc` for its contents if given."""
    write_if_changed(draft / "_config.yml", (source / "_config.yml").read_bytes())
    write_if_changed(draft / "_toc.yml", (toc or source / "_toc.yml").read_bytes())
    mirror(source / "book", draft / "book")


def run_pages(draft: Path) -> None:
    """Run each page in the contents of `draft`, and store the notebooks' outputs in them."""
    names = [draft / name for name in parse_toc_yaml(draft / "_toc.yml") if not is_own(name)]
    paths = [Path(f"{name}{suffix}") for name in names for suffix in ("", ".ipynb", ".md")]
    store_outputs({path: runs.read_page(path) for path in paths if path.is_file()})


def build(form: str, stage: Path, output: Path) -> Path:
    """Build `stage` into ``output/_build``, with warnings as errors. Return the file to open."""
    builder, result = FORMS[form]
    options = "--builder", builder, "--path-output", output, "--warningiserror", "--keep-going"
    os.environ.setdefault("LATEXMKOPTS", "-silent -halt-on-error")
    try:
        jupyter_book(["build", str(stage), *map(str, options)], standalone_mode=False)
    except (RuntimeError, SystemExit) as error:
        if isinstance(error, RuntimeError):
            print(error, file=sys.stderr)
        raise BuildError("The build failed. The warnings or errors above say why.") from error
    return output / "_build" / result


def make(form: str, source: Path, output: Path, toc: Path | None = None) -> Path:
    """Copy, number, run and build the book in `source`. Return the file to open."""
    stage = output / "_build" / "stage"
    # The steps that rewrite pages work on a draft, so that the stage sees only real changes.
    with TemporaryDirectory() as folder:
        draft = Path(folder)
        copy_sources(source, draft, toc)
        # A build of a few pages keeps the numbers that they have in the whole book.
        if set(chapters_in_order(draft)) >= set(CHAPTERS):
            renumber(draft)
        run_pages(draft)
        mirror(draft, stage)
    return build(form, stage, output)


def make_edition(form: str, source: Path, output: Path, edition: Edition) -> Path:
    """Build an edition into ``output/_build/NAME``, after its file. Return the file to open."""
    home = output / "_build" / _folder_for(edition.path)
    # Jupyter Book adds a _build of its own, so the stage is never in what is published.
    stage, result = home / "_build" / "stage", home / FORMS[form][1]
    with TemporaryDirectory() as folder:
        draft = Path(folder)
        copy_sources(source, draft)
        warnings = tailor(draft, edition)
        sys.stderr.writelines(f"{warning}\n" for warning in warnings)
        run_pages(draft)
        if (
            index_of(stage).exists()
            and index_of(stage).read_bytes() != index_of(draft).read_bytes()
        ):
            # Neither form of the earlier choice may stay, as it may have solutions now hidden.
            for name in "_build", "html", "latex":
                if (home / name).exists():
                    shutil.rmtree(home / name)
        mirror(draft, stage)
    built = build(form, stage, home)
    if form == "html":
        mirror(built.parent, result.parent)
    else:
        write_if_changed(result, built.read_bytes())
    # Again, since the build's own report has pushed them out of sight.
    sys.stderr.writelines(f"{warning}\n" for warning in warnings)
    return result


def _folder_for(edition: Path) -> str:
    if edition.stem.lower() in _TAKEN or edition.stem.startswith("."):
        raise ValueError(
            f"An edition is built in a folder named after its file, but _build/{edition.stem} is "
            f"kept for the whole book. Give {edition.name} another name, such as course.yml."
        )
    return edition.stem


def main(arguments: list[str]) -> None:
    """Build as the command line asks, and say what to open or what went wrong."""
    parser = ArgumentParser(prog="python -m booktools.build", description="Build the book.")
    parser.add_argument("form", choices=FORMS)
    parser.add_argument("--source", type=Path, default=ROOT, help="holds _config.yml")
    parser.add_argument("--output", type=Path, help="gets _build; by default, the source")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--edition", type=Path, help="the file that chooses a course's edition")
    choice.add_argument("--toc", type=Path, help="other contents than the source's _toc.yml")
    given = parser.parse_args(arguments)
    collect_garbage_seldom()
    output = (given.output or given.source).resolve()
    try:
        if given.edition:
            result = make_edition(given.form, given.source, output, read_edition(given.edition))
        else:
            result = make(given.form, given.source, output, given.toc)
        print(f"Open {result}")
    except MalformedError as error:
        sys.exit(f"The table of contents is malformed: {error}")
    except (BuildError, runs.RunError, OSError, ValueError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(sys.argv[1:])
