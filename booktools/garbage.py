"""Spare the builds, their kernels and the tests most of Python's searches for garbage."""

import atexit
import gc


def collect_garbage_seldom() -> None:
    """Search for cycles after 100,000 new objects, not 700, and not at all on exit.

    The searches would take a quarter of Sphinx's time, and half a second as each kernel ends.
    """
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


if __name__ == "__main__":  # A kernel runs this file as it starts.
    collect_garbage_seldom()
