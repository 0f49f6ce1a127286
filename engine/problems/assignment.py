"""Allowed pairs of agent and task: every task is done by one agent, and no agent works twice."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from engine import text
from engine.arrays import Floats
from engine.problems.moves import Moves, shifts
from engine.problems.pairs import Pairs, grouped, numbered
from engine.problems.problem import Problem
from engine.solver.program import Formulation, Variable, total

_MOST_DENSE_CELLS = 10_000_000  # the Hungarian method needs the full matrix; HiGHS does not


class Assignment(Problem):
    kind = "assignment"
    element_noun = "pairing"
    solution_noun = "roster"
    required_columns = ("agent", "task")
    named_by_pair = True
    whole_vertices = True

    def _read_structure(self) -> None:
        self.agents, self.agent_of = numbered(self.definition.labels("agent"))
        self.tasks, self.task_of = numbered(self.definition.labels("task"))
        self._shape = (len(self.tasks), len(self.agents))
        self._pairs = Pairs(self.task_of, self.agent_of, self._shape)

    def _add_rules(
        self, formulation: Formulation, amounts: Sequence[Variable], prefix: str
    ) -> None:
        for pairs in grouped(amounts, self.task_of, len(self.tasks)):
            formulation += total(pairs) == 1
        for pairs in grouped(amounts, self.agent_of, len(self.agents)):
            formulation += total(pairs) <= 1

    def _broken_rule(self, amounts: Floats) -> str | None:
        cover = np.bincount(self.task_of, amounts)
        if (cover != 1).any():
            return f'the task "{self.tasks[(cover != 1).argmax()]}" needs exactly one agent'
        load = np.bincount(self.agent_of, amounts)
        return f'"{self.agents[load.argmax()]}" has more than one task' if load.max() > 1 else None

    def shortcut(self, objectives: Sequence[Floats]) -> Floats | None:
        from scipy.optimize import linear_sum_assignment

        if len(objectives) > 1 or len(self.tasks) * len(self.agents) > _MOST_DENSE_CELLS:
            return None
        costs = -objectives[0]
        matrix = np.full(self._shape, np.inf)
        matrix[self._pairs.firsts, self._pairs.seconds] = self._pairs.least(costs)
        tasks, agents = linear_sum_assignment(matrix)
        return self.indicator(self._pairs.cheapest_rows(tasks, agents, costs))

    def moves(self, amounts: Floats, worth: Floats) -> Moves:
        return shifts(self.agent_of, self.task_of, amounts, np.ones(len(self.agents)), worth)

    def handovers(self, before: Floats, after: Floats) -> list[tuple[int, int, str]]:
        dropped = {self.task_of[pair]: int(pair) for pair in np.flatnonzero(before - after == 1)}
        found = []
        for added in np.flatnonzero((after - before == 1) & np.isin(self.task_of, [*dropped])):
            task = self.task_of[added]
            was, now = (self.agents[self.agent_of[pair]] for pair in (dropped[task], added))
            found.append((dropped[task], int(added), f"{self.tasks[task]}: from {was} to {now}"))
        return found

    @cached_property
    def obstacle(self) -> str | None:
        from scipy.sparse.csgraph import maximum_bipartite_matching

        allowed = self._pairs.matrix(np.ones(len(self.elements)))
        task_of_agent = maximum_bipartite_matching(allowed, perm_type="row").tolist()
        uncovered = sorted(set(range(len(self.tasks))) - set(task_of_agent))
        if not uncovered:
            return None
        # Every agent who could take an uncovered task is busy; following them to their tasks, and
        # so on, closes on a group of tasks with too few agents (Hall's theorem).
        candidates = grouped(self.agent_of.tolist(), self.task_of, len(self.tasks))
        tasks, agents = uncovered[:1], set[int]()
        for task in tasks:
            fresh = set(candidates[task]) - agents
            agents |= fresh
            tasks.extend(task_of_agent[agent] for agent in fresh)
        return (
            f"Not every task can be covered: the {len(tasks)} tasks "
            f"{text.quoted(self.tasks[task] for task in sorted(tasks))} can be done only by "
            f"{text.quoted(self.agents[agent] for agent in sorted(agents))}. "
            "Allow another agent for one of them, or remove a task."
        )
