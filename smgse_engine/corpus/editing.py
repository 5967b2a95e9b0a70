"""Edits to an example's steps. Annotations follow their numerals where that is certain, and are otherwise
marked stale: never re-pointed on a guess, and never dropped."""

from collections.abc import Hashable, Sequence

from smgse_engine.corpus.model import Annotation, Example, Pair, Step
from smgse_engine.corpus.readings import procedure_of
from smgse_engine.expression import Expression, Kind, Node, ReadError, read
from smgse_engine.procedure import numeral


def with_text(example: Example, place: int, text: str) -> Example:
    """With the step at `place`, counted from 0, retyped."""
    steps = list(example.steps)
    steps[place] = steps[place].replace(text=text)
    for at in range(place, min(place + 2, len(steps))):
        steps[at] = _carried(steps[at], _pair(example.steps, at), _pair(steps, at), same_source=True)
    return _replaced(example, steps)


def with_steps(example: Example, order: Sequence[int | Step]) -> Example:
    """With its steps inserted, removed or reordered. Each entry is an old step's place, or a new step."""
    steps = [example.steps[entry] if isinstance(entry, int) else entry for entry in order]
    for at, entry in enumerate(order):
        if isinstance(entry, int):
            before, after = _pair(example.steps, entry), _pair(steps, at)
            steps[at] = _carried(steps[at], before, after, same_source=before == after)
    return _replaced(example, steps)


def _replaced(example: Example, steps: list[Step]) -> Example:
    """Limits for variants count numerals through all the steps, so they go stale when the steps' form changes."""
    edited, variation = example.replace(steps=tuple(steps)), example.variation
    if variation is None:
        return edited
    written_for = variation.steps or example.texts
    old, new = (
        [(tree := _read(text)) and _outline(tree.root) for text in texts] for texts in (written_for, edited.texts)
    )
    return edited.replace(variation=variation.replace(steps=() if old == new[: len(old)] else written_for))


def _pair(steps: Sequence[Step], place: int) -> Pair:
    return Pair(source=steps[place - 1].text if place else "", target=steps[place].text)


def _read(text: str) -> Expression | None:
    try:
        return read(text)
    except ReadError:
        return None


def _carried(step: Step, before: Pair, after: Pair, same_source: bool) -> Step:
    """`same_source` says that the step before is still the same step, though it may have been retyped."""
    if before == after:
        return step
    annotations = tuple(_followed(annotation, before, after, same_source) for annotation in step.annotations)
    if step.accepted and _meaning(before) != _meaning(after):
        # The reason was given for other maths, so it must not vouch for this.
        note = f"{step.note}\nAccepted before an edit: {step.accepted}".strip()
        step = step.replace(accepted="", note=note)
    return step.replace(annotations=annotations)


def _meaning(pair: Pair) -> list[Hashable]:
    return [tree.root.shape() if (tree := _read(text)) else text for text in (pair.source, pair.target)]


def _followed(annotation: Annotation, before: Pair, after: Pair, same_source: bool) -> Annotation:
    # A stale annotation is followed from the texts that it was written for, so that it survives typing.
    written_for = annotation.stale or before
    stale = annotation.replace(stale=written_for)
    if written_for == after:
        return annotation.replace(stale=None)
    old_target, target = _read(written_for.target), _read(after.target)
    if not (same_source and old_target and target):
        return stale
    place = _counterparts(old_target, target).get(annotation.numeral)
    if place is None:
        return stale
    procedure = procedure_of(annotation)
    if procedure is None:
        unchanged = old_target.values[annotation.numeral - 1] == target.values[place - 1]
        certain = annotation.kind != "procedure" and (unchanged or not annotation.stale)
        return annotation.replace(numeral=place, stale=None) if certain else stale
    old_source, source = _read(written_for.source), _read(after.source)
    moved = _counterparts(old_source, source) if old_source and source else {}
    if source is None or not moved.keys() >= set(procedure.numerals):
        return stale
    followed = procedure.rebound(lambda k: numeral(moved[k]))
    if annotation.stale and not followed.gives(source.values, target.values[place - 1]):
        return stale
    return annotation.replace(
        numeral=place, stale=None, procedure=annotation.procedure if followed == procedure else str(followed)
    )


def _outline(node: Node) -> Hashable:
    return (node.kind, "" if node.kind in (Kind.NUMBER, Kind.SYMBOL) else node.label, *map(_outline, node.children))


def _counterparts(old: Expression, new: Expression) -> dict[int, int]:
    """For each old numeral whose fate is certain, the new one that it is; both counted from 1."""
    places = {node: place for place, node in enumerate(new.numerals, 1)}
    if _outline(old.root) == _outline(new.root):
        pairs = [(a, b) for a, b in zip(old.nodes, new.nodes, strict=True) if a.kind is Kind.NUMBER]
        changed = [(a, b) for a, b in pairs if a.value != b.value]
        # Numbers retyped where they stand keep their places; numbers that swapped places may have moved.
        if not {a.value for a, _ in changed} & {b.value for _, b in changed}:
            return {old.numerals.index(a) + 1: places[b] for a, b in pairs}
    # Text before and after the edit is untouched. Where the two could overlap, as in 2+2 → 2+2+2, neither counts.
    shortest, shift = min(len(old.text), len(new.text)), len(new.text) - len(old.text)
    head = _shared(old.text, new.text)
    tail = _shared(old.text[::-1], new.text[::-1])
    head, tail = min(head, shortest - tail), min(tail, shortest - head)
    by_end = {(node.span[1], abs(node.value)): node for node in new.numerals}
    found = {}
    for place, node in enumerate(old.numerals, 1):
        start, end = node.span
        if end <= head:
            twin = by_end.get((end, abs(node.value)))
        elif start >= len(old.text) - tail:
            twin = by_end.get((end + shift, abs(node.value)))
        else:
            twin = _only_one_like(node, old, new)
        if twin is not None and twin.value == node.value:
            found[place] = places[twin]
    return found


def _shared(a: str, b: str) -> int:
    """The length of the start that two texts have in common."""
    return next((at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def _only_one_like(node: Node, old: Expression, new: Expression) -> Node | None:
    """The numeral with this value and under this kind of operation, if each text has just one of that value."""
    twins = [other for other in new.numerals if other.value == node.value]
    if len(twins) != 1 or old.values.count(node.value) != 1:
        return None
    parents = [tree.parent.get(numeral) for tree, numeral in ((old, node), (new, twins[0]))]
    return twins[0] if len({parent and parent.kind for parent in parents}) == 1 else None
