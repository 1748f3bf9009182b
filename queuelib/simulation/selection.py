"""A part of a run's record, cut into batches: a class, a station, a window of time, or all."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from ..checks import Numbers
from .record import Record
from .reliability import BATCHES, SHORT_BATCHES, Tails
from .rosters import Roster
from .timelines import Occupancy, count_within, occupancy_within, time_within

#: For each batch, a total and the number of customers or the time that it is spread over.
Totals = tuple[Numbers, Numbers]
#: From a record and some of its rows to a value for each.
Values = Callable[[Record, slice], Numbers]
MIN_CUSTOMERS = 5 * BATCHES
_BLOCK = 2**15


class Facts(NamedTuple):
    """What the measures need to know of a station, beyond the record."""

    servers: float | Roster
    sharing: bool = False
    parallel: bool = False
    can_be_blocked: bool = False
    most_present: float = inf
    can_lose: bool = True
    can_abandon: bool = True
    #: Whether one long service can make the queue, and so the waits, grow without limit.
    backs_up: bool = True

    @property
    def can_wait(self) -> bool:
        """Whether anyone can be kept waiting."""
        if isinstance(self.servers, Roster) or self.parallel:
            return not self.sharing
        return not self.sharing and self.most_present > self.servers


class Window(NamedTuple):
    """The stretch of time that is measured: from the end of the warm-up to the last arrival."""

    start: float
    end: float
    #: Why the run is too short for any estimate; empty if it is not.
    problem: str = ""
    #: Batches are equally long, unless `by_count`: then they hold equally many arrivals, from row
    #: `first` if that is given. The last arrival only closes the last one, unless it `counts_last`.
    by_count: bool = False
    first: int | None = None
    counts_last: bool = False
    #: The batches' edges, where they are not to be worked out.
    edges: Numbers = None
    #: Whether the user chose it.
    chosen: bool = False

    @classmethod
    def by_arrivals(cls, arrivals: Numbers, warmup: float) -> "Window":
        """Return the window that leaves out a share `warmup` of these arrivals."""
        first = int(warmup * len(arrivals))
        return cls(arrivals[first], arrivals[-1], by_count=True, first=first)


@dataclass
class Selection:
    """Some `visits`, in order of arrival at one station or of journey in a network."""

    visits: Record
    stations: tuple[Facts, ...]
    window: Window
    names: tuple[Hashable, ...] = ()
    #: For a whole network, a row for each journey.
    journeys: Record | None = None
    #: For one class, the visits of all the classes, who share its servers.
    everyone: Record | None = None
    #: Whether a network's customers belong to the batch in which they leave.
    by_departure: bool = False
    batches: int = SHORT_BATCHES
    is_random: bool = True
    #: The longest period of any profile; inf if one has none, and 0 if there is no profile.
    period: float = 0
    tails: Tails = Tails()  # noqa: RUF009  # It is immutable.

    @property
    def customers(self) -> Record:
        """A row for each customer who is measured as one: a visit, or in a network a journey."""
        return self.visits if self.journeys is None else self.journeys

    @property
    def all_classes(self) -> Record:
        """The visits of this class and of all that share its servers."""
        return self.visits if self.everyone is None else self.everyone

    def is_plain_station(self, by_priority: bool) -> bool:
        """Return whether this is neither a network nor all the classes of a run `by_priority`."""
        return self.journeys is None and not (by_priority and self.everyone is None)

    def of_class(self, name: Hashable) -> "Selection":
        """Return the part that belongs to one class."""
        if name not in self.names:
            raise ValueError(f"the class {name!r} is in only one of the two systems")
        rank = self.names.index(name)
        visits, journeys = (
            x if x is None else x.take(np.flatnonzero(x.rank == rank))
            for x in (self.visits, self.journeys)
        )
        assert visits is not None
        everyone, window = self.all_classes, self.window._replace(first=None)
        return replace(self, visits=visits, journeys=journeys, everyone=everyone, window=window)

    def at_station(self, number: int) -> "Selection":
        """Return the part that is at one station of a network, where each visit is an arrival."""
        if self.journeys is None or number >= len(self.stations):
            raise ValueError(f"station {number} is in only one of the two systems")

        def there(visits: Record) -> Record:
            rows = np.flatnonzero(visits.station == number)
            return visits.take(rows[np.argsort(visits.arrival[rows], kind="stable")])

        return replace(
            self,
            visits=there(self.visits),
            stations=(self.stations[number],),
            journeys=None,
            everyone=None if self.everyone is None else there(self.everyone),
            by_departure=False,
        )

    @property
    def rows(self) -> slice:
        """The customers who arrive in the window, or after it if the batches are by count."""
        window, arrivals = self.window, self.customers.arrival
        first = arrivals.searchsorted(window.start) if window.first is None else window.first
        return slice(first, None if window.by_count else arrivals.searchsorted(window.end))

    @cached_property
    def _cuts(self) -> tuple[Numbers, Numbers]:
        """The edges of the batches, as times and as rows."""
        window, arrivals = self.window, self.customers.arrival
        if window.problem:
            raise ValueError(window.problem)
        if window.edges is not None or not window.by_count:
            times = window.edges
            if times is None and self.batches == 1:  # Much the same, but quicker for many runs.
                times = np.array(window[:2])
            elif times is None:
                times = np.linspace(window.start, window.end, self.batches + 1)
            rows = arrivals.searchsorted(times)
            if window.first is not None:
                rows[0] = window.first
            return times, np.maximum.accumulate(rows)
        first, end = self.rows.start, arrivals.searchsorted(window.end, "right")
        if end - first < MIN_CUSTOMERS:
            raise ValueError(
                f"an estimate needs at least {MIN_CUSTOMERS} customers after the warm-up, and "
                f"this has only {end - first}. Simulate more customers, or use the trace"
            )
        rows = np.linspace(first, end - 1, self.batches + 1).astype(int)
        return arrivals[rows], np.append(rows[:-1], rows[-1] + window.counts_last)

    @property
    def edges(self) -> Numbers:
        """The times at which the batches meet."""
        return self._cuts[0]

    @cached_property
    def _in_order(self) -> tuple[Record, Numbers]:
        """The customers in the order of their batches, and the rows at which those meet."""
        if not self.by_departure:
            return self.customers, self._cuts[1]
        left = np.fmax(self.customers.departure, self.customers.arrival)
        order = np.argsort(left, kind="stable")
        return self.customers.take(order), left[order].searchsorted(self.edges, "right")

    def admitted(self, values_in: Values, rows: slice, record: Record | None = None) -> Numbers:
        """Return the values of the admitted customers among these rows."""
        record = self.customers if record is None else record
        return values_in(record, rows)[~np.isnan(record.departure[rows])]

    def in_batches(self, values_in: Values, first: int = 0, end: int = -1) -> Numbers:
        """Return the values of the admitted customers between two of the batches' edges."""
        record, rows = self._in_order
        return self.admitted(values_in, slice(rows[first], rows[end]), record)

    def per_customer(self, values_in: Values, lost_too: bool = False) -> Totals:
        """Return each batch's sum of the admitted customers' values, and its number of them."""
        record, rows = self._in_order
        counts = rows[1:] - rows[:-1]
        totals, sizes, filled = np.zeros(len(counts)), 1.0 * counts, counts.nonzero()[0]
        # A few batches at a time, which bounds the memory needed.
        step = max(_BLOCK * len(filled) // (len(record) + 1), 1)
        for batches in (filled[i : i + step] for i in range(0, len(filled), step)):
            block = slice(rows[batches[0]], rows[batches[-1] + 1])
            values, firsts = values_in(record, block), rows[batches] - block.start
            if not lost_too and (lost := np.isnan(record.departure[block])).any():
                values = np.where(lost, 0, values)
                sizes[batches] -= np.add.reduceat(lost, firsts, dtype=float)
            totals[batches] = np.add.reduceat(values, firsts, dtype=float)
        return totals, sizes

    def per_time(self, totals: Numbers) -> Totals:
        """Pair each batch's total with its length."""
        return np.asarray(totals, float), np.diff(self.edges)

    @cached_property
    def occupancy(self) -> Occupancy:
        """For each batch: the numbers present, the time with each, and the busy periods begun."""
        admitted = ~np.isnan(self.customers.departure)
        came, left = self.customers.arrival[admitted], self.customers.departure[admitted]
        left.sort()
        return occupancy_within(self.edges, came, left)

    def over_time(self, value_at: Callable[[Numbers], Numbers]) -> Totals:
        """Return the totals for the time average of a function of the number present."""
        return self.per_time(self.occupancy.areas(value_at))

    def time_waiting(self) -> Numbers:
        """Return the area under the number waiting."""
        visits = self.visits
        area = time_within(self.edges, visits.arrival, np.fmin(visits.start, visits.departure))
        if paused := visits.interruptions:
            area += time_within(self.edges, paused.start, paused.end)
        return area

    def completions(self) -> Numbers:
        """Return how many customers finish their service, or their journey, in each batch."""
        served = self.customers.departure[~np.isnan(self.customers.start)]
        return count_within(self.edges, served, self.by_departure)
