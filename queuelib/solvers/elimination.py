"""The stationary distribution of any finite chain in which every state leads to every other.

Grassmann, Taksar and Heyman's elimination takes out one state at a time, and sends its traffic
straight on to where it goes next. It never subtracts, so even the least likely state keeps its
digits, however widely the rates differ. Large chains try faster methods first: sweeps if their
states have many dimensions, and a sparse factorisation.
"""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from heapq import heapify, heappop, heappush
from typing import Any

import numpy as np
from scipy.sparse import diags_array, tril, triu
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ..checks import Numbers

MAX_DENSE = 2000
MAX_UPDATES = 2 * 10**7
# Past this width the factors would not fit in memory.
_MAX_WIDTH = 4000
_MAX_SWEEPS = 3000
_TINY = 1e-290
_UNBOUNDED = Context(prec=20, Emax=MAX_EMAX, Emin=MIN_EMIN)


def stationary(rates: Any) -> Numbers:
    """Return weights in proportion to π, from a sparse matrix of rates with no diagonal."""
    size = rates.shape[0]
    order = reverse_cuthill_mckee((rates + rates.T).tocsr(), symmetric_mode=True)
    banded = rates[order][:, order]
    weights = _eliminate_dense(banded.toarray()) if size <= MAX_DENSE else _solve_large(banded)
    if weights is None:
        return _eliminate_sparse(rates, np.inf if size <= MAX_DENSE else MAX_UPDATES)
    return weights[np.argsort(order)]


def _eliminate_dense(rates: Numbers) -> Numbers:
    """Return π, or None if a number on the way is too small for a float."""
    size = len(rates)
    rates /= max(rates.max(), _TINY)
    for k in range(size - 1, 0, -1):
        column, row = rates[:k, k], rates[k, :k]
        sources, targets = column.nonzero()[0], row.nonzero()[0]
        rates[k, k] = leaving = row.sum()
        inward, onward, pairs = column[sources], row[targets] / leaving, (sources[:, None], targets)
        if len(sources) * len(targets) > k * k / 4:
            rates[:k, :k] += column[:, None] * (row / leaving)
        else:
            rates[pairs] += inward[:, None] * onward
        if inward.min() * onward.min() < _TINY and rates[pairs].min() < _TINY:
            return None
    # The weights may span more than a float does, so each has its own power of two.
    factors, powers = np.ones(size), np.zeros(size, dtype=np.int32)
    for k in range(1, size):
        sources = rates[:k, k].nonzero()[0]
        top = powers[sources].max()
        inflow = np.ldexp(factors[sources], powers[sources] - top) @ rates[sources, k]
        factors[k], shift = np.frexp(inflow / rates[k, k])
        powers[k] = top + shift
    return np.ldexp(factors, powers - powers.max())


def _eliminate_sparse(rates: Any, most_updates: float) -> Numbers:
    """Return π by way of decimals, which cannot underflow. Least connected states go first."""
    size = rates.shape[0]
    outward: list[dict[int, Decimal]] = [{} for _ in range(size)]
    sources: list[set[int]] = [set() for _ in range(size)]
    moves = rates.tocoo()
    for i, j, rate in zip(moves.row.tolist(), moves.col.tolist(), moves.data.tolist(), strict=True):
        outward[i][j] = _UNBOUNDED.create_decimal(rate)
        sources[j].add(i)
    waiting = [(len(outward[k]) * len(sources[k]), k) for k in range(size)]
    heapify(waiting)
    taken_out = []
    with localcontext(_UNBOUNDED):
        while len(waiting) > 1:
            listed, k = heappop(waiting)
            if (updates := len(outward[k]) * len(sources[k])) > listed:
                heappush(waiting, (updates, k))
                continue
            if (most_updates := most_updates - updates) < 0:
                raise ValueError(
                    f"a chain of {size:,} states is too large to solve accurately when its rates "
                    "differ so widely, or its states have so many dimensions. Merge states that "
                    f"behave alike, or cut it to {MAX_DENSE:,}"
                )
            total = sum(outward[k].values())
            inward = {i: outward[i].pop(k) / total for i in sources[k]}
            for j, rate in outward[k].items():
                sources[j].discard(k)
                for i, share in inward.items():
                    if i != j:
                        outward[i][j] = outward[i].get(j, 0) + share * rate
                        sources[j].add(i)
            taken_out.append((k, inward))
        weights: list[Any] = [Decimal(1)] * size
        for k, inward in reversed(taken_out):
            weights[k] = sum(weights[i] * share for i, share in inward.items())
        largest = max(weights)
        return np.array([float(weight / largest) for weight in weights])


def _solve_large(rates: Any) -> Numbers:
    """Return π, or None if the chain is too wide or mixes too slowly."""
    moves = rates.tocoo()
    width = np.median(abs(moves.row - moves.col))
    # A grid of two dimensions is as wide as the root of its size, and factorises cheaply.
    if width > 3 * np.sqrt(rates.shape[0]) and (weights := _sweep(rates)) is not None:
        return weights
    return _factorise(rates) if width <= _MAX_WIDTH else None


def _sweep(rates: Any) -> Numbers:
    """Return π by Gauss and Seidel's sweeps, or None if they settle too slowly.

    A sweep only adds and multiplies positive numbers. It is run from two starts, at opposite
    ends of the chain, until they agree in every state.
    """
    leaving = rates.sum(axis=1)
    earlier = (diags_array(leaving) - tril(rates.T)).tocsc()
    forward, later = splu(earlier, "NATURAL", diag_pivot_thresh=0), triu(rates.T).tocsr()
    guesses = np.zeros((len(leaving), 2))
    guesses[0, 0] = guesses[-1, 1] = 1
    guesses += 1e-300
    before = np.inf
    for turn in range(1, _MAX_SWEEPS):
        swept = forward.solve(later @ guesses)
        guesses = swept / swept.sum(axis=0) * 0.95 + guesses * 0.05  # The rest stops any cycling.
        gap = abs(guesses[:, 0] - guesses[:, 1])
        if np.all(gap <= 1e-13 * guesses[:, 0] + 1e-305):
            return guesses[:, 0]
        if turn % 100 == 0:
            if gap.sum() > max(before / 3, 1e-13):
                return None
            before = gap.sum()
    return None


def _factorise(rates: Any) -> Numbers:
    """Return π by inverse iteration, or None if the chain mixes too slowly."""
    leaving = rates.sum(axis=1)
    # Balance, with a slight leak from each state. Its diagonal dominates, so it needs no
    # pivoting, and the solutions stay positive.
    balance = (diags_array(leaving * (1 + 1e-12)) - rates.T).tocsc()
    factors = splu(balance, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    guesses = np.random.default_rng(0).uniform(0.1, 1, (len(leaving), 2)) / leaving[:, None]
    for turn in range(100):
        guesses = factors.solve(guesses * leaving[:, None])
        guesses /= guesses.sum(axis=0)
        gap = abs(guesses[:, 0] - guesses[:, 1])
        # Two starts that do not soon agree show a chain that would magnify the rounding errors.
        if turn == 1 and not gap.sum() < 2e-14:
            return None
        if turn and np.all(gap <= 1e-11 * guesses[:, 0] + 1e-305):
            return guesses[:, 0]
    return None
