"""The paper's model: each changed number is searched for by itself, one operation at a time."""

import random
from collections.abc import Iterator
from functools import partial

from smgse_engine.expression import Node
from smgse_engine.mapping import Mapping
from smgse_engine.procedure import Procedure, numeral, value_text
from smgse_engine.procedure.model import COMMUTATIVE
from smgse_engine.procedure.notation import SIGNS
from smgse_engine.search.paper.controls import Group, groups
from smgse_engine.search.paper.progressive import Widening, widenings
from smgse_engine.search.paper.space import WHOLE, Candidate, Space
from smgse_engine.search.results import Anchor, Explanation, NumberExplanation, Stage, Status, Trial
from smgse_engine.search.settings import Settings


def explain_numbers(mapping: Mapping, anchors: dict[int, Node], settings: Settings) -> list[NumberExplanation]:
    """An exact correspondence is copied. Every other number is searched for, outward from its anchor."""
    source, found = mapping.source.expression, []
    for place, node in enumerate(mapping.target.expression.numerals, 1):
        primary = mapping.primaries.get(node)
        if primary and primary.exact and place not in anchors:
            found.append(_copied(place, node, primary.source, numeral(source.numerals.index(primary.source) + 1)))
            continue
        space = Space(mapping.source, anchors.get(place) or mapping.anchor(node), node.value, settings)
        explanations = _counted(space) if settings.ordering == "full" else _drawn(space, settings, place)
        status: Status = "explained" if explanations else "unexplained"
        trace = partial(stages, space, settings, place)
        found.append(NumberExplanation(place, node, status, space.anchor, tuple(explanations), trace, "paper"))
    return found


def _copied(place: int, node: Node, original: Node, copy: Procedure) -> NumberExplanation:
    stage = Stage("copy", "an exact correspondence, which needs no search", 0, (original,), ())
    explanations = (Explanation(copy, "copy", 1, 0),)
    return NumberExplanation(
        place, node, "copied", Anchor(original, "numeric"), explanations, partial(list, [stage]), "paper"
    )


def stages(space: Space, settings: Settings, place: int) -> Iterator[Stage]:
    """The search as the paper describes it: every candidate is run in turn.

    This is the reference. `_counted` and `_drawn` must give the same explanations without the work.
    """
    values = space.source.expression.values

    def tested(candidates: list[Candidate]) -> tuple[Trial, ...]:
        return tuple(Trial.of(space.procedure(candidate), values, space.target) for candidate in candidates)

    if settings.ordering != "full":
        for group in _shuffled(space, settings, place):
            yield Stage(group.name, group.entered, group.distance, (), tested(group.candidates))
        return
    if space.displayed:
        yield Stage("displayed", "the displayed calculation", 0, (space.anchor.node,), tested([space.displayed]))
    for step in widenings(space):
        new = [candidate for candidate in step.candidates() if candidate != space.displayed]
        yield Stage(step.name, _entered(space, step), step.distance, (step.node,) if step.node else (), tested(new))


def _entered(space: Space, step: Widening) -> str:
    if isinstance(step.entered, str):
        text = SIGNS.get(step.entered, step.entered) + ("" if step.node else ", which is not displayed")
    else:
        value = value_text(space.inputs[step.entered])
        text = f"{value} (#{step.entered + 1})" if step.node else f"the constant {value}"
    if step.name == "re-anchored" and step.fixed is not None:
        return f"{text}, with {value_text(space.inputs[step.fixed])} (#{step.fixed + 1}) as the anchor"
    return text


def _counted(space: Space) -> list[Explanation]:
    """Solves backward for the hits, and counts the misses before each instead of running them."""
    hits, found = space.hits(), []
    # For each operation, the pairs on which it must really be gone through.
    notable: dict[str, set[tuple[int, int]]] = {operation: set() for operation in (WHOLE[0], *space.operations)}
    for operation, a, b in [*hits, space.displayed] if space.displayed else hits:
        notable[operation] |= {(a, b), (b, a)}
    tested = number = 1 if space.displayed else 0
    if space.displayed and space.displayed in hits:
        found.append(Explanation(space.procedure(space.displayed), "displayed", 1, 1))
    for step in widenings(space, {place for _, a, b in hits for place in (a, b)}):
        if len(found) == len(hits):
            break
        number += step.times
        pairs = step.pairs
        one_way = both_ways = step.times * len(pairs)
        for a, b in pairs:
            both_ways += step.times * (a != b)
        for operation in step.operations:
            if notable[operation].isdisjoint(pairs):
                tested += one_way if operation in COMMUTATIVE else both_ways
                continue
            for candidate in step.candidates_of(operation):
                if candidate != space.displayed:
                    tested += 1
                    if candidate in hits:
                        found.append(Explanation(space.procedure(candidate), step.name, number, tested))
    return found


def _shuffled(space: Space, settings: Settings, place: int) -> list[Group]:
    chance = random.Random(f"{settings.seed} {place}")
    found = groups(space, settings.ordering)
    for group in found:
        chance.shuffle(group.candidates)
    return found


def _drawn(space: Space, settings: Settings, place: int) -> list[Explanation]:
    hits = space.hits()
    numbered = enumerate(_shuffled(space, settings, place), 1)
    order = ((number, group, candidate) for number, group in numbered for candidate in group.candidates)
    return [
        Explanation(space.procedure(candidate), group.name, number, tested)
        for tested, (number, group, candidate) in enumerate(order, 1)
        if candidate in hits
    ]
