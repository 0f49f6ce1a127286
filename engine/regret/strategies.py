"""Which pair of solutions to ask about next."""

from collections.abc import Callable, Iterator

import numpy as np

from engine.arrays import Floats, Indices, Mask
from engine.front.dominance import dominated
from engine.regret.standings import TIE, Standings, winners

Pair = tuple[int, int]
Strategy = Callable[[Standings], Iterator[Pair]]  # the best question first, then its stand-ins

_CANDIDATES = 40
_MOST_EXTREMES = 300
_EVEN_ENOUGH = 0.3  # the least share of the samples on either side of a question
_VISIBLE = 0.05  # a difference of this much of a criterion's range is easy to see
_FAINTNESS_PENALTY = 0.1


def css(standings: Standings) -> Iterator[Pair]:
    """The current solution strategy: the least-regret solution against its worst adversary."""
    points = standings.points
    runners_up = np.argsort(standings.regrets, kind="stable")[:_CANDIDATES].tolist()
    adversaries = np.unique([*winners(points, standings.extremes), *runners_up])
    scores = points[adversaries] @ standings.extremes.T
    for incumbent in dict.fromkeys([standings.leader, *runners_up]):
        leads = scores - standings.extremes @ points[incumbent]
        could_go_either_way = (leads.max(axis=1) > TIE) & (leads.min(axis=1) < -TIE)
        for index in np.argsort(-leads.max(axis=1), kind="stable"):
            pair = (incumbent, int(adversaries[index]))
            if could_go_either_way[index] and not dominated(points[list(pair)], points).any():
                yield pair


def halving(standings: Standings) -> Iterator[Pair]:
    """Of good solutions that split the weights evenly, the pair that leaves the least regret."""
    candidates = _good_solutions(standings)
    points, samples = standings.points[candidates], standings.samples
    extremes = standings.extremes[:: 1 + len(standings.extremes) // _MOST_EXTREMES]
    weights = np.vstack([samples, extremes])
    scores = points @ weights.T
    tops = np.einsum("ij,ij->i", weights, standings.points[winners(standings.points, weights)])

    firsts, seconds = np.triu_indices(len(candidates), 1)
    leads = scores[firsts] - scores[seconds]
    shares = (leads[:, : len(samples)] > TIE).mean(axis=1)
    even = np.minimum(shares, (leads[:, : len(samples)] < -TIE).mean(axis=1)) >= _EVEN_ENOUGH
    firsts, seconds, leads, shares = firsts[even], seconds[even], leads[even], shares[even]

    shortfalls = (tops - scores).astype(np.float32)
    expected = shares * _regret_left(shortfalls, leads >= 0)
    expected += (1 - shares) * _regret_left(shortfalls, leads <= 0)
    differences = points[firsts] - points[seconds]
    visible = np.minimum(differences.max(axis=1), -differences.min(axis=1)) / _VISIBLE
    expected *= 1 + _FAINTNESS_PENALTY * (1 - visible.clip(0, 1))
    for index in np.argsort(expected, kind="stable"):
        yield int(candidates[firsts[index]]), int(candidates[seconds[index]])
    yield from css(standings)


def _good_solutions(standings: Standings) -> Indices:
    """Those of least regret, and those that are best for the most samples or at an extreme."""
    points = standings.points
    safest = np.argsort(standings.regrets, kind="stable")[: _CANDIDATES // 3]
    frequent, wins = np.unique(winners(points, standings.samples), return_counts=True)
    popular = frequent[np.argsort(-wins, kind="stable")][: _CANDIDATES // 2]
    ranked = [standings.leader, *safest, *popular, *winners(points, standings.extremes)]
    good = np.array(list(dict.fromkeys(ranked))[:_CANDIDATES])
    return good[~dominated(points[good], points)]


def _regret_left(shortfalls: Floats, sides: Mask) -> Floats:
    """For each side of a question, the least max regret over the weights on that side."""
    by_weight = np.ascontiguousarray(shortfalls.T)
    return np.array([by_weight[side].max(axis=0).min() for side in sides])


STRATEGIES: dict[str, Strategy] = {"halving": halving, "css": css}
