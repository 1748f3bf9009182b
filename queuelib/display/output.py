"""Put figures and tables in a notebook, in forms that the book's build can use too."""

import re
import warnings
from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from io import BytesIO
from numbers import Integral
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.core.getipython import get_ipython
from IPython.display import display
from matplotlib.figure import Figure
from PIL import Image

from ..simulation import Estimate
from .rows import rows_of
from .wording import measure_label

#: The MIME type of what a page needs to work without a kernel, such as an explorer's frames.
PAGE_TYPE = "application/vnd.queuelib.page+json"
WIDGET_TYPE = "application/vnd.jupyter.widget-view+json"
#: How a numbered caption opens.
FIGURE_LABEL = re.compile(r"Figure \d+\.\d+:")
#: How NaN is written, as for a measure of an unstable case.
UNDEFINED = "undefined"
DPI = 180
PIXELS_PER_INCH_SHOWN = 100


def _page_is_wanted() -> bool:
    """Whether `PAGE_TYPE` is among the types that IPython was asked for, as the book asks."""
    formatter = getattr(get_ipython(), "display_formatter", None)
    return formatter is not None and PAGE_TYPE in formatter.active_types


def page_form(kind: str, html: Callable[[], str]) -> dict[str, Any]:
    """Return the form to add to a bundle for the book's pages, or none if it is not wanted.

    `html` is called only if it is wanted, since it may take seconds.
    """
    return {PAGE_TYPE: {"kind": kind, "html": html()}} if _page_is_wanted() else {}


def publish_picture(
    figure: Figure,
    text: str,
    extra: dict[str, Any] | None = None,
    metadata: dict[str, Any] | None = None,
) -> None:
    """Display a figure as one bundle. The first line of `text` becomes its alt text."""
    full_colour, small = BytesIO(), BytesIO()
    figure.savefig(full_colour, format="tiff", dpi=DPI)  # Uncompressed, and so quick.
    # A palette makes the file a third of the size, in the notebook and on the page.
    picture = Image.open(full_colour).convert("RGB")
    picture.quantize(method=Image.Quantize.MAXCOVERAGE).save(small, format="png")
    width = round(figure.get_figwidth() * PIXELS_PER_INCH_SHOWN)
    bundle = {"image/png": b64encode(small.getvalue()).decode(), "text/plain": text}
    about = {"image/png": {"width": width}} | (metadata or {})
    display(bundle | (extra or {}), metadata=about, raw=True)


def widget_view(widget: Any) -> dict[str, Any]:
    """Return the form of a bundle that shows a live widget, under ipywidgets 7 as under 8."""
    view = {"version_major": 2, "version_minor": 0, "model_id": widget.model_id}
    return {WIDGET_TYPE: view}


def one_line(alt: str) -> str:
    """Check alt text, and fold it onto one line."""
    if not isinstance(alt, str) or not alt.strip():
        raise ValueError(f"alt must be a sentence that says what the figure shows, not {alt!r}")
    return " ".join(alt.split())


def show(figure: Figure, alt: str, *, caption: str | None = None, label: str | None = None) -> None:
    """Display and close `figure`. `alt` says what it shows, for readers who cannot see it.

    `caption` is Markdown to go under it. In the book it opens with a number: ``Figure 5.1:``.
    `label` names the figure, so that a link to ``#label`` leads to it.
    """
    if caption is not None and not (isinstance(caption, str) and caption.strip()):
        raise ValueError(f"caption must be text, such as 'Figure 5.1: The knee.', not {caption!r}")
    if _page_is_wanted():
        _require_axis_labels(figure)
    if label:
        publish_markdown(f'<a id="{escape(label)}"></a>')
    publish_picture(figure, one_line(alt))
    plt.close(figure)
    if caption:
        text = " ".join(caption.split())
        if number := FIGURE_LABEL.match(text):
            text = f"**{number[0]}**{text[number.end() :]}"
        publish_markdown(text)


