"""What a step's annotations say, and how they are made and settled."""

from collections.abc import Hashable

from smgse_engine.corpus.model import Annotation, Step
from smgse_engine.expression import ReadError
from smgse_engine.procedure import Procedure, identity, read_procedure


def procedure_of(annotation: Annotation) -> Procedure | None:
    """None for "outside", for "unsure", and for a procedure that cannot be read."""
    try:
        return read_procedure(annotation.procedure or "") if annotation.kind == "procedure" else None
    except ReadError:
        return None


def reading(annotation: Annotation) -> Hashable:
    """Equal for annotations that say the same, however their procedures are written."""
    procedure = procedure_of(annotation)
    return identity(procedure) if procedure else (annotation.kind, annotation.procedure)


def current(step: Step, numeral: int) -> list[Annotation]:
    """The numeral's annotations that are not stale."""
    return [annotation for annotation in step.annotations if annotation.numeral == numeral and not annotation.stale]


def opinions(step: Step, numeral: int) -> list[Annotation]:
    """Those that take a view: "unsure" neither agrees nor disagrees with anything."""
    return [annotation for annotation in current(step, numeral) if annotation.kind != "unsure"]


def intended(step: Step, numeral: int) -> Annotation | None:
    """The reading that stands: the final one, or else the one on which all agree."""
    held = opinions(step, numeral)
    held = [annotation for annotation in held if annotation.final] or held
    return held[0] if len(held) == 1 or len(set(map(reading, held))) == 1 else None


def intended_procedure(step: Step, numeral: int) -> Procedure | None:
    annotation = intended(step, numeral)
    return procedure_of(annotation) if annotation else None


def annotated(step: Step, annotation: Annotation) -> Step:
    """With this annotation in place of its annotator's current one for that numeral."""
    replaced = [a for a in current(step, annotation.numeral) if a.annotator == annotation.annotator]
    kept = [a for a in step.annotations if not any(a is old for old in replaced)]
    return step.replace(annotations=tuple(sorted([*kept, annotation], key=lambda a: a.numeral)))


def settled(step: Step, chosen: Annotation) -> Step:
    """With one annotation as its numeral's final reading. The others stay on record."""
    rivals = [a for a in step.annotations if a.numeral == chosen.numeral]
    return step.replace(annotations=tuple(a.replace(final=a == chosen) if a in rivals else a for a in step.annotations))
