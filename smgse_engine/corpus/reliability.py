"""How far annotators agree."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from smgse_engine.corpus.model import Annotation, Corpus
from smgse_engine.corpus.readings import intended, opinions, reading


class Disagreement(NamedTuple):
    """Steps and numerals are counted from 1. `settled` says that one reading has been made final."""

    example: str
    step: int
    numeral: int
    annotations: tuple[Annotation, ...]
    settled: bool


class Agreement(NamedTuple):
    """Over the `compared` numerals on which at least two annotators took a view.

    `share` is the part of them on which all agree. It and `alpha` are None where they are undefined.
    """

    compared: int
    share: float | None
    alpha: float | None
    disagreements: tuple[Disagreement, ...]


def agreement(corpus: Corpus) -> Agreement:
    units: list[list[Hashable]] = []
    disagreements = []
    for example in corpus.examples:
        for place, step in enumerate(example.steps, 1):
            counts = Counter(annotation.numeral for annotation in step.annotations)
            for numeral in sorted(numeral for numeral, count in counts.items() if count > 1):
                held = opinions(step, numeral)
                by_annotator = {annotation.annotator: reading(annotation) for annotation in held}
                if len(by_annotator) > 1:
                    units.append(list(by_annotator.values()))
                if len(set(map(reading, held))) > 1:
                    settled = intended(step, numeral) is not None
                    disagreements.append(Disagreement(example.id, place, numeral, tuple(held), settled))
    share = sum(len(set(unit)) == 1 for unit in units) / len(units) if units else None
    return Agreement(len(units), share, krippendorff_alpha(units), tuple(disagreements))


def krippendorff_alpha(units: Iterable[Sequence[Hashable]]) -> float | None:
    """For nominal values: one minus observed over expected disagreement. None where all values are equal."""
    totals: Counter[Hashable] = Counter()
    observed = 0.0
    for unit in units:
        if len(unit) > 1:
            counts = Counter(unit)
            totals.update(counts)
            observed += _unlike_pairs(counts) / (len(unit) - 1)
    expected = _unlike_pairs(totals)
    return 1 - observed * (totals.total() - 1) / expected if expected else None


def _unlike_pairs(counts: Counter[Hashable]) -> int:
    return counts.total() ** 2 - sum(count**2 for count in counts.values())
