"""Installed copies, used from outside the checkout. Building them needs the package index."""

import os
import shutil
import subprocess
import sys
import venv
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).parents[1]


def run(*command, cwd, **options):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def fill(python, *requirements, cwd):
    """Install with uv, in a tenth of pip's time, where the test is not of a reader's own step."""
    run(sys.executable, "-m", "uv", "pip", "install", "--python", python, *requirements, cwd=cwd)


def copy_of_the_source(folder):
    for package in "queuelib", "queuecourse":
        shutil.copytree(ROOT / package, folder / package)
    for name in "pyproject.toml", "README.md", ".gitignore":
        shutil.copy(ROOT / name, folder)
    return folder


def git_copy(folder):
    identity = "-c", "user.name=test", "-c", "user.email=test@example.org"
    copy_of_the_source(folder)
    for step in ["init", "-b", "main"], ["add", "."], [*identity, "commit", "-m", "Copy"]:
        run("git", *step, cwd=folder)
    return folder


def test_the_base_wheel_needs_only_numpy_and_scipy(tmp_path):
    source = copy_of_the_source(tmp_path / "source")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", source, cwd=tmp_path)
    venv.create(tmp_path / "env")
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    pins = [f"{name}=={version(name)}" for name in ("numpy", "scipy")]
    fill(python, *pins, cwd=tmp_path)
    pip = sys.executable, "-m", "pip", "--python", python
    run(*pip, "install", *tmp_path.glob("*.whl"), cwd=tmp_path)

    frozen = run(*pip, "freeze", cwd=tmp_path).splitlines()
    assert [line.split("==")[0].split()[0] for line in frozen] == [
        "numpy",
        "queuelib-book",
        "scipy",
    ]
    assert (
        run(python, "-c", "import queuelib; print(queuelib.MM1(4, 5).mean_wait)", cwd=tmp_path)
        == "0.8\n"
    )
    for arguments, extra in (
        (["-c", "import queuelib.display"], "display"),
        (["-m", "queuelib"], "exercises"),
        (["-c", "import queuelib; queuelib.read_log('log.csv')"], "logs"),
    ):
        failure = subprocess.run([python, *arguments], cwd=tmp_path, capture_output=True, text=True)
        assert f'pip install ".[{extra}]"' in failure.stderr


def test_the_command_works_when_installed_from_a_git_url(tmp_path):
    source, target = git_copy(tmp_path / "source"), tmp_path / "installed"
    url = f"git+{source.as_uri()}"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, url, cwd=tmp_path)
    (tmp_path / "class.csv").write_text("id\ns1\n", encoding="utf-8")
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(target)}}

    assert str(target) in run(
        sys.executable, "-c", "import queuelib; print(queuelib.__file__)", **outside
    )
    options = "--roster", "class.csv", "--chapter", "mg1", "--out", "hw"
    run(target / "bin" / "queuelib", "assign", *options, **outside)
    assert (tmp_path / "hw/students/s1.ipynb").exists()
    options = "--format", "exam", "--problems", "mm1", "--out", "midterm"
    run(target / "bin" / "queuelib", "assign", *options, **outside)
    assert "Mean busy period" in (tmp_path / "midterm/B.html").read_text(encoding="utf-8")
    web = Path("queuelib/display/animation/web")
    assert {x.name for x in (target / web).iterdir()} == {x.name for x in (ROOT / web).iterdir()}


def test_importing_the_formulas_loads_nothing_for_display(tmp_path):
    program = "import queuelib, sys; print({'matplotlib', 'IPython', 'pandas'} & set(sys.modules))"
    assert run(sys.executable, "-c", program, cwd=tmp_path) == "set()\n"
