"""Rivals: wrong procedures that a learner could plausibly draw from an example."""

import itertools
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from smgse_engine.corpus import Example, Step
from smgse_engine.corpus.readings import intended, procedure_of
from smgse_engine.expression import Expression, Kind, Node, NoValue, ReadError, read
from smgse_engine.procedure import Procedure, value_text, with_values
from smgse_engine.procedure.notation import SIGNS
from smgse_engine.search import Explanation, NumberExplanation, StepExplanation, explain

# The most that a rival may cost by the cues that a learner can see in one example.
_PLAUSIBLE, _PLAUSIBLE_ON_SAME_NUMBERS = 2.6, 4.2
_MOST_RIVALS = 4  # for one number


class Rival(NamedTuple):
    """In `step`, the target's `numeral` could come from `procedure` as well as from `intended`. Counted from 1."""

    step: int
    numeral: int
    procedure: Procedure
    intended: Procedure
    sentence: str


def procedure_meant(step: Step, number: NumberExplanation) -> Procedure | None:
    """The annotated procedure, else the top-ranked one. None for a number from outside the step."""
    if annotation := intended(step, number.numeral):
        return procedure_of(annotation)
    return number.explanations[0].procedure if number.status in ("copied", "explained") else None


def structural(source: Expression) -> set[int]:
    """The numerals, counted from 1, that give an expression its form: exponents, indices and orders."""

    def is_structural(node: Node) -> bool:
        for parent in source.ancestors(node):
            if (
                parent.kind in (Kind.POWER, Kind.ROOT, Kind.DERIVATIVE, Kind.FUNCTION)
                and parent.children[0] is not node
            ):
                return parent.kind is not Kind.FUNCTION or parent.label in ("log", "round")
            if parent.kind is Kind.MULTIPLY and any(child.kind is Kind.SYMBOL for child in parent.children):
                return False  # the 2 of e^(2x) is a coefficient
            node = parent
        return False

    return {place for place, node in enumerate(source.numerals, 1) if is_structural(node)}


def step_rivals(place: int, found: StepExplanation, meant: Sequence[Procedure | None]) -> list[Rival]:
    """`found` must come from the textbook model, whose cues stand in for a learner's eye."""
    values, fixed, rivals = found.source.values, structural(found.source), []
    for number, procedure in zip(found.numbers, meant, strict=True):
        if procedure is None or procedure.is_copy or not procedure.gives(values, number.value):
            continue
        shown = {_look(procedure, values)}
        for explanation in (e for e in number.explanations if _is_plausible(e, procedure)):
            rival, text = explanation.procedure, with_values(explanation.procedure, values)
            if (
                _look(rival, values) not in shown
                and len(shown) <= _MOST_RIVALS
                and _can_differ(rival, procedure, values, fixed)
            ):
                shown.add(_look(rival, values))
                how = f"copy the {value_text(values[rival.numerals[0] - 1])}" if rival.is_copy else f"read it as {text}"
                sentence = (
                    f"{number.node.label} comes from {with_values(procedure, values)}, but a learner could {how}."
                )
                rivals.append(Rival(place, number.numeral, rival, procedure, sentence))
    return rivals


def _look(procedure: Procedure, values: Sequence[Fraction]) -> Hashable:
    """Equal for procedures that look alike on the page, apart from their signs and order."""
    sizes = sorted(abs(part.run(values)) for part in procedure.walk() if not part.operands)
    operations = sorted(
        part.operation.replace("-", "+") for part in procedure.walk() if part.operands and part.operation != "negate"
    )
    return *sizes, *operations


def _is_plausible(explanation: Explanation, intended: Procedure) -> bool:
    seen = sum(cost for cue, cost in explanation.costs.items() if cue not in ("holds", "siblings"))
    procedure = explanation.procedure
    operations = [part.operation for part in procedure.walk() if part.operands and part.operation != "negate"]
    simple = procedure.is_copy or (len(operations) == 1 and operations[0] in SIGNS and len(procedure.numerals) == 2)
    same_numbers = set(procedure.numerals) == set(intended.numerals)
    return simple and not explanation.holds and seen <= (_PLAUSIBLE_ON_SAME_NUMBERS if same_numbers else _PLAUSIBLE)


def _can_differ(rival: Procedure, procedure: Procedure, values: Sequence[Fraction], fixed: set[int]) -> bool:
    """5 × 5 is no rival to 5²: it stays right for as long as the example is about squares."""
    for shift in (2, 5):
        other = [value if k in fixed else value * (shift + k) + shift for k, value in enumerate(values, 1)]
        try:
            if rival.estimate(other) != procedure.estimate(other):
                return True
        except NoValue:
            return True
    return False


def rivals(example: Example, *others: Example) -> list[Rival]:
    """The rivals in an example's readable steps that none of the `others` in its family rules out."""
    found = []
    for place, (before, step) in enumerate(itertools.pairwise(example.steps), 2):
        try:
            explained = explain(before.text, step.text)
        except ReadError:
            continue
        found += step_rivals(place, explained, [procedure_meant(step, number) for number in explained.numbers])
    return surviving(example, found, others)


def surviving(first: Example, found: Iterable[Rival], others: Iterable[Example]) -> list[Rival]:
    """Those of one example's rivals that none of the others rules out."""
    left = list(found)
    for other in others:
        if not left:
            break
        left = [rival for rival in left if not _rules_out(other, first, rival)]
    return left


def _rules_out(other: Example, first: Example, rival: Rival) -> bool:
    try:
        ours = [read(text) for text in first.texts[rival.step - 2 : rival.step]]
        theirs = [read(text) for text in other.texts[rival.step - 2 : rival.step]]
    except ReadError:
        return False
    if [_form(tree.root) for tree in ours] != [_form(tree.root) for tree in theirs]:
        return False
    return not rival.procedure.gives(theirs[0].values, theirs[1].values[rival.numeral - 1])


def _form(node: Node) -> Hashable:
    return (node.kind, *map(_form, node.children))
