"""The annotator's work: recording a reading, and finding the next number that has none."""

import itertools
import time
from collections.abc import Iterator

from smgse_engine.corpus import Annotation, Corpus, Example, Step
from smgse_engine.corpus.readings import annotated, current
from smgse_engine.validation import StepFacts
from smgse_gui.session import Session

_LONGEST_LOOK = 0.3  # seconds spent on steps that the background check has not reached


def own(session: Session, step: Step, numeral: int) -> Annotation | None:
    name = session.annotator
    return next((annotation for annotation in current(step, numeral) if annotation.annotator == name), None)


def record(session: Session, **reading: object) -> None:
    """As the annotator's reading of the selected number, in place of a stale one of theirs too."""
    if session.step and session.number:
        annotation = Annotation.model_validate(
            {"annotator": session.annotator, "numeral": session.number.numeral, **reading}
        )
        kept = [
            a
            for a in session.step.annotations
            if not (a.stale and (a.annotator, a.numeral) == (annotation.annotator, annotation.numeral))
        ]
        session.edit_step("annotate", annotated(session.step.replace(annotations=tuple(kept)), annotation))


def remove(session: Session, annotations: list[Annotation]) -> None:
    if step := session.step:
        session.edit_step(
            "remove annotations", step.replace(annotations=tuple(a for a in step.annotations if a not in annotations))
        )


def _changed(session: Session, example: Example, place: int) -> tuple[int, ...]:
    pair = example.steps[place - 1].text, example.steps[place].text
    if facts := session.reviewer.facts.get(pair):
        return facts.changed
    found = session.explained(*pair)
    return tuple(number.numeral for number in found.changed) if found else ()


def _numbers(session: Session, by: int) -> Iterator[tuple[int, int, int] | None]:
    """Every changed number once, going round from the selection; None after each example."""
    examples, now = session.corpus.examples, session.selection
    here = (now.example, now.step, now.numeral)
    for turn in range(len(examples) + 1 if examples else 0):
        place = (now.example + by * turn) % len(examples)
        found = [
            (place, step, k)
            for step in range(1, len(examples[place].steps))
            for k in _changed(session, examples[place], step)
        ]
        for entry in found[::by]:
            beyond = entry > here if by > 0 else entry < here
            if 0 < turn < len(examples) or beyond == (turn == 0):
                yield entry
        yield None


def go(session: Session, by: int, only_open: bool) -> bool:
    """To the next or previous changed number, or to the next that this annotator has not read."""
    end = time.monotonic() + _LONGEST_LOOK
    for entry in _numbers(session, by):
        if entry is None:
            if time.monotonic() > end and not session.reviewer.is_current:
                session.said.emit("No open number nearby. The rest of the corpus is still being checked.")
                return False
        elif not (only_open and own(session, session.corpus.examples[entry[0]].steps[entry[1]], entry[2])):
            session.select(*entry)
            return True
    session.said.emit("You have annotated every changed number." if only_open else "There is no changed number.")
    return False


def progress(corpus: Corpus, facts: dict[tuple[str, str], StepFacts], annotator: str) -> tuple[int, int]:
    """How many changed numbers this annotator has read, and how many there are in the steps checked so far."""
    done = total = 0
    for example in corpus.examples:
        for before, step in itertools.pairwise(example.steps):
            if known := facts.get((before.text, step.text)):
                total += len(known.changed)
                done += len(
                    {a.numeral for a in step.annotations if a.annotator == annotator and not a.stale}.intersection(
                        known.changed
                    )
                )
    return done, total
