"""By default, Python searches all its objects for cycles again and again, and as it ends."""

import atexit
import gc

gc.set_threshold(100_000)
atexit.register(gc.freeze)
