"""What a variant must satisfy. Each test gives the reason for a rejection, or None."""

import itertools
import operator
import re
from collections.abc import Callable, Iterable

from smgse_engine.checking import VERDICTS, check
from smgse_engine.corpus import Variation
from smgse_engine.errors import SmgseError
from smgse_engine.expression import NoValue, ReadError, read
from smgse_engine.expression.reader import read_with_references
from smgse_engine.expression.statements import members, sides
from smgse_engine.families.coincidences import Rival, step_rivals
from smgse_engine.families.likeness import Likeness
from smgse_engine.families.sequence import Values, WorkedSequence
from smgse_engine.procedure.notation import from_tree
from smgse_engine.search import explain

_COMPARISONS = {
    "=": operator.eq,
    "≠": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "≤": operator.le,
    "≥": operator.ge,
}


def read_variation(locked: Iterable[int], ranges: Iterable[str], conditions: Iterable[str]) -> Variation:
    """With each range written as `2=5..20`."""
    spans = {}
    for text in ranges:
        if not (found := re.fullmatch(r"#?(\d{1,6})=(-?\d{1,15})\.\.(-?\d{1,15})", text.replace(" ", ""))):
            raise SmgseError(f"The range {text} cannot be read. For numeral 2 from 5 to 20, write 2=5..20.")
        spans[int(found[1])] = (int(found[2]), int(found[3]))
    return Variation(locked=tuple(locked), ranges=spans, conditions=tuple(conditions))


def read_condition(text: str, count: int) -> Callable[[Values], bool]:
    """A comparison, a chain of them, or a list joined by "and" or "or", over `count` numerals."""
    try:
        tree = read_with_references(text)
        chains = [([from_tree(side, text) for side in parts], signs) for parts, signs in map(sides, members(tree.root))]
    except ReadError as error:
        raise SmgseError(f"The condition {text} cannot be read: {error}") from None
    if not all(signs and set(signs) <= _COMPARISONS.keys() for _, signs in chains):
        raise SmgseError(f"The condition {text} must compare two things, as #1 < #2 does.")
    _require_numerals([k for parts, _ in chains for part in parts for k in part.numerals], count)
    joined = any if tree.root.label == "or" else all

    def holds(values: Values) -> bool:
        try:
            results = [([part.estimate(values) for part in parts], signs) for parts, signs in chains]
        except NoValue:
            return False
        return joined(
            all(_COMPARISONS[sign](a, b) for a, sign, b in zip(r, signs, r[1:], strict=False)) for r, signs in results
        )

    return holds


def _require_numerals(numerals: list[int], count: int) -> None:
    if beyond := [k for k in numerals if not 1 <= k <= count]:
        raise SmgseError(f"There is no numeral #{beyond[0]}: this example has {count}, counted on through its steps.")


class Conditions:
    def __init__(self, sequence: WorkedSequence, variation: Variation) -> None:
        self.sequence, self.variation = sequence, variation
        if variation.steps:
            raise SmgseError(
                "The limits for variants were set before the steps changed. Look them over and set them again."
            )
        count = len(sequence.values)
        _require_numerals([*variation.locked, *variation.ranges], count)
        if empty := [k for k, (low, high) in variation.ranges.items() if low > high]:
            raise SmgseError(f"The range of #{empty[0]} is empty: its first number must not pass its second.")
        self.authored = {text: read_condition(text, count) for text in variation.conditions}
        mentioned = [int(k) for text in variation.conditions for k in re.findall(r"#\s*([0-9]+)", text)]
        named = {k - 1 for k in (*variation.locked, *variation.ranges, *mentioned)}
        self.likeness = Likeness(sequence, named, ranged=bool(variation.ranges))

    def of_numbers(self, values: Values) -> str | None:
        """The quick tests, on the numbers alone."""
        sequence = self.sequence
        for k in self.variation.locked:
            if values[k - 1] != sequence.values[k - 1]:
                return f"#{k} is locked"
        for k, (low, high) in self.variation.ranges.items():
            if not low <= values[k - 1] <= high:
                return f"#{k} must be from {low} to {high}"
        for text, holds in self.authored.items():
            if not holds(values):
                return text
        if reason := self.likeness.lost(values):
            return reason
        if not sequence.stays_true(values):
            return "a true equation must stay true"
        return None if sequence.looks_sound(values) else "each step must stay sound"

    def of_steps(self, texts: tuple[str, ...], values: Values) -> tuple[str | None, list[Rival]]:
        """The slow tests, on the written steps. Also gives the variant's rivals."""
        trees, rivals = [read(text) for text in texts], []
        if [value for tree in trees for value in tree.values] != values:
            return "the steps must keep their form", []
        for place, (pair, original, meant) in enumerate(
            zip(itertools.pairwise(trees), self.sequence.explained, self.sequence.meant, strict=True), 2
        ):
            found = explain(*pair)
            for number, before, procedure in zip(found.numbers, original.numbers, meant, strict=True):
                # A procedure that the search never reaches is the author's own, and no number can put it first.
                if procedure and before.rank_of(procedure) and number.rank_of(procedure) != 1:
                    twin = procedure.is_copy and number.status == "copied"
                    if not twin:
                        return "the intended procedure must rank first", []
            rivals += step_rivals(place, found, meant)
        for pair, before_check in zip(itertools.pairwise(trees), self.sequence.checks, strict=True):
            if VERDICTS.index(check(*pair, suggest=False).verdict) > VERDICTS.index(before_check.verdict):
                return "each step must stay sound", []
        return None, rivals
