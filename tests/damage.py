"""JSON documents with something wrong somewhere."""

from copy import deepcopy
from random import Random

from hypothesis import strategies as st

_ODD = (
    None,
    True,
    -1,
    0,
    7,
    10**30,
    1e308,
    float("nan"),
    "",
    "x",
    "\ud800",
    [],
    [[]],
    [1],
    {},
    {"a": 1},
)


def damaged(document):
    return st.integers(0, 2**32).map(lambda seed: _damaged(Random(seed), document))


def _damaged(rng, document):
    node = copy = deepcopy(document)
    while True:
        keys = list(node) if isinstance(node, dict) else range(len(node))
        nested = [key for key in keys if isinstance(node[key], dict | list) and node[key]]
        if not nested or rng.random() < 0.15:
            break
        node = node[rng.choice(nested)]
    key = rng.choice(keys)
    if rng.random() < 0.25:
        del node[key]
    else:
        node[key] = rng.choice(_ODD)
    return copy
