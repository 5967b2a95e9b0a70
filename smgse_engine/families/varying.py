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
from smgse_engine.families.backward import Solver, guessed, stuck_numerals
from smgse_engine.families.coincidences import Rival, rivals
from smgse_engine.families.conditions import Conditions
from smgse_engine.families.drawing import Drawer
from smgse_engine.families.sequence import Values, WorkedSequence
from smgse_engine.parallel import Progress

MAX_VARIANTS = 1_000
# Work is bounded by counts and not by the clock, so that a seed always gives the same variants.
_PROPOSALS, _PROPOSALS_EACH = 6_000, 300
_SOLVED, _SOLVED_EACH = 200, 20
_FULL_TESTS, _FULL_TESTS_EACH = 40, 5


@dataclass(frozen=True)
class Varied:
    """`rejected` counts the proposals that each condition turned down, the strictest first.

    Where nothing could be proposed, as for an original that is wrong, it holds the one reason.
    """

    variants: tuple[Example, ...]
    rejected: dict[str, int]


class _Sieve:
    """Pushes proposals through an example and keeps those that meet every condition."""

    def __init__(self, sequence: WorkedSequence) -> None:
        variation = sequence.example.variation or Variation()
        self.sequence = sequence
        self.conditions = Conditions(sequence, variation)
        self.drawer = Drawer(sequence, variation)
        self.rejected: Counter[str] = Counter()

    def sift(
        self, proposals: Iterable[Values], wanted: int, unwanted: Callable[[Values, list[Rival]], str | None]
    ) -> Iterator[tuple[str, ...]]:
        if self.sequence.fault or not (self.drawer.free or self.drawer.bound):
            return
        promising = self._promising(itertools.islice(proposals, _PROPOSALS + _PROPOSALS_EACH * wanted))
        for values in itertools.islice(promising, _FULL_TESTS + _FULL_TESTS_EACH * wanted):
            texts = self.sequence.texts(values)
            reason, found = self.conditions.of_steps(texts, values)
            if reason := reason or unwanted(values, found):
                self.rejected[reason] += 1
            else:
                yield texts

    def _promising(self, proposals: Iterable[Values]) -> Iterator[Values]:
        """Those that pass the quick tests; last, and smallest first, those with rather large or long numbers."""
        places, reserve = self.sequence.inputs, []
        seen = {tuple(self.sequence.values[k] for k in places)}
        for proposal in proposals:
            if (inputs := tuple(proposal[k] for k in places)) in seen:
                continue
            seen.add(inputs)
            try:
                values = self.sequence.pushed(proposal)
            except NoValue:
                self.rejected["every calculation must come out exactly"] += 1
                continue
            if reason := self.conditions.of_numbers(values):
                self.rejected[reason] += 1
            elif self.conditions.likeness.strained(values):
                reserve.append(values)
            else:
                yield values
        yield from sorted(reserve, key=lambda values: max(abs(value.numerator) for value in values))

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
    sequence = WorkedSequence(original)
    forward = _Sieve(sequence)
    if sequence.fault:
        return Varied((), {sequence.fault: 1})
    tolerated = len(rivals(original))

    def misleading(values: Values, found: list[Rival]) -> str | None:
        return "a variant must not have more rivals than its original" if len(found) > tolerated else None

    variants: dict[tuple[str, ...], Example] = {}
    rejected: Counter[str] = Counter()
    for sieve, proposals in _routes(forward, count, random.Random(seed)):
        fresh = (texts for texts in sieve.sift(proposals, count, misleading) if texts not in variants)
        for texts in itertools.islice(fresh, count - len(variants)):
            variants[texts] = sieve.variant(f"{original.id}-v{len(variants) + 1}", texts, seed)
            if progress:
                progress(len(variants), count)
        rejected += sieve.rejected
        if len(variants) == count:
            break
    if count and not (variants or rejected):
        rejected["no numeral is free to change"] = 1
    return Varied(tuple(variants.values()), dict(rejected.most_common()))


def _routes(forward: _Sieve, count: int, chance: random.Random) -> list[tuple[_Sieve, Iterator[Values]]]:
    """Drawing the first numbers, and drawing the answers. Answers lead where the procedures cannot follow a change."""
    sequence, variation = forward.sequence, forward.conditions.variation
    loosened = sequence.without_procedures(guessed(sequence))
    stuck = any(stuck_numerals(sequence, at) for at in range(len(sequence.gaps)))
    solver = Solver(loosened, variation)
    if stuck and not solver.unknowns:  # the 1s may be all that there is to change, as in x² + 2x + 1 → (x + 1)²
        loosened = loosened.with_ones_free()
        solver = Solver(loosened, variation)
    solved = itertools.islice(solver.proposals(chance, each_round=30 + 4 * count), _SOLVED + _SOLVED_EACH * count)
    routes = [(forward, forward.drawer.proposals(chance, each_round=200 + 30 * count)), (_Sieve(loosened), solved)]
    return routes[::-1] if stuck else routes


def without_rivals(example: Example) -> tuple[str, ...] | None:
    """The example's steps after the smallest change of numbers that leaves no rival, if one is found."""
    sieve = _Sieve(WorkedSequence(example).with_ones_free())  # a 1 is often the cause of a rival
    proposals = itertools.chain(sieve.drawer.neighbours(), sieve.drawer.proposals(random.Random(0), each_round=300))
    return next(sieve.sift(proposals, 10, lambda values, found: "rivals" if found else None), None)


def deciding_example(family: Sequence[Example]) -> Example | None:
    """One more example that rules out all the rivals that survive a family, if there are any and it is found."""
    survivors = rivals(*family)
    if not survivors:
        return None
    sieve = _Sieve(WorkedSequence(family[0]).with_ones_free())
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
