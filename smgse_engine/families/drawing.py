"""Finds which of a sequence's numbers can change, and proposes new values for them."""

import itertools
import math
import random
from collections.abc import Iterator
from fractions import Fraction

from smgse_engine.corpus import Variation
from smgse_engine.expression import NoValue
from smgse_engine.families.sequence import Values, WorkedSequence
from smgse_engine.procedure import Procedure

Group = tuple[int, ...]  # numerals of one size that change together
_LARGEST_TIE = 6
_BOLDEST = 6
_REDRAWS = 4  # to miss the sizes that other numerals have taken


class Drawer:
    """Proposals come in rounds, each bolder than the last: wider ranges, then more of the numerals."""

    def __init__(self, sequence: WorkedSequence, variation: Variation, solving: bool = False) -> None:
        """`solving` says that the caller will work out the numerals that fit only in combination."""
        self.sequence = sequence
        self.ranges = {numeral - 1: span for numeral, span in variation.ranges.items()}
        self._draws = 1 if variation.conditions else _REDRAWS  # the author may want two numerals equal
        movable = [
            k for k in sequence.inputs if k + 1 not in variation.locked and (sequence.values[k] or k in self.ranges)
        ]
        form = (sequence.structural | sequence.landmarks) - self.ranges.keys()
        ordinary = [k for k in movable if k not in form]
        self.free, bound = self._groups(ordinary)
        self.free += [group for group in bound if self.ranges.keys() & set(group)]
        # Numerals that fit only in special combinations, like the 6 and 9 of x² + 6x + 9.
        self.bound = [group for group in bound if group not in self.free]
        # Exponents change only in an example that has nothing else to change, like x⁹/x³ → x⁶.
        if not self.free and not (solving and self.bound):
            self.free = self._groups([k for k in movable if k in form and k not in sequence.landmarks])[0]
        if not (self.free or self.bound):
            self.free, self.bound = self._groups([k for k in movable if k in sequence.landmarks])

    def _groups(self, places: list[int]) -> tuple[list[Group], list[Group]]:
        """The smallest sets of equal numerals that can change soundly, and the numerals that are left."""
        free: list[Group] = []
        bound: list[Group] = []
        values = self.sequence.values
        for size in dict.fromkeys(abs(values[k]) for k in places):
            left = [k for k in places if abs(values[k]) == size]
            for count in (*range(1, min(len(left), 4)), len(left)):
                for group in (
                    itertools.combinations(left, count) if len(left) <= _LARGEST_TIE or count in (1, len(left)) else ()
                ):
                    if set(group) <= set(left) and self._can_change(group):
                        free.append(group)
                        left = [k for k in left if k not in group]
            if left and not any(group == tuple(left) for group in free):
                (free if self._can_change(tuple(left)) else bound).append(tuple(left))
        return free, bound

    def _can_change(self, group: Group) -> bool:
        size, passed = abs(self.sequence.values[group[0]]), 0
        for other in (size + 1, size * 2 + 3, size * 3 + 4, size + 6):
            try:
                passed += self.sequence.looks_sound(
                    self.sequence.pushed(self.with_sizes({group: other}), Procedure.estimate)
                )
            except NoValue:
                continue
        return passed >= 2

    def with_sizes(self, sizes: dict[Group, Fraction]) -> Values:
        values = list(self.sequence.values)
        for group, size in sizes.items():
            ranged = self.ranges.keys() & set(group)
            flip = -1 if ranged and values[min(ranged)] < 0 else 1  # a range is of the value, sign and all
            for k in group:
                values[k] = flip * size * (-1 if self.sequence.values[k] < 0 else 1)
        return values

    def _unit(self, group: Group) -> Fraction:
        """The step between sizes that look alike: 0.1 for 2.5, and 50 for 1200."""
        whole, _, decimals = self.sequence.nodes[group[0]].label.lstrip("-").partition(".")
        zeros = len(whole) - len(whole.rstrip("0"))
        return Fraction(1, 10 ** len(decimals)) if decimals else Fraction(10**zeros, 2) if zeros > 1 else Fraction(1)

    def _drawn(self, group: Group, chance: random.Random, boldness: int) -> Fraction:
        unit = self._unit(group)
        if ranged := self.ranges.keys() & set(group):
            low, high = self.ranges[min(ranged)]
            unit = min(unit, Fraction(1))
            return chance.randint(int(low / unit), int(high / unit)) * unit
        steps = int(abs(self.sequence.values[group[0]]) / unit)
        if group[0] in self.sequence.structural:
            return chance.randint(2, max(6, steps + 3) + 2 * boldness) * unit
        if self.sequence.radicands & set(group) and unit == 1 and math.isqrt(steps) ** 2 == steps:
            return Fraction(chance.randint(2, max(9, 2 * math.isqrt(steps)) + 2 * boldness) ** 2)
        low = 1 if steps == 1 else max(2, steps // (3 + 3 * boldness))
        high = max(9, steps * 2) + boldness * max(6, steps // 2)
        # The widest ranges are for the few numbers that need them, while the others stay small.
        return chance.randint(low, high * chance.choice((1, max(1, boldness - 3)))) * unit

    def sizes(self, groups: list[Group], chance: random.Random, round: int) -> dict[Group, Fraction]:
        """New sizes for most of the groups, different from one another where that is easy."""
        boldness, old = min(round, _BOLDEST), self.sequence.values
        # A numerator of 1 is often the point of an example, and keeping some numerals helps those that must fit.
        kept = [
            group
            for group in groups
            if not self.ranges.keys() & set(group)
            and chance.random() < (0.6 if abs(old[group[0]]) == 1 else 0.2 * (boldness > 0))
        ]
        drawn: dict[Group, Fraction] = {}
        taken = {abs(old[group[0]]) for group in kept}
        for group in (group for group in groups if group not in kept):
            for _ in range(self._draws):
                drawn[group] = self._drawn(group, chance, boldness)
                if drawn[group] not in taken:
                    break
            taken.add(drawn[group])
        return drawn

    def proposals(self, chance: random.Random, each_round: int) -> Iterator[Values]:
        """Without end, the last round going on for ever."""
        for count in itertools.count():
            round = count // each_round
            drawn = self.sizes(self.free + self.bound * ((round > 1 and count % 2) or not self.free), chance, round)
            values = self.with_sizes(drawn)
            yield self._balanced(values, chance.choice(list(drawn))) if self.sequence.fact and drawn else values

    def neighbours(self) -> Iterator[Values]:
        """The smallest changes first: one number moved a little, then two."""
        moves = [(group, step) for step in (1, -1, 2, -2, 3, -3, 4, -4, 5, 6, 7, 8, 9) for group in self.free]
        pairs = [pair for pair in itertools.combinations(moves, 2) if pair[0][0] != pair[1][0]]
        for chosen in [
            *((move,) for move in moves),
            *sorted(pairs, key=lambda pair: sum(abs(step) for _, step in pair)),
        ]:
            sizes = {group: abs(self.sequence.values[group[0]]) + step * self._unit(group) for group, step in chosen}
            if min(sizes.values()) > 0:
                yield self.with_sizes(sizes)

    def _balanced(self, values: Values, group: Group) -> Values:
        """With one group solved for, as if the equation were linear in it, so that the fact stays true."""

        def at(size: Fraction) -> Values:
            return [size * (-1 if value < 0 else 1) if k in group else value for k, value in enumerate(values)]

        fact, end = self.sequence.fact, self.sequence.starts[1]
        one, two = (fact(at(Fraction(size))[:end]) if fact else [] for size in (1, 2))
        if not (one and two) or one[0] == two[0] or not math.isfinite(root := 1 - one[0] / (two[0] - one[0])):
            return values
        return at(Fraction(root).limit_denominator(10**4))
