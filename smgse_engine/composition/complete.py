"""Complete procedures: one explanation for each target numeral, best first (paper, 3.4 and 4.4)."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from smgse_engine.composition.rules import rule_text
from smgse_engine.expression import Expression, NoValue
from smgse_engine.procedure import Procedure, constant
from smgse_engine.search import NumberExplanation, StepExplanation


@dataclass(frozen=True, eq=False)
class CompleteProcedure:
    """The target as a template, with a procedure for each of its numerals."""

    source: Expression
    target: Expression
    procedures: tuple[Procedure, ...]
    ranks: tuple[int, ...]  # of the changed numbers' explanations, from 1

    def run(self, values: Sequence[Fraction]) -> tuple[Fraction, ...]:
        """The target's numerals for other values of the source's. Raises `NoValue`."""
        return tuple(procedure.run(values) for procedure in self.procedures)

    @property
    def rule(self) -> str:
        """With letters for numbers: `a·x^b → (a·b)·x^(b − 1)`."""
        return rule_text(self.source, self.target, self.procedures)


def choices(number: NumberExplanation) -> list[Procedure]:
    """What may fill a number's place in the template. One that seems to come from outside stays as it is."""
    found = [explanation.procedure for explanation in number.explanations]
    if number.status == "copied":
        return found[:1]
    return found if number.status == "explained" else [constant(number.value), *found]


def complete_procedures(step: StepExplanation) -> Iterator[CompleteProcedure]:
    """By the sum of ranks; at equal sums, the better rank for the earlier number. Made lazily."""
    return combinations(step, [choices(number) for number in step.numbers])


def combinations(step: StepExplanation, lists: list[list[Procedure]]) -> Iterator[CompleteProcedure]:
    if not all(lists):
        return
    changed = [number.numeral - 1 for number in step.changed]
    # A combination is reached only by raising ranks from left to right, so none is reached twice.
    frontier = [(0, (0,) * len(lists), 0)]
    while frontier:
        total, places, earliest = heapq.heappop(frontier)
        procedures = tuple(found[place] for found, place in zip(lists, places, strict=True))
        complete = CompleteProcedure(step.source, step.target, procedures, tuple(places[at] + 1 for at in changed))
        if _rebuilds_target(complete):
            yield complete
        for at in range(earliest, len(lists)):
            if places[at] + 1 < len(lists[at]):
                heapq.heappush(frontier, (total + 1, (*places[:at], places[at] + 1, *places[at + 1 :]), at))


def _rebuilds_target(complete: CompleteProcedure) -> bool:
    try:
        return complete.run(complete.source.values) == complete.target.values
    except NoValue:
        return False


def count_before(ranks: Sequence[int], lengths: Sequence[int]) -> int:
    """How many complete procedures precede the one with these ranks, without listing them."""
    total = sum(ranks) - len(ranks)
    ways = [1] + [0] * total  # ways[s]: combinations of the numbers after this one whose places add to s
    earlier_at_same_total, remaining = 0, 0
    for rank, length in zip(reversed(ranks), reversed(lengths), strict=True):
        remaining += rank - 1
        earlier_at_same_total += sum(ways[remaining - place] for place in range(rank - 1))
        ways = [sum(ways[max(0, s - length + 1) : s + 1]) for s in range(total + 1)]
    return sum(ways[:total]) + earlier_at_same_total
