"""Totals over time, between each of some `edges` and the next."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..checks import Numbers

_BLOCK = 2**13


def time_within(edges: Numbers, starts: Numbers, ends: Numbers) -> Numbers:
    """Return how much of the spans from `starts` to `ends` lies in each batch. NaN is no span."""
    real = (ends > starts) & (ends > edges[0]) & (starts < edges[-1])
    starts, ends, count = (
        starts[real].clip(edges[0]),
        ends[real].clip(max=edges[-1]),
        len(edges) - 1,
    )
    first = edges.searchsorted(starts, "right") - 1
    totals = np.bincount(first, np.minimum(ends, edges[first + 1]) - starts, count).astype(float)
    # The few that run on into later batches add a last piece, and all the batches between.
    long = ends > edges[first + 1]
    first, last = first[long], edges.searchsorted(ends[long]) - 1
    totals += np.bincount(last, ends[long] - edges[last], count)
    covering = np.bincount(first + 1, minlength=count) - np.bincount(last, minlength=count)
    return totals + np.cumsum(covering) * np.diff(edges)


def count_within(edges: Numbers, times: Numbers, closed_at_end: bool) -> Numbers:
    """Return how many `times` are in each batch. One at an edge is in the batch that it begins."""
    if closed_at_end:  # Or in the one that it ends.
        return np.bincount(edges.searchsorted(times), minlength=len(edges) + 1)[1:-1]
    return np.histogram(times, edges)[0]


class Steps(NamedTuple):
    """The path of a count through some batches: when each step begins, its level and length."""

    times: Numbers
    levels: Numbers
    spans: Numbers
    #: The place of each batch's first step. Every batch has one.
    firsts: Numbers


def steps_within(
    edges: Numbers, ups: Numbers, downs: Numbers, marks: Numbers = ()
) -> Iterator[Steps]:
    """Yield the path of a count that rises at `ups` and falls at `downs`.

    Steps also begin at the `marks` and the `edges`. Taking a few batches at a time bounds the
    memory needed.
    """
    columns = ups, downs, np.asarray(marks, float)
    bounds = np.transpose([np.searchsorted(column, edges, "right") for column in columns])
    steps_before = bounds.sum(axis=1) + np.arange(len(edges))
    blocks = np.unique(steps_before[:-1] // _BLOCK, return_index=True)[1]
    for start, end in pairwise([*blocks, len(edges) - 1]):
        first, last = bounds[start], bounds[end]
        events = [x[a:b] for x, a, b in zip(columns, first, last, strict=True)]
        # Last, so that an event at an edge stays in the batch that it ends.
        events.append(edges[start + 1 : end])
        times = np.concatenate(events)
        order = np.argsort(times, kind="stable")
        changes = np.repeat([1, -1, 0, 0], [len(x) for x in events])[order]
        levels = np.cumsum(np.append(first[0] - first[1], changes))
        times = np.concatenate([[edges[start]], times[order], [edges[end]]])
        firsts = steps_before[start:end] - steps_before[start]
        yield Steps(times[:-1], levels, np.diff(times), firsts)


class Occupancy(NamedTuple):
    """The levels that a count takes in each batch, and the time at each, batch after batch."""

    levels: Numbers
    times: Numbers
    #: For each batch: how many levels it has, and how many spells at 0 end in it.
    sizes: Numbers
    idle_spells: Numbers

    def areas(self, value_at: Callable[[Numbers], Numbers]) -> Numbers:
        """Return each batch's area under a function of the level."""
        firsts = np.cumsum(self.sizes) - self.sizes
        return np.add.reduceat(self.times * value_at(self.levels), firsts)


def occupancy_within(edges: Numbers, ups: Numbers, downs: Numbers) -> Occupancy:
    """Return how a count that rises at `ups` and falls at `downs` spends each batch."""
    blocks = []
    for _, levels, spans, firsts in steps_within(edges, ups, downs):
        lowest = np.minimum.reduceat(levels, firsts)
        sizes = np.maximum.reduceat(levels, firsts) - lowest + 1
        shifts, ends = np.cumsum(sizes) - sizes - lowest, np.append(firsts[1:], len(levels))
        times = np.bincount(levels + np.repeat(shifts, ends - firsts), weights=spans)
        idle = (levels == 0) & (spans > 0)
        idle[ends - 1] = False  # A batch's last step runs on into the next.
        idle_spells = np.add.reduceat(idle, firsts, dtype=float)
        blocks.append((np.arange(len(times)) - np.repeat(shifts, sizes), times, sizes, idle_spells))
    return Occupancy(*map(np.concatenate, zip(*blocks, strict=True)))


def shared_clock(came: Numbers, left: Numbers, servers: Numbers) -> tuple[Numbers, Numbers]:
    """Return times, and the service that processor sharing has by then given anyone present."""
    times = np.concatenate([came, left])
    order = np.argsort(times, kind="stable")
    present = np.cumsum(np.where(order < len(came), 1, -1))[:-1]
    speeds = np.minimum(1, servers / np.maximum(present, 1))
    return times[order], np.append(0, np.cumsum(speeds * np.diff(times[order])))
