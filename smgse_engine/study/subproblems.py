"""Searches for each annotated number under every condition (paper, sections 4.2, 4.3 and 4.5)."""

import itertools
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy
from numpy.typing import NDArray

from smgse_engine.corpus import Example
from smgse_engine.corpus.readings import intended_procedure
from smgse_engine.expression import Expression, ReadError, read
from smgse_engine.procedure import Procedure, identity, with_values
from smgse_engine.procedure.model import CONSTANT
from smgse_engine.procedure.notation import operation_of
from smgse_engine.search import NumberExplanation, Settings, StepExplanation, explain
from smgse_engine.search.paper.controls import groups
from smgse_engine.search.paper.space import Space
from smgse_engine.search.settings import EIGHT_OPERATIONS, ORDERINGS

Counts = NDArray[numpy.int64]
CAUSES = ("wrong anchor", "a nearer rival", "an absent operation or constant", "out of reach")


class Outcome(NamedTuple):
    """For each order: the intended procedure's rank (0 if it is not found), and the calculations through it."""

    ranks: Counts
    tested: Counts
    explanations: int  # how many there are in all

    @property
    def alternatives(self) -> Counts:
        return numpy.where(self.ranks > 0, self.ranks - 1, self.explanations)


@dataclass(frozen=True)
class Subproblem:
    """One changed number. `record` is what a saved run keeps of it."""

    outcomes: dict[str, Outcome]  # by condition; "eight full" and "eight value-distance" have eight operations
    record: dict[str, object]


def annotated_steps(example: Example) -> Iterator[tuple[int, Expression, Expression, dict[int, Procedure]]]:
    """Each step, counted from 1, that has intended calculations which give their numbers."""
    for place, (before, step) in enumerate(itertools.pairwise(example.steps), 2):
        try:
            source, target = read(before.text), read(step.text)
        except ReadError:
            continue
        meant = {
            numeral: procedure
            for numeral, value in enumerate(target.values, 1)
            if (procedure := intended_procedure(step, numeral))
            and not procedure.is_copy
            and procedure.gives(source.values, value)
        }
        if meant:
            yield place, source, target, meant


def transformations(example: Example, settings: Settings, orders: int) -> list[list[Subproblem]]:
    return [_subproblems(example.id, *step, settings, orders) for step in annotated_steps(example)]


def searched(source: Expression, target: Expression, numerals: list[int], settings: Settings) -> StepExplanation:
    """With every annotated number searched for, even one that the paper's mapping takes for a copy."""
    step = explain(source, target, settings)
    copied = {k: step.numbers[k - 1].anchor.node for k in numerals if step.numbers[k - 1].status == "copied"}
    return explain(source, target, settings, anchors=copied) if copied and settings.model == "paper" else step


def _subproblems(
    id: str,
    place: int,
    source: Expression,
    target: Expression,
    meant: dict[int, Procedure],
    settings: Settings,
    orders: int,
) -> list[Subproblem]:
    paper = settings if settings.model == "paper" else Settings(model="paper", constants=settings.constants)
    wider = replace(paper, operations=EIGHT_OPERATIONS)
    main, five, eight = (searched(source, target, list(meant), chosen) for chosen in (settings, paper, wider))
    found = []
    for numeral, procedure in meant.items():
        chance = numpy.random.default_rng(
            [settings.seed % 2**63, zlib.crc32(f"{id} {place} {numeral}".encode(errors="replace"))]
        )
        number = main.numbers[numeral - 1]
        space, wide = (
            Space(step.mapping.source, step.numbers[numeral - 1].anchor.node, number.value, step.settings)
            for step in (five, eight)
        )
        outcomes = {ordering: sampled(space, ordering, procedure, orders, chance) for ordering in ORDERINGS[:-1]}
        outcomes["full"] = _determined(number, procedure, orders)
        outcomes["eight value-distance"] = sampled(wide, "value-distance", procedure, orders, chance)
        outcomes["eight full"] = _determined(eight.numbers[numeral - 1], procedure, orders)
        record = {
            "example": id,
            "step": place,
            "numeral": numeral,
            **_record(main, number, procedure, outcomes["full"]),
        }
        found.append(Subproblem(outcomes, record))
    return found


def _determined(number: NumberExplanation, procedure: Procedure, orders: int) -> Outcome:
    rank = number.rank_of(procedure) or 0
    tested = number.explanations[rank - 1].tested if rank else sum(len(stage.trials) for stage in number.stages())
    return Outcome(numpy.full(orders, rank), numpy.full(orders, tested), len(number.explanations))


def sampled(space: Space, ordering: str, procedure: Procedure, orders: int, chance: numpy.random.Generator) -> Outcome:
    """What shuffling would give, without shuffling.

    Within its group the intended procedure's place is uniform, and the number of rivals before that place
    is hypergeometric. Every earlier group is tested whole.
    """
    hits, wanted = space.hits(), identity(procedure, "paper")
    intended = next((hit for hit in hits if identity(space.procedure(hit), "paper") == wanted), None)
    tested = earlier = 0
    for group in groups(space, ordering):
        members, size = hits.intersection(group.candidates), len(group.candidates)
        if intended in members:
            before = chance.integers(0, size, orders)
            rivals = chance.hypergeometric(len(members) - 1, size - len(members), before) if size > 1 else before
            return Outcome(earlier + rivals + 1, tested + before + 1, len(hits))
        tested, earlier = tested + size, earlier + len(members)
    return Outcome(numpy.zeros(orders, numpy.int64), numpy.full(orders, tested), len(hits))


def _record(
    step: StepExplanation, number: NumberExplanation, procedure: Procedure, outcome: Outcome
) -> dict[str, object]:
    structure, values, anchor = step.mapping.source, step.source.values, number.anchor
    operands = [step.source.numerals[k - 1] for k in procedure.numerals]
    relevant = any(structure.contains(anchor.node, operand) for operand in operands)
    rank = int(outcome.ranks[0])
    stage = number.explanations[rank - 1].stage if rank else ""
    absent = stage == "fallback" or any(part.operation == CONSTANT for part in procedure.walk())
    cause = (
        CAUSES[3]
        if not rank
        else ""
        if rank == 1
        else CAUSES[0]
        if not relevant
        else CAUSES[2]
        if absent
        else CAUSES[1]
    )
    return {
        "source": step.source.text,
        "target": step.target.text,
        "value": number.node.label,
        "intended": str(procedure),
        "intended_shown": with_values(procedure, values),
        "first": str(number.explanations[0].procedure) if number.explanations else "",
        "first_shown": with_values(number.explanations[0].procedure, values) if number.explanations else "",
        "rank": rank or None,
        "tested": int(outcome.tested[0]),
        "cause": cause,
        "anchor": anchor.text,
        "anchor_kind": anchor.kind,
        "anchor_relevant": relevant,
        "distance": max((structure.distance(anchor.node, operand) for operand in operands), default=0),
        "absent_operation": procedure.operation not in map(operation_of, step.source.nodes),
    }
