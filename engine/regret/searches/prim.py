"""Algorithm 2: Prim's tree, with questions wherever no link is clearly the one to add."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from engine.arrays import Indices
from engine.problems.network import Network
from engine.problems.problem import Solution
from engine.regret.searches.steps import Event, Inquiry, Step


def greedy(inquiry: Inquiry) -> Iterator[Step]:
    network = inquiry.payoff.problem
    assert isinstance(network, Network)
    reached, tree = np.arange(len(network.places)) == 0, list[int]()
    # The links' regrets add up (Theorem 1), so each gets an even share of the tolerance.
    share = inquiry.tolerance / max(len(reached) - 1, 1)
    scores = inquiry.costs @ inquiry.corners
    lowest, highest = scores.min(axis=1), scores.max(axis=1)
    while not reached.all():
        if inquiry.budget.spent:
            return
        cocycle = np.flatnonzero(reached[network.tails] != reached[network.heads])
        cocycle = cocycle[lowest[cocycle] <= highest[cocycle].min()]  # the rest never win
        best, asking = inquiry.pick(inquiry.costs[cocycle], share, partial(_link, inquiry, cocycle))
        if asking:
            yield asking
            return
        tree.append(link := int(cocycle[best]))
        reached[[network.tails[link], network.heads[link]]] = True
        yield Step(Event.EXTEND, tuple(tree))
    yield Step(Event.END, tuple(tree))


def _link(inquiry: Inquiry, links: Indices, at: int) -> Solution:
    return inquiry.solution([int(links[at])])
