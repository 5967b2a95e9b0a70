"""Answer first: draws the later numbers of a sequence, and solves for the earlier ones that lead to them.

This is how an author writes a factoring exercise or a system, where few numbers drawn at the top come out whole.
"""

import itertools
import math
import random
from collections.abc import Iterator
from fractions import Fraction

from smgse_engine.corpus import Variation
from smgse_engine.corpus.readings import intended
from smgse_engine.expression import NoValue
from smgse_engine.families.drawing import Drawer, Group
from smgse_engine.families.gaps import closed
from smgse_engine.families.sequence import Values, WorkedSequence
from smgse_engine.procedure import Procedure

Sizes = dict[Group, Fraction]

_INEXACT = {"/", "sqrt", "root"}  # a whole result takes luck
_JUMPY = {"gcd", "lcm", "round"}  # no slope to follow
_NUDGE = Fraction(1, 4096)
_MOST_ITERATIONS = 8
_ORDERS = 4  # ways of choosing which numerals are solved for


def guessed(sequence: WorkedSequence) -> set[int]:
    """The computed numerals whose top-ranked procedure is right only for the numbers at hand.

    No short calculation gives the 4 of x² + 9x + 20 → (x + 4)(x + 5), so the search offers (9 − 1) / 2.
    """
    found = set()
    for at, explained in enumerate(sequence.explained):
        start, end = sequence.starts[at : at + 2]
        if not (stuck := stuck_numerals(sequence, at)):
            continue
        for place, (number, procedure) in enumerate(zip(explained.numbers, sequence.meant[at], strict=True), end):
            if not procedure or intended(sequence.example.steps[at + 1], number.numeral):
                continue
            origin = start + procedure.numerals[0] - 1 if procedure.is_copy else None
            carried = origin not in (None, *stuck) and (origin in sequence.structural) == (place in sequence.structural)
            if not (carried or number.explanations[0].holds):
                found.add(place)
    return found


def stuck_numerals(sequence: WorkedSequence, at: int) -> set[int]:
    """The numerals of a step's source whose change the step's procedures cannot follow."""
    start, end, last = sequence.starts[at : at + 3]
    if not (gaps := sequence.gaps[at]):
        return set()
    loose = [k for k in range(start, end) if sequence.values[k] and k not in sequence.structural]
    stuck = set()
    for size in {abs(sequence.values[k]) for k in loose}:
        group = {k for k in loose if abs(sequence.values[k]) == size}
        source = [sequence.values[k] * (7 if k in group else 1) for k in range(start, end)]
        try:
            target = [
                procedure.estimate(source) if procedure else value
                for procedure, value in zip(sequence.meant[at], sequence.values[end:last], strict=True)
            ]
        except NoValue:
            continue
        if not closed(gaps(source + target)):
            stuck |= group
    return stuck


