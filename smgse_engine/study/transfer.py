"""Does a demonstration's procedure work on new values, with their roles supplied? (paper, section 4.4)"""

import itertools
import statistics
from collections.abc import Iterable
from typing import Any

from smgse_engine.composition import CompleteProcedure, complete_procedures
from smgse_engine.corpus import Example
from smgse_engine.expression import Expression, NoValue, ReadError, read
from smgse_engine.search import Settings, explain

_MOST_CANDIDATES = 5_000


def transfer(examples: Iterable[Example], settings: Settings) -> dict[str, Any] | None:
    """Over each family's first three examples, and their first step. A role is a numeral's place in reading order."""
    families: dict[str, list[tuple[Expression, Expression]]] = {}
    for example in examples:
        try:
            if example.family and len(example.steps) > 1:
                families.setdefault(example.family, []).append((read(example.texts[0]), read(example.texts[1])))
        except ReadError:
            continue
    trials = [_trial(pairs[0], pairs[1], pairs[2], settings) for pairs in families.values() if len(pairs) >= 3]
    if not trials:
        return None
    ranks = [rank for *_, rank in trials if rank]
    return {
        "families": len(trials),
        "instances": 2 * len(trials),
        "solved_by_top": sum(first + second for first, second, _, _ in trials),
        "second_solved_by_top": sum(second for _, second, _, _ in trials),
        "second_solved_after_first": sum(after for _, _, after, _ in trials),
        "median_selected_rank": statistics.median(ranks) if ranks else None,
        "highest_selected_rank": max(ranks, default=None),
    }


def _solves(procedure: CompleteProcedure, instance: tuple[Expression, Expression]) -> bool:
    try:
        return procedure.run(instance[0].values) == instance[1].values
    except NoValue:
        return False


def _trial(
    demonstration: tuple[Expression, Expression],
    first: tuple[Expression, Expression],
    second: tuple[Expression, Expression],
    settings: Settings,
) -> tuple[bool, bool, bool, int | None]:
    step = explain(*demonstration, settings)
    top = next(complete_procedures(step))
    candidates = enumerate(itertools.islice(complete_procedures(step), _MOST_CANDIDATES), 1)
    rank, selected = next(((rank, found) for rank, found in candidates if _solves(found, first)), (None, None))
    return _solves(top, first), _solves(top, second), selected is not None and _solves(selected, second), rank
