"""Every measure, defined once, as a ratio of two totals over a selection of the record.

Neighbouring customers have similar waits, so they are not independent samples. The totals of
long batches nearly are, and those of separate runs are exactly.
"""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial, wraps
from math import inf
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

import numpy as np

from .. import checks
from ..checks import Numbers
from .estimates import Estimate, Figure
from .record import Record
from .reliability import MEAN, PERCENTILE, SHARE, Kind
from .rosters import Roster
from .selection import Selection, Totals, Values, Window
from .servers import staffing, time_serving
from .timelines import count_within

Arguments = ParamSpec("Arguments")
Measured = TypeVar("Measured", bound="Measures")


def measure(
    definition: Callable[Concatenate[Measured, Arguments], Figure],
) -> Callable[Concatenate[Measured, Arguments], Estimate]:
    """Make a definition give an `Estimate`, for one run, for many, or for a difference."""

    @wraps(definition)
    def estimate(self: Measured, /, *args: Arguments.args, **named: Arguments.kwargs) -> Estimate:
        return self._publish(definition.__name__, lambda x: definition(x, *args, **named))

    definition.__annotations__["return"] = Estimate
    return estimate


class Measures:
    """What a run, a set of replications and a difference all give. Each is an `Estimate`.

    A measure means what it does in a model. Those of customers count the ones who arrive in the
    window that is measured. In a whole network, a customer's wait is the sum of all their waits.
    """

    #: The selection of one run, or of the first of several.
    _first: Selection
    _quiet = False

    def _publish(self, name: str, figure_of: Callable[[Any], Figure]) -> Estimate:
        return figure_of(self).published(name, self._quiet)

    def _figure(self, totals_of: Callable[[Selection], Totals], fixed: bool, kind: Kind) -> Figure:
        """Return the ratio, and any doubt. If `fixed`, the description leaves nothing to chance."""
        raise NotImplementedError

    def _values(self, values_in: Values) -> Numbers:
        """Return the values of all the customers who are measured."""
        raise NotImplementedError

    def _narrowed(self, narrow: Callable[[Selection], Selection]) -> Any:
        """Return the same measures for a part."""
        raise NotImplementedError

    def _mean(self, totals_of: Callable[[Selection], Totals], fixed: bool = False) -> Figure:
        figure = self._figure(totals_of, fixed, MEAN).within(0, inf)
        tails, stations = self._first.tails, self._first.stations
        if fixed or tails.any_measure or not any(station.backs_up for station in stations):
            return figure
        return figure._replace(doubt=tails.queueing_mean or figure.doubt)

    def _share_of_time(
        self, totals_of: Callable[[Selection], Totals], fixed: bool = False
    ) -> Figure:
        return self._figure(totals_of, fixed, SHARE).within(0, 1)

    def _share_of_customers(
        self, happened_in: Values, fixed: bool, lost_too: bool = False, kind: Kind = SHARE
    ) -> Figure:
        tries = []

        def totals_of(selection: Selection) -> Totals:
            happened, sizes = selection.per_customer(happened_in, lost_too)
            tries.append(sizes.sum())
            return happened, sizes

        share = self._figure(totals_of, fixed, kind).within(0, 1)
        # An event never seen in n tries may still have a chance of up to 3/n.
        unseen = min(3 / sum(tries), 1.0)
        return share._replace(low=min(share.low, 1 - unseen), high=max(share.high, unseen))

    def _cannot(self, event: str) -> bool:
        return not any(getattr(station, f"can_{event}") for station in self._first.stations)

    @property
    def _servers(self) -> float | Roster:
        if len(self._first.stations) > 1:
            raise AttributeError("each station has its own servers: ask this of one of the nodes")
        return self._first.stations[0].servers

    def between(self, start: float, end: float) -> Self:
        """Return the same measures for the time from `start` to just before `end`."""
        start = checks.single("start", checks.non_negative("start", start))
        end = checks.single("end", checks.non_negative("end", end))
        if self._first.window.chosen:
            start, end = max(start, self._first.window.start), min(end, self._first.window.end)
        checks.require("end", end, end > start, f"later than start, {start:g}")
        return self._narrowed(partial(replace, window=Window(start, end, chosen=True)))

    @property
    def classes(self) -> dict[Hashable, Self]:
        """The same measures for each class, by name. All classes count in `prob_all_busy`."""
        if not self._first.names:
            raise AttributeError("there are no classes: the arrivals were not given as a dict")
        if self._first.everyone is not None:
            raise AttributeError("there are no classes within a class")
        return {x: self._narrowed(partial(Selection.of_class, name=x)) for x in self._first.names}

    @property
    def nodes(self) -> tuple["Measures", ...]:
        """The same measures for each station, where every visit is an arrival."""
        if self._first.journeys is None:
            raise AttributeError("there are no nodes: this is one station, and not a list of them")
        numbers = range(len(self._first.stations))
        return tuple(self._narrowed(partial(Selection.at_station, number=i)) for i in numbers)

    @property
    @measure
    def mean_wait(self) -> Figure:
        """The mean wait of admitted customers, interruptions included; 0 under PS."""
        return self._mean(lambda x: x.per_customer(Record.waits), self._cannot("wait"))

    @property
    @measure
    def mean_response(self) -> Figure:
        """The mean time in the system of admitted customers."""
        return self._mean(lambda x: x.per_customer(Record.responses))

    @property
    @measure
    def mean_in_system(self) -> Figure:
        """The time average of the number in the system."""
        return self._mean(lambda x: x.over_time(lambda n: n))

    @property
    @measure
    def var_in_system(self) -> Figure:
        """The variance over time of the number in the system."""
        mean = self._mean(lambda x: x.over_time(lambda n: n)).value
        return self._mean(lambda x: x.over_time(lambda n: (n - mean) ** 2))

    @property
    @measure
    def mean_in_queue(self) -> Figure:
        """The time average of the number waiting, those who were interrupted included."""
        return self._mean(lambda x: x.per_time(x.time_waiting()), self._cannot("wait"))

    @property
    @measure
    def mean_busy_period(self) -> Figure:
        """The time not empty, over the number of busy periods."""

        def totals_of(x: Selection) -> Totals:
            return x.over_time(lambda n: n > 0)[0], x.occupancy.idle_spells

        return self._mean(totals_of)

    @property
    @measure
    def throughput(self) -> Figure:
        """Services, or journeys through a network, completed per unit time."""
        return self._figure(lambda x: x.per_time(x.completions()), False, MEAN).within(0, inf)

    @property
    @measure
    def utilization(self) -> Figure:
        """The servers' working time over their time on duty, which includes any overtime."""
        return self._utilization()

    def _utilization(self) -> Figure:
        servers = self._servers
        if np.isinf(servers.servers if isinstance(servers, Roster) else servers).any():
            return self._share_of_time(lambda x: x.per_time(0 * x.edges[1:]), fixed=True)
        if isinstance(servers, Roster):
            return self._share_of_time(lambda x: (time_serving(x), staffing(x, np.maximum)))
        return self._share_of_time(lambda x: x.per_time(time_serving(x) / servers))

    @property
    @measure
    def prob_all_busy(self) -> Figure:
        """The share of time with no server free, as when none is on duty."""
        servers = self._servers
        never = not isinstance(servers, Roster) and (
            servers == inf or servers > self._first.stations[0].most_present
        )
        return self._share_of_time(lambda x: x.per_time(staffing(x, np.greater_equal)), never)

    @property
    @measure
    def prob_empty(self) -> Figure:
        """The share of time with nobody in the system."""
        return self._share_of_time(lambda x: x.over_time(lambda n: n == 0))

    @property
    @measure
    def prob_block(self) -> Figure:
        """The share of arrivals that are turned away or balk; in a network, at any station."""
        return self._share_of_customers(Record.were_lost, self._cannot("lose"), lost_too=True)

    @property
    @measure
    def prob_abandon(self) -> Figure:
        """The share of arrivals that leave a queue unserved."""
        return self._share_of_customers(Record.abandoned, self._cannot("abandon"), lost_too=True)

    @property
    @measure
    def prob_wait(self) -> Figure:
        """The share of admitted arrivals that must wait."""
        return self._share_of_customers(lambda x, rows: x.waits(rows) > 0, self._cannot("wait"))

    @measure
    def service_level(self, within: float) -> Figure:
        """Estimate the share of admitted customers whose service starts `within` that time."""
        within = checks.single("within", checks.non_negative("within", within))
        in_time = lambda x, rows: x.started_within(within, rows)  # noqa: E731
        return self._share_of_customers(in_time, self._cannot("wait"))

    def _of_number(self, compare: Callable[[Numbers, int], Numbers], n: int, room: int) -> Figure:
        n = checks.single("n", checks.whole("n", n, least=0))
        beyond = n + room > sum(station.most_present for station in self._first.stations)
        return self._share_of_time(lambda x: x.over_time(lambda states: compare(states, n)), beyond)

    @measure
    def pmf(self, n: int) -> Figure:
        """Estimate the share of time with `n` in the system, for one n."""
        return self._of_number(np.equal, n, room=0)

    @measure
    def cdf(self, n: int) -> Figure:
        """Estimate the share of time with at most `n` in the system."""
        return self._of_number(np.less_equal, n, room=1)

    @measure
    def sf(self, n: int) -> Figure:
        """Estimate the share of time with more than `n` in the system."""
        return self._of_number(np.greater, n, room=1)

    @property
    def wait(self) -> "Delays":
        """The distribution of an admitted customer's wait."""
        return Delays(self, "wait", Record.waits, self._cannot("wait"))

    @property
    def response(self) -> "Delays":
        """The distribution of an admitted customer's time in the system."""
        return Delays(self, "response", Record.responses, False)

    def _at_each_node(self, name: str, figure_of: Callable[[Any], Figure]) -> tuple[Estimate, ...]:
        """Measure each station in the whole network's batches."""

        def alone(number: int, x: Selection) -> Selection:
            there = x if x.journeys is None and not number else x.at_station(number)
            return replace(there, window=x.window._replace(edges=x.edges, first=None))

        def at(number: int) -> Estimate:
            return self._publish(
                f"{name}[{number}]", lambda x: figure_of(x._narrowed(partial(alone, number)))
            )

        return tuple(map(at, range(len(self._first.stations))))

    @property
    def arrival_rates(self) -> tuple[Estimate, ...]:
        """Visits to each station per unit time."""

        def totals_of(x: Selection) -> Totals:
            return x.per_time(count_within(x.edges, x.visits.arrival, x.window.by_count))

        return self._at_each_node(
            "arrival_rates", lambda x: x._figure(totals_of, False, MEAN).within(0, inf)
        )

    @property
    def mean_in_nodes(self) -> tuple[Estimate, ...]:
        """The time average of the number at each station."""
        return self._at_each_node(
            "mean_in_nodes", lambda x: x._mean(lambda y: y.over_time(lambda n: n))
        )

    @property
    def utilizations(self) -> tuple[Estimate, ...]:
        """The `utilization` of each station."""
        return self._at_each_node("utilizations", lambda x: x._utilization())


