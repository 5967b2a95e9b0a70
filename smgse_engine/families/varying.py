"""Variants of a worked example, and the smallest changes that rid one of its rivals."""

import itertools
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from smgse_engine.corpus import Annotation, Corpus, Example, Origin, Variation
from smgse_engine.corpus.model import fresh_ids
from smgse_engine.corpus.readings import intended
from smgse_engine.errors import SmgseError
from smgse_engine.expression import NoValue
from smgse_engine.families.coincidences import Rival, rivals
from smgse_engine.families.conditions import Conditions
from smgse_engine.families.drawing import Drawer
from smgse_engine.families.sequence import Values, WorkedSequence
from smgse_engine.parallel import Progress

MAX_VARIANTS = 1_000
# Work is bounded by counts and not by the clock, so that a seed always gives the same variants.
_PROPOSALS, _PROPOSALS_EACH = 6_000, 300
_FULL_TESTS, _FULL_TESTS_EACH = 40, 5


@dataclass(frozen=True)
class Varied:
    """`rejected` counts the proposals that each condition turned down, the strictest first."""

    variants: tuple[Example, ...]
    rejected: dict[str, int]


class _Sieve:
    """Pushes proposals through an example and keeps those that meet every condition."""

    def __init__(self, example: Example) -> None:
        variation = example.variation or Variation()
        self.sequence = WorkedSequence(example)
        self.conditions = Conditions(self.sequence, variation)
        self.drawer = Drawer(self.sequence, variation)
        self.rejected: Counter[str] = Counter()

    def sift(
        self, proposals: Iterable[Values], wanted: int, unwanted: Callable[[Values, list[Rival]], str | None]
    ) -> Iterator[tuple[str, ...]]:
        if not (self.drawer.free or self.drawer.bound):
            self.rejected["no numeral is free to change"] += 1
            return
        seen = {tuple(self.sequence.values[k] for k in self.sequence.inputs)}
        full_tests = _FULL_TESTS + _FULL_TESTS_EACH * wanted
        for proposal in itertools.islice(proposals, _PROPOSALS + _PROPOSALS_EACH * wanted):
            if (inputs := tuple(proposal[k] for k in self.sequence.inputs)) in seen:
                continue
            seen.add(inputs)
            try:
                values = self.sequence.pushed(proposal)
            except NoValue:
                self.rejected["every calculation must come out exactly"] += 1
                continue
            reason = self.conditions.of_numbers(values) or (
                None if self.drawer.stays_true(values) else "a true equation must stay true"
            )
            if reason is None:
                full_tests -= 1
                texts = self.sequence.texts(values)
                reason, found = self.conditions.of_steps(texts, values)
                if not (reason := reason or unwanted(values, found)):
                    yield texts
            if reason:
                self.rejected[reason] += 1
            if not full_tests:
                return

    def variant(self, id: str, texts: tuple[str, ...], seed: int) -> Example:
        original = self.sequence.example
        steps = [original.steps[0].replace(text=texts[0])]
        for step, text, meant in zip(original.steps[1:], texts[1:], self.sequence.meant, strict=True):
            annotations = [
                intended(step, numeral) or Annotation(annotator="smgse", numeral=numeral, procedure=str(procedure))
                for numeral, procedure in enumerate(meant, 1)
                if intended(step, numeral) or (procedure and not procedure.is_copy)
            ]
            steps.append(step.replace(text=text, annotations=tuple(annotations)))
        origin = Origin(example=original.id, seed=seed, steps=original.texts)
        return original.replace(
            id=id, family=original.family or original.id, origin=origin, variation=None, steps=tuple(steps)
        )


def vary(
    example: Example | Sequence[str], count: int = 10, seed: int = 0, *, progress: Progress | None = None
) -> Varied:
    """Up to `count` distinct variants of an example, or of a sequence of step texts.

    Locks, ranges and conditions are taken from the example's `variation`.
    """
    if not 0 <= count <= MAX_VARIANTS:
        raise SmgseError(f"The count must be from 0 to {MAX_VARIANTS}, which is the limit.")
    original = example if isinstance(example, Example) else Example.of("example", example)
    sieve = _Sieve(original)
    tolerated = len(rivals(original))

    def misleading(values: Values, found: list[Rival]) -> str | None:
        return "a variant must not have more rivals than its original" if len(found) > tolerated else None

    proposals = sieve.drawer.proposals(random.Random(seed), each_round=200 + 30 * count)
    variants: list[Example] = []
    for texts in itertools.islice(sieve.sift(proposals, count, misleading), count):
        variants.append(sieve.variant(f"{original.id}-v{len(variants) + 1}", texts, seed))
        if progress:
            progress(len(variants), count)
    return Varied(tuple(variants), dict(sieve.rejected.most_common()))


def without_rivals(example: Example) -> tuple[str, ...] | None:
    """The example's steps after the smallest change of numbers that leaves no rival, if one is found."""
    sieve = _Sieve(example)
    proposals = itertools.chain(sieve.drawer.neighbours(), sieve.drawer.proposals(random.Random(0), each_round=300))
    return next(sieve.sift(proposals, 10, lambda values, found: "rivals" if found else None), None)


def deciding_example(family: Sequence[Example]) -> Example | None:
    """One more example that rules out all the rivals that survive a family, if there are any and it is found."""
    survivors = rivals(*family)
    if not survivors:
        return None
    sieve = _Sieve(family[0])
    starts = sieve.sequence.starts

    def undecided(values: Values, found: list[Rival]) -> str | None:
        spared = (
            r.procedure.gives(
                values[starts[r.step - 2] : starts[r.step - 1]], values[starts[r.step - 1] + r.numeral - 1]
            )
            for r in survivors
        )
        return "rivals" if any(spared) else None

    texts = next(sieve.sift(sieve.drawer.proposals(random.Random(0), each_round=300), 10, undecided), None)
    return sieve.variant(f"{family[0].id}-check", texts, 0).replace(origin=None) if texts else None


def with_variants(corpus: Corpus, place: int, original: Example, variants: Sequence[Example]) -> Corpus:
    """With `original` at `place` and these variants after it, instead of those made from it earlier."""

    def others(examples: Sequence[Example]) -> list[Example]:
        return [example for example in examples if not (example.origin and example.origin.example == original.id)]

    before, after = others(corpus.examples[:place]), others(corpus.examples[place + 1 :])
    taken = {example.id for example in (*before, original, *after)}
    added = [variant.replace(id=next(fresh_ids(variant.id, taken))) for variant in variants]
    return corpus.replace(examples=(*before, original.replace(family=original.family or original.id), *added, *after))
