"""What a station's servers were doing in each batch: working, taken, or on duty."""

from collections.abc import Callable, Iterator

import numpy as np

from ..checks import Numbers
from .rosters import Roster
from .selection import Selection
from .timelines import shared_clock, steps_within, time_within


def time_serving(station: Selection) -> Numbers:
    """Return the servers' working time on the selected customers."""
    visits, edges, facts = station.visits, station.edges, station.stations[0]
    if _is_plain(station):
        return staffing(station, np.minimum)
    if not facts.sharing:
        return time_within(edges, *visits.spells(visits.end)[1:])
    # Under processor sharing, a stay counts at the speed at which it was served.
    total = np.zeros(len(edges) - 1)
    for server, came, left in _lines(station):
        clock = shared_clock(came, left, 1 if facts.parallel else facts.servers)
        own = visits.server == server if facts.parallel else slice(None)
        times = edges, visits.start[own], visits.departure[own]
        total += time_within(*(np.interp(x, *clock) for x in times))
    return total


def staffing(station: Selection, value_at: Callable[[Numbers, Numbers], Numbers]) -> Numbers:
    """Return the area under a function of the servers that are taken and that are on duty."""
    servers = station.stations[0].servers
    if _is_plain(station):
        return station.over_time(lambda present: value_at(present, servers))[0]
    if isinstance(servers, Roster):
        changes, on_duty = servers.until(station.edges[-1])
    else:
        changes, on_duty = np.zeros(1), np.array([servers])
    starts, ends = map(np.sort, _times_taken(station))
    areas = []
    for at, taken, spans, firsts in steps_within(station.edges, starts, ends, changes):
        values = value_at(taken, on_duty[changes.searchsorted(at, "right") - 1])
        areas.append(np.add.reduceat(spans * values, firsts))
    return np.concatenate(areas)


def _is_plain(station: Selection) -> bool:
    """Whether the number present alone tells how many servers are at work."""
    facts = station.stations[0]
    special = facts.parallel or facts.can_be_blocked or isinstance(facts.servers, Roster)
    return not special and station.everyone is None and station.journeys is None


def _lines(station: Selection) -> Iterator[tuple[int, Numbers, Numbers]]:
    """Yield each queue's number, and when its customers of all classes came and left."""
    visits = station.all_classes
    lines = visits.server if station.stations[0].parallel else np.zeros(len(visits))
    admitted = ~np.isnan(visits.departure)
    for line in np.unique(lines[admitted]):
        rows = admitted & (lines == line)
        yield line, visits.arrival[rows], visits.departure[rows]


def _times_taken(station: Selection) -> tuple[Numbers, Numbers]:
    """Return when each spell of holding a server begins and ends, whatever the class."""
    visits, facts = station.all_classes, station.stations[0]
    if not (facts.sharing and facts.parallel):
        return visits.spells(visits.departure)[1:]
    # A server is taken once, however many share it.
    starts, ends = [np.empty(0)], [np.empty(0)]
    for _, came, left in _lines(station):
        latest = np.maximum.accumulate(left)
        fresh = np.append(True, came[1:] > latest[:-1])
        starts.append(came[fresh])
        ends.append(latest[np.roll(fresh, -1)])
    return np.concatenate(starts), np.concatenate(ends)