class Delays:
    """The distribution of the waits or the response times that were measured."""

    def __init__(self, measures: Measures, name: str, values_in: Values, fixed: bool) -> None:
        self._measures, self._name, self._values_in, self._fixed = measures, name, values_in, fixed

    def mean(self) -> Estimate:
        """Estimate the mean."""
        return getattr(self._measures, f"mean_{self._name}")

    def cdf(self, t: float) -> Estimate:
        """Estimate the probability of a delay of at most `t`."""
        return self._measures._publish(
            f"{self._name}.cdf", lambda x: self._share(x, np.less_equal, t)
        )

    def sf(self, t: float) -> Estimate:
        """Estimate the probability of a delay of more than `t`."""
        return self._measures._publish(f"{self._name}.sf", lambda x: self._share(x, np.greater, t))

    def ppf(self, q: float) -> Estimate:
        """Estimate the least time t with ``cdf(t) >= q``: the 95th percentile for q = 0.95."""
        q = checks.single("q", checks.share("q", q))
        return self._measures._publish(f"{self._name}.ppf", lambda x: self._quantile(x, q))

    def _share(
        self, measures: Measures, compare: Callable[..., Numbers], t: float, kind: Kind = SHARE
    ) -> Figure:
        # A delay of exactly t counts as t, however the clock's readings were rounded.
        t = checks.single("t", checks.non_negative("t", t)) * (1 + 1e-9)
        return measures._share_of_customers(
            lambda x, rows: compare(self._values_in(x, rows), t), self._fixed, kind=kind
        )

    def _quantile(self, measures: Measures, q: float) -> Figure:
        """Find the interval for the share above the quantile, and read it back as times."""
        if not len(values := measures._values(self._values_in)):
            raise ValueError("the run saw nothing to measure this on; simulate more customers")
        value = np.quantile(values, q, method="inverted_cdf")
        kind = SHARE if measures._first.tails.queueing_mean else PERCENTILE
        above = self._share(measures, np.greater, value, kind)
        margin = above.high - above.value
        levels = np.clip([q - margin, q + margin], 0, 1)
        low, high = np.quantile(values, levels, method="inverted_cdf")
        slope = (high - low) / (2 * margin) if margin else 0
        return Figure(value, low, high, above.residuals * slope, above.doubt)
