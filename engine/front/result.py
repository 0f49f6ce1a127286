"""A Pareto front, and how much of it is proven."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from engine import text
from engine.arrays import Floats
from engine.problems.problem import Problem, Solution
from engine.solver.result import Status


class Extent(StrEnum):
    COMPLETE = "complete"
    PARTIAL = "partial"  # the search was cut short
    SAMPLE = "sample"  # continuous amounts give endlessly many points
    APPROXIMATE = "approximate"  # the numbers have more digits than the solver can tell apart
    UNPROVEN = "unproven"  # cut short before any solution was proven efficient


@dataclass(frozen=True, eq=False, repr=False)
class Front:
    """Solutions that nothing dominates, one for each point, best on the first criterion first."""

    problem: Problem
    solutions: tuple[Solution, ...]
    extent: Extent

    def __repr__(self) -> str:
        return f"<Front: {text.counted(len(self.solutions), 'solution')}, {self.extent}>"

    @property
    def complete(self) -> bool:
        return self.extent is Extent.COMPLETE

    @property
    def status(self) -> Status:
        if self.complete:
            return Status.OPTIMAL
        cut_short = self.extent in (Extent.PARTIAL, Extent.UNPROVEN)
        return Status.STOPPED if cut_short else Status.FEASIBLE

    @cached_property
    def values(self) -> Floats:
        """Solutions × criteria."""
        return self.problem.values_of(self.solutions)

    @property
    def verdict(self) -> str:
        """What this is, and how sure, in plain words."""
        noun = self.problem.solution_noun
        found = text.counted(len(self.solutions), noun)
        unbeaten = f"{found} that nothing beats on every count"
        return {
            Extent.COMPLETE: f"Complete: {unbeaten}. Any other {noun} is beaten or equalled here.",
            Extent.PARTIAL: f"Partial: {unbeaten}, spread over the front. There may be more.",
            Extent.SAMPLE: (
                f"A sample: {unbeaten}. Continuous amounts allow endlessly many in between."
            ),
            Extent.APPROXIMATE: (
                f"Not proven complete: {found} that nothing clearly beats. The numbers have more "
                "digits than the solver can tell apart; round them for a complete front."
            ),
            Extent.UNPROVEN: (
                f"Partial: the best {found} found before the search ended. Others may beat these."
            ),
        }[self.extent]
