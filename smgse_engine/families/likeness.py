"""Whether new numbers still look like the original's, so that a variant sets the same kind of exercise."""

import itertools
import math
from fractions import Fraction

from smgse_engine.expression import Kind, Node, NoValue, arithmetic, evaluate
from smgse_engine.expression.rewriting import keeps_places, number, substituted
from smgse_engine.families.sequence import Values, WorkedSequence

_LARGEST_FACTOR = 300  # tried as a square factor of a radicand


class Likeness:
    """`named` are the numerals that the author's own limits speak of, and `ranged` says that some are ranges."""

    def __init__(self, sequence: WorkedSequence, named: set[int], ranged: bool) -> None:
        self.sequence, self.ranged = sequence, ranged
        old, places = sequence.values, {node: place for place, node in enumerate(sequence.nodes)}
        nodes = [node for tree in sequence.trees for node in tree.nodes]
        fractions = [node.children for node in nodes if node.kind is Kind.DIVIDE and not node.style]
        self.fractions = [(places[a], places[b]) for a, b in fractions if a in places and b in places]
        below = [b for _, b in self.fractions if b < sequence.starts[1]]
        self.unlike = [(a, b) for a, b in itertools.combinations(below, 2) if old[a] != old[b]]
        self.distinct = [
            (a, b)
            for a, b in itertools.combinations(sequence.inputs, 2)
            if abs(old[a]) != abs(old[b])
            and (a in sequence.structural) == (b in sequence.structural)
            and not {a, b} <= named
        ]
        roots = {node: self._nature(node, old) for node in nodes if node.kind is Kind.ROOT}
        self.roots = {node: nature for node, nature in roots.items() if nature}

    def lost(self, values: Values) -> str | None:
        """The first way in which the values differ in kind from the original's."""
        old = self.sequence.values
        for place, new in enumerate(values):
            if new != old[place] and (reason := self._unlike_original(place, new)):
                return reason
        for above, below in self.fractions:
            manners = zip(_manners(old, above, below), _manners(values, above, below), strict=True)
            if any(was and not now for was, now in manners):
                return "a fraction must stay proper, or in lowest terms"
        if any(values[a] == values[b] for a, b in self.unlike):
            return "different denominators must stay different"
        if any(abs(values[a]) == abs(values[b]) for a, b in self.distinct):
            return "different numbers must stay different"
        if any(self._nature(node, values) != nature for node, nature in self.roots.items()):
            return "a root must stay exact, reducible or in simplest form"
        return None

    def strained(self, values: Values) -> bool:
        """Whether a number is rather large, or has other decimal places. That is put up with when variants are few."""
        return any(
            number(new, node).places != node.places or (not self.ranged and abs(new) > 12 * abs(node.value) + 100)
            for node, new in zip(self.sequence.nodes, values, strict=True)
        )

    def _unlike_original(self, place: int, new: Fraction) -> str | None:
        node = self.sequence.nodes[place]
        places = node.places
        if (new * 10 ** (places + (places and not keeps_places(node)))).denominator != 1:
            return "decimals must stay short" if places else "whole numbers must stay whole"
        if (
            places
            and new.denominator == 1
            and place in self.sequence.inputs
            and not (keeps_places(node) or self.ranged)
        ):
            return "decimals must stay decimals"
        if not new or not node.value or (abs(new) == 1 != abs(node.value) and place not in self.sequence.numerators):
            return "no number may turn into 0 or 1, or stop being 0"
        if self.ranged:  # the author has said what sizes and signs to have
            return None if new * node.value > 0 or self._may_turn(place) else "signs must stay as they are"
        if new * node.value < 0:
            return "signs must stay as they are"
        return "numbers must stay of similar size" if abs(new) > 100 * abs(node.value) + 1000 else None

    def _may_turn(self, place: int) -> bool:
        """A negative number reads well anywhere but straight after a plus or a minus."""
        tree = self.sequence.trees[self.sequence.step_of(place)]
        return not tree.text[: self.sequence.nodes[place].span[0]].rstrip().endswith(("+", "-", "−"))

    def _nature(self, root: Node, values: Values) -> tuple[bool, str] | None:
        """Whether a radicand is negative, and how far its root simplifies. None where it has no exact value."""
        inside = set(root.walk())
        new = {node: number(value) for node, value in zip(self.sequence.nodes, values, strict=True) if node in inside}
        try:
            parts = [evaluate(child) for child in substituted(root, new).children]
        except NoValue:
            return None
        radicand, index = parts[0], parts[1] if parts[1:] else Fraction(2)
        if not (isinstance(radicand, Fraction) and isinstance(index, Fraction)) or not 2 <= index <= 100:
            return None
        try:
            arithmetic.root(abs(radicand), index)
        except NoValue:
            powers = itertools.takewhile(abs(radicand).__ge__, (k ** int(index) for k in range(2, _LARGEST_FACTOR)))
            return radicand < 0, "reducible" if any(radicand % power == 0 for power in powers) else "simplest"
        return radicand < 0, "exact"


def _manners(values: Values, above: int, below: int) -> tuple[bool, bool, bool]:
    """Whether a fraction is proper, is in lowest terms, and can be reduced."""
    a, b = abs(values[above]), abs(values[below])
    coprime = a.denominator == b.denominator == 1 and math.gcd(a.numerator, b.numerator) == 1
    return a < b, coprime, not coprime
