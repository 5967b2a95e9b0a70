"""Why this rank? One sentence for each rival that the search put ahead of a procedure."""

from smgse_engine.expression import Expression, to_text
from smgse_engine.procedure import Procedure, with_values
from smgse_engine.search.results import Explanation, NumberExplanation, StepExplanation
from smgse_engine.search.settings import CUES

_ADVANTAGES = {
    "size": "it is the simpler calculation",
    "distance": "its numbers are nearer the anchor",
    "roles": "its numbers have roles more like the result's",
    "fit": "its operation fits the place where its numbers meet",
    "vanished": "it uses numbers that vanished from the source",
    "siblings": "the step's other numbers are explained in the same way",
    "holds": "it holds for other numbers",
}
_WORTH_NAMING = 0.05
_MOST_RIVALS = 8
_LONGEST_PLACE = 16


def names(step: StepExplanation, number: NumberExplanation, count: int | None = None) -> list[str]:
    """The first `count` explanations with their values. Of those that look alike, the later say how they differ."""
    firsts: dict[str, Procedure] = {}
    found = []
    for explanation in number.explanations[:count]:
        name = with_values(explanation.procedure, step.source.values)
        usual = {part for part in firsts.setdefault(name, explanation.procedure).walk() if not part.operands}
        others = [part for part in explanation.procedure.walk() if not part.operands and part not in usual]
        which = [
            where(step.source, *part.numerals) if part.numerals else f"a constant {part}"
            for part in dict.fromkeys(others)
        ]
        unlike = f" with {' and '.join(which)}" if which else ", the other way round"
        found.append(name if firsts[name] is explanation.procedure else name + unlike)
    return found


def where(source: Expression, numeral: int) -> str:
    """A numeral by its surroundings: `the 2 of c^2`."""
    node = source.numerals[numeral - 1]
    around = to_text(source.parent.get(node, node))
    return f"the {node.label} of {around}" if len(around) <= _LONGEST_PLACE else f"the {node.label} that is #{numeral}"


def why(step: StepExplanation, number: NumberExplanation, procedure: Procedure) -> list[str]:
    """What put each rival ahead of `procedure`, or what put it first, or why it was never reached."""
    values = step.source.values
    name = with_values(procedure, values)
    rank = number.rank_of(procedure)
    if rank is None:
        return [f"{name} is out of reach: {_unreached(step, number, procedure)}."]
    if rank == 1 and len(number.explanations) == 1:
        return [f"{name} is the only explanation found."]
    pairs = [(rival, rank - 1) for rival in range(rank - 1)] or [(0, 1)]
    known, sentences = names(step, number, rank + 1), []
    for early, late in pairs[:_MOST_RIVALS]:
        first, second, ahead, behind = (
            known[early],
            known[late],
            number.explanations[early],
            number.explanations[late],
        )
        cause = _by_cues(ahead, behind) if step.settings.model == "textbook" else _by_order(step, number, ahead, behind)
        sentences.append(f"{first} comes before {second} because {cause}.")
    if len(pairs) > _MOST_RIVALS:
        sentences.append(f"{len(pairs) - _MOST_RIVALS} more rivals come before it.")
    return sentences


def cue_names(explanation: Explanation) -> list[tuple[str, float]]:
    """The cues that bear on an explanation, by their names for people, each with its cost."""
    return [(CUES.get(cue, cue), cost) for cue, cost in explanation.costs.items() if abs(cost) >= _WORTH_NAMING]


def _by_cues(ahead: Explanation, behind: Explanation) -> str:
    leads = {cue: behind.costs.get(cue, 0) - ahead.costs.get(cue, 0) for cue in _ADVANTAGES}
    best = [cue for cue in sorted(leads, key=leads.__getitem__, reverse=True) if leads[cue] >= _WORTH_NAMING]
    return " and ".join(_ADVANTAGES[cue] for cue in best[:2]) or "the cues barely separate them and it was found first"


def _by_order(step: StepExplanation, number: NumberExplanation, ahead: Explanation, behind: Explanation) -> str:
    if ahead.stage == "displayed":
        return "it is the calculation that the anchor displays"
    if ahead.stage_number == behind.stage_number:
        if step.settings.ordering != "full":
            return "they have the same priority and the random order put it first"
        return "they enter in the same stage, where operations and then numbers go in their order of admission"
    stages = list(number.stages())
    early, late = (stages[e.stage_number - 1] for e in (ahead, behind))
    waits = f"the other waits for {late.entered}" + (
        f" at distance {late.distance}" if late.distance is not None else ""
    )
    return (
        f"it can be tried at stage {ahead.stage_number}, once {early.entered} has entered, "
        f"while {waits} (stage {behind.stage_number})"
    )


def _unreached(step: StepExplanation, number: NumberExplanation, procedure: Procedure) -> str:
    if not procedure.gives(step.source.values, number.value):
        return "it does not give this number"
    if not procedure.numerals:
        return "every candidate uses a number of the source"
    operations = [part.operation for part in procedure.walk() if part.operands]
    known = {*step.settings.known_operations, *(("negate", "abs", "sqrt") if step.settings.model == "textbook" else ())}
    if unknown := [operation for operation in operations if operation not in known]:
        return f"the operation {unknown[0]} is not among those that the model knows"
    if step.settings.model == "textbook":
        return "the search stopped once it had a convincing explanation, or this one is beyond its bounds"
    if number.status == "copied":
        return "the mapping takes this number for a copy, so it is not searched for"
    if len(operations) != 1:
        return "the paper model tries exactly one operation on two numbers"
    return "it needs a constant that the model does not have"