def publish_markdown(text: str) -> None:
    """Display Markdown, with a plain copy for nbval to compare."""
    display({"text/markdown": text, "text/plain": text}, raw=True)


def _require_axis_labels(figure: Figure) -> None:
    for axes in figure.axes:
        for name, shared, overall in (
            ("x", axes.get_shared_x_axes(), figure.get_supxlabel()),
            ("y", axes.get_shared_y_axes(), figure.get_supylabel()),
        ):
            labels = [getattr(other, f"get_{name}label")() for other in shared.get_siblings(axes)]
            has_ticks = len(getattr(axes, f"get_{name}ticks")())
            if axes.axison and has_ticks and not (overall or any(labels)):
                raise ValueError(f"a figure in the book needs a label on its {name} axis")


def format_value(value: Any, digits: int = 4) -> str:
    """Write a number to `digits` significant figures, and anything else as it is."""
    if isinstance(value, Estimate):
        return value.written(lambda x: format_value(x, digits))
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return f"{int(value):,}"
    if isinstance(value, float | np.floating):
        if np.isnan(value):
            return UNDEFINED
        return (
            f"{value:,.0f}"
            if 10**digits - 0.5 <= abs(float(value)) < 1e12
            else f"{value:.{digits}g}"
        )
    return str(value)


def table(header: Sequence[object], rows: Iterable[Any], digits: int = 4) -> None:
    """Display a table. Text is Markdown, and numbers get `digits` significant figures.

    `rows` may also be a DataFrame or a dict of columns, from which `header` picks by name. If
    `header` has one more name than a row has values, the index or the keys come first.
    """
    header = list(header)
    body = rows_of(header, rows)
    for number, row in enumerate(body):
        if len(row) != len(header):
            raise ValueError(f"row {number} has {len(row)} cells, but the header has {len(header)}")
    is_prose = [i == 0 and all(isinstance(row[0], str) for row in body) for i in range(len(header))]
    lines = [
        [str(name) for name in header],
        [":--" if prose else "--:" for prose in is_prose],
        *([format_value(cell, digits) for cell in row] for row in body),
    ]
    publish_markdown("\n".join(f"| {' | '.join(line)} |" for line in lines))


def compare(
    by_hand: Mapping[str, float],
    model: object,
    run: object,
    *,
    time_unit: str = "",
    customers: str = "customers",
) -> None:
    """Display measures worked out `by_hand` beside those of a model and of its simulation.

    Given the model's `time_unit`, it names them as `measure_label` does; otherwise as in Python.
    `by_hand` is a dict or a Series. The model and the run may come in either order.
    """
    if not hasattr(by_hand, "keys") or hasattr(by_hand, "columns"):
        raise TypeError(
            "compare takes first a dict or a Series of your own values, such as "
            f"{{'mean_wait': 0.8}}, then the model and its run. It got a {type(by_hand).__name__}"
        )
    by_hand = dict(by_hand)
    simulated = [_is_simulated(source, by_hand) for source in (model, run)]
    if simulated == [True, False]:
        model, run = run, model
    elif by_hand and simulated != [False, True]:
        warnings.warn(
            f"compare needs one model and one run, but {'both' if simulated[0] else 'neither'} "
            "of these came from simulate, so one column is under the wrong heading",
            stacklevel=2,
        )
    labels = {x: measure_label(x, time_unit, customers) if time_unit else x for x in by_hand}
    table(
        ["Measure", "numpy", "queuelib", "Simulation (95% interval)"],
        [
            [labels[name], x, getattr(model, name), getattr(run, name)]
            for name, x in by_hand.items()
        ],
    )


def _is_simulated(source: object, measures: Iterable[str]) -> bool:
    values = (np.asarray(getattr(source, name), object).flat[0] for name in measures)
    return any(isinstance(value, Estimate) for value in values)