class Solver:
    """Each unknown is a group of inputs, or an answer: a computed numeral that is to be drawn like an input."""

    def __init__(self, sequence: WorkedSequence, variation: Variation) -> None:
        self.sequence, self.drawer = sequence, Drawer(sequence, variation, solving=True)
        self.answers = [
            place
            for place, procedure in enumerate(sequence.procedures)
            if procedure
            and sequence.values[place]
            and place not in sequence.structural
            and (operations := {part.operation for part in procedure.walk()}) & _INEXACT
            and not operations & _JUMPY
        ]
        # Bound numerals that are equal are so by chance, or else solving makes them equal again.
        inputs = self.drawer.free + [(k,) for group in self.drawer.bound for k in group]
        self.original: Sizes = {
            group: abs(sequence.values[group[0]]) for group in (*inputs, *((k,) for k in self.answers))
        }
        #: Some choices of the groups to solve for, the most promising first. Empty if that leaves nothing to draw.
        self.unknowns = self._unknowns()

    def _unknowns(self) -> list[list[Group]]:
        try:
            slopes = {group: self._slope(self.original, group) for group in self.original}
        except NoValue:
            return []
        # The larger numbers of the earliest step are the likeliest to be sums and products of the others.
        order = sorted(slopes, key=lambda group: (self.sequence.step_of(group[0]), -self.original[group]))
        choices, chance = [], random.Random(0)
        for _ in range(_ORDERS):
            order.sort(key=lambda group: bool(self.drawer.ranges.keys() & set(group)))
            choices.append([order[at] for at in _orthogonal([slopes[group] for group in order])])
            order.sort(key=lambda group: (self.sequence.step_of(group[0]), chance.random()))
        return [choice for choice in choices if 0 < len(choice) < len(order)]

    def proposals(self, chance: random.Random, each_round: int) -> Iterator[Values]:
        """Without end, unless there is nothing to solve for."""
        for count in itertools.count() if self.unknowns else ():
            unknown = chance.choice(self.unknowns) if count % 2 else self.unknowns[0]
            known = [group for group in self.original if group not in unknown]
            sizes = self.original | self.drawer.sizes(known, chance, count // each_round)
            try:
                yield self.drawer.with_sizes(self._solved(sizes, unknown))
            except NoValue:
                yield self.sequence.values  # so that a failure counts towards the bound on work

    def _gaps(self, sizes: Sizes) -> list[float]:
        proposal = self.drawer.with_sizes(sizes)
        values = self.sequence.pushed(proposal, Procedure.estimate)
        try:
            return [*self.sequence.all_gaps(values), *(float(values[k] - proposal[k]) for k in self.answers)]
        except OverflowError:
            raise NoValue("The numbers run away.") from None

    def _slope(self, sizes: Sizes, group: Group) -> list[float]:
        nudge = _NUDGE * (abs(sizes[group]) or 1)
        above, below = (self._gaps(sizes | {group: sizes[group] + step}) for step in (nudge, -nudge))
        return [(a - b) / float(2 * nudge) for a, b in zip(above, below, strict=True)]

    def _solved(self, sizes: Sizes, unknown: list[Group]) -> Sizes:
        """Newton's method, by least squares because the gaps outnumber the unknowns. Raises `NoValue`."""
        for _ in range(_MOST_ITERATIONS):
            gaps = self._gaps(sizes)
            if all(abs(gap) < 1e-7 for gap in gaps):
                break
            moves = _least_squares([self._slope(sizes, group) for group in unknown], gaps)
            if not all(abs(move) < 1e15 for move in moves):
                raise NoValue("The numbers run away.")
            for group, move in zip(unknown, moves, strict=True):
                sizes[group] = Fraction(round((sizes[group] - move) * 10**9), 10**9)
        return {group: size.limit_denominator(10**4) if group in unknown else size for group, size in sizes.items()}


def _orthogonal(columns: list[list[float]]) -> dict[int, list[float]]:
    """Gram–Schmidt: a unit vector for each column, by its place, that the earlier ones do not span."""
    basis: dict[int, list[float]] = {}
    for place, column in enumerate(columns):
        rest = column
        for unit in basis.values():
            share = _dot(rest, unit)
            rest = [a - share * b for a, b in zip(rest, unit, strict=True)]
        if (length := math.hypot(*rest)) > 1e-5 * math.hypot(*column) + 1e-9:
            basis[place] = [a / length for a in rest]
    return basis


def _least_squares(columns: list[list[float]], wanted: list[float]) -> list[float]:
    weights = [0.0] * len(columns)
    for place, unit in reversed(_orthogonal(columns).items()):
        weights[place] = _dot(wanted, unit) / _dot(columns[place], unit)
        wanted = [a - weights[place] * b for a, b in zip(wanted, columns[place], strict=True)]
    return weights


def _dot(left: list[float], right: list[float]) -> float:
    return sum(a * b for a, b in zip(left, right, strict=True))
