"""The paper's measures, from the outcomes of a corpus's subproblems (sections 4.4 and 4.5)."""

from typing import Any

import numpy

from smgse_engine.composition import count_before
from smgse_engine.study.subproblems import Counts, Outcome, Subproblem

Transformation = list[Subproblem]
MEASURES = ("found", "first", "within_5", "alternatives", "tested")
_COMPARED = ("unguided", "visible-first")
_BANDS = {"0 to 1": range(2), "2 to 3": range(2, 4), "4 or more": range(4, 10**6)}


def _measured(outcome: Outcome, measure: str) -> Counts:
    ranks = outcome.ranks
    within = {"found": 10**9, "first": 1, "within_5": 5}.get(measure)
    return ((ranks > 0) & (ranks <= within)).astype(numpy.int64) if within else getattr(outcome, measure)


def _table(corpus: list[Transformation], condition: str, measure: str) -> Counts:
    """A row for each transformation and a column for each order."""
    return numpy.array([sum(_measured(problem.outcomes[condition], measure) for problem in step) for step in corpus])


def _plain(value: Any) -> int | float:
    return int(value) if value == int(value) else round(float(value), 4)


def _summary(totals: dict[str, Any]) -> dict[str, Any]:
    """Medians of whole-corpus totals over the orders, with their ranges."""
    medians = {measure: _plain(numpy.median(numpy.array(values, float))) for measure, values in totals.items()}
    return {**medians, "ranges": {measure: [int(min(values)), int(max(values))] for measure, values in totals.items()}}


def condition(corpus: list[Transformation], name: str) -> dict[str, Any]:
    return _summary({measure: _table(corpus, name, measure).sum(axis=0) for measure in MEASURES})


def _reduction(full: Any, other: Any) -> Any:
    return numpy.where(other > 0, 1 - full / numpy.maximum(other, 0.5), 0.0)


def contrasts(corpus: list[Transformation], resamples: int, seed: int) -> dict[str, Any]:
    """Full guidance against each control, with intervals from resampling whole transformations."""
    chance = numpy.random.default_rng(seed % 2**63)
    sizes = numpy.array([len(step) for step in corpus])
    full = {measure: _table(corpus, "full", measure)[:, 0] for measure in MEASURES}
    found = {}
    for name in _COMPARED:
        other = {measure: _table(corpus, name, measure) for measure in MEASURES}
        median = {measure: numpy.median(table.sum(axis=0)) for measure, table in other.items()}
        gains, savings = [], []
        for _ in range(resamples):
            drawn, order = (chance.integers(0, len(corpus), len(corpus)), chance.integers(other["first"].shape[1]))
            gains.append((full["first"][drawn].sum() - other["first"][drawn, order].sum()) / sizes[drawn].sum())
            savings.append(_reduction(full["tested"][drawn].sum(), other["tested"][drawn, order].sum()))
        each = _reduction(full["tested"], numpy.median(other["tested"], axis=1))
        found[name] = {
            "first_gain": _plain((full["first"].sum() - median["first"]) / sizes.sum()),
            "first_gain_interval": [_plain(end) for end in numpy.percentile(gains, [2.5, 97.5])],
            "tested_reduction": _plain(_reduction(full["tested"].sum(), median["tested"])),
            "tested_reduction_interval": [_plain(end) for end in numpy.percentile(savings, [2.5, 97.5])],
            "alternatives_reduction": _plain(_reduction(full["alternatives"].sum(), median["alternatives"])),
            "each_reduction": [_plain(value) for value in each],
            "each_reduction_quartiles": [_plain(value) for value in numpy.percentile(each, [25, 50, 75])],
        }
    return found


def complete(corpus: list[Transformation], name: str) -> dict[str, Any]:
    """The measures over best-first combinations of each transformation's explanations."""
    orders = len(corpus[0][0].outcomes[name].ranks)
    totals = {measure: [0] * orders for measure in ("found", "first", "within_5", "alternatives", "first_of_several")}
    for step in corpus:
        outcomes = [problem.outcomes[name] for problem in step]
        lengths = [outcome.explanations for outcome in outcomes]
        counted: dict[tuple[int, ...], int] = {}
        for order, ranks in enumerate(zip(*(outcome.ranks.tolist() for outcome in outcomes), strict=True)):
            if all(ranks):
                before = counted[ranks] = counted[ranks] if ranks in counted else count_before(ranks, lengths)
                scores = (1, before == 0, before < 5, before, before == 0 and len(step) > 1)
                for values, score in zip(totals.values(), scores, strict=True):
                    values[order] += score
    return _summary(totals)


def anchors(records: list[dict[str, Any]]) -> dict[str, int]:
    kinds = {
        kind: sum(r["anchor_kind"] == kind for r in records) for kind in ("executable", "numeric", "non-executable")
    }
    return {
        **kinds,
        "relevant": sum(r["anchor_relevant"] for r in records),
        "absent_operation": sum(r["absent_operation"] for r in records),
    }


def by_distance(records: list[dict[str, Any]]) -> dict[str, dict[str, int]]:
    """By the distance from the anchor to the farthest operand that the intended procedure needs."""
    bands = {name: [r["rank"] == 1 for r in records if r["distance"] in band] for name, band in _BANDS.items()}
    return {name: {"first": sum(firsts), "of": len(firsts)} for name, firsts in bands.items()}
