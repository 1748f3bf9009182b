"""By default, Python searches all its objects for cycles again and again."""

import gc

gc.set_threshold(100_000)
