"""The oldest versions that pyproject.toml allows. Installing them needs the package index."""

import os
import sys
import tomllib
import venv

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

from tests.test_packaging import ROOT, copy_of_the_source, fill, run

# Colab's versions, from googlecolab/backend-info. Installing the book must not replace them.
COLAB = [
    "anywidget==0.9.21",
    "ipykernel==6.17.1",
    "ipython==7.34.0",
    "ipywidgets==7.7.1",
    "matplotlib==3.10.0",
    "numpy==2.1.3",
    "pandas==2.2.3",
    "scipy==1.16.3",
]
PROGRAM = """
from pathlib import Path
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
import openpyxl
import queuelib as ql
from queuelib.display import Animation, Axis, Explorer, Line, Readout, state_diagram

def view(rho):
    return [Line([0, 1], rho), Readout("N", ql.MM1(rho, 1).mean_in_system)]

explorer = Explorer(
    view, sliders={"rho": [0.5, 0.8]}, x=Axis("x", 0, 1), y=Axis("y", 0.2, 1, log=True), alt="A."
)
slider, picture, readouts = explorer.widget().children
slider.value = 1
assert "<b>4</b>" in readouts.value and bytes(picture.value).startswith(b"\\x89PNG")

InteractiveShell.instance()
with capture_output() as shown:
    explorer._ipython_display_()
    Animation(ql.MM1(4, 5), alt="A queue.", customers=200)._ipython_display_()
    state_diagram(ql.MM1(4, 5), "A chain.")
forms = [set(output.data) - {"text/plain"} for output in shown.outputs]
live = {"image/png", "application/vnd.jupyter.widget-view+json"}
assert forms == [live, live, {"image/png"}], forms

rows = [["time", "talk"], *([f"2025-06-02 09:0{k}:05", f"{60 + k}"] for k in range(3))]
Path("calls.csv").write_text("\\n".join(map(",".join, rows)))
book = openpyxl.Workbook()
for row in rows:
    book.active.append(row)
book.save("calls.xlsx")
for name in "calls.csv", "calls.xlsx":
    print(ql.read_log(name, time="time", service="talk").service.tolist())
"""


def lower_bounds():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = project["dependencies"], *project["optional-dependencies"].values()
    needs = [Requirement(text) for group in groups for text in group]
    return {x.name: s.version for x in needs for s in x.specifier if s.operator == ">="}


def test_no_lower_bound_is_above_colabs_version():
    bounds, colab = lower_bounds(), dict(pin.split("==") for pin in COLAB)
    assert colab.keys() - bounds.keys() == {"ipykernel"}
    assert [x for x in colab if Version(bounds.get(x, "0")) > Version(colab[x])] == []


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="numpy 2.0 has no wheel for this Python")
def test_the_package_works_at_its_lower_bounds(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    venv.create(tmp_path / "env")
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    pins = [f"{name}=={version}" for name, version in lower_bounds().items()]
    source = copy_of_the_source(tmp_path / "source")
    fill(tmp_path / "env", *pins, f"{source}[book]", cwd=tmp_path)

    printed = run(scripts / "python", "-c", PROGRAM, cwd=tmp_path)
    assert printed.splitlines() == ["[60.0, 61.0, 62.0]"] * 2
    (tmp_path / "class.csv").write_text("id\ns1\n", encoding="utf-8")
    (tmp_path / "course.yml").write_text("chapters: [mm1]\n", encoding="utf-8")
    options = "--roster", "class.csv", "--chapter", "mm1", "--out", "hw"
    run(scripts / "queuelib", "assign", *options, "--edition", "course.yml", cwd=tmp_path)
    assert "<math" in (tmp_path / "hw/printable/s1.html").read_text(encoding="utf-8")
