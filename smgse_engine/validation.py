"""Is this corpus fit to export? Errors block an export, and warnings ask for a second look."""

import itertools
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

from smgse_engine.checking import Check, check
from smgse_engine.corpus import Annotation, Corpus, Example, Step
from smgse_engine.corpus.merging import content
from smgse_engine.corpus.readings import current, intended, intended_procedure, opinions
from smgse_engine.expression import Expression, NoValue, ReadError, read
from smgse_engine.families.coincidences import Rival, procedure_meant, step_rivals, surviving
from smgse_engine.parallel import Progress, mapped, reported
from smgse_engine.procedure import read_procedure, value_text, with_values
from smgse_engine.search import NumberExplanation, Settings, StepExplanation, explain

ERRORS = frozenset({"unreadable", "invalid", "duplicate-id", "stale", "no-numeral", "wrong-procedure"})


@dataclass(frozen=True)
class Finding:
    """`example` is an id and `place` its position in the corpus, from 0. Steps and numerals count from 1."""

    kind: str
    example: str
    step: int | None
    message: str
    numeral: int | None = None
    place: int = 0

    @property
    def is_error(self) -> bool:
        return self.kind in ERRORS


@dataclass(frozen=True)
class Validation:
    errors: tuple[Finding, ...]
    warnings: tuple[Finding, ...]


class StepFacts(NamedTuple):
    check: Check
    changed: tuple[int, ...]  # the numerals that are no copies


class Review(NamedTuple):
    """What can be said of one example by itself. It stays true for as long as the example is unchanged."""

    problems: tuple[tuple[str, int | None, int | None, str], ...]  # kind, step, numeral, message
    rivals: tuple[Rival, ...]
    content: str
    steps: dict[tuple[str, str], StepFacts]  # by the texts of source and target


def validate(
    corpus: Corpus,
    settings: Settings | None = None,
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Validation:
    reviews = mapped(partial(review, settings=settings), corpus.examples, executor)
    return gathered(corpus, list(reported(reviews, len(corpus.examples), progress)))


def gathered(corpus: Corpus, reviews: Sequence[Review | None]) -> Validation:
    """Each example's own findings, and those that take several to see. One without a review is passed over."""
    findings: list[Finding] = []
    by_id: dict[str, Example] = {}
    by_content: dict[str, str] = {}
    families: dict[str, list[Example]] = {}
    for example in corpus.examples:
        families.setdefault(example.family, []).append(example)
    for place, (example, found) in enumerate(zip(corpus.examples, reviews, strict=True)):
        if found is None:
            continue
        problems = list(found.problems)
        if example.id in by_id:
            problems.append(("duplicate-id", None, None, f"An earlier example has the id {example.id} too."))
        elif found.content in by_content:
            problems.append(("duplicate", None, None, f"It has the same steps as {by_content[found.content]}."))
        original = by_id.get(example.origin.example) if example.origin else None
        if original and example.origin and original.texts != example.origin.steps:
            problems.append(
                ("outdated", None, None, f"Its original, {original.id}, has been edited. Make its variants again.")
            )
        family = families[example.family] if example.family else [example]
        left = surviving(example, found.rivals, family[1:]) if family[0] is example else []
        for _, (rival, *_) in itertools.groupby(left, lambda rival: (rival.step, rival.numeral)):
            scope = f" No other example in the family {example.family} rules that out." if family[1:] else ""
            problems.append(("coincidence", rival.step, rival.numeral, rival.sentence + scope))
        by_id.setdefault(example.id, example)
        by_content.setdefault(found.content, example.id)
        findings += [
            Finding(kind, example.id, step, message, numeral, place) for kind, step, numeral, message in problems
        ]
    return Validation(tuple(f for f in findings if f.is_error), tuple(f for f in findings if not f.is_error))


def review(example: Example, settings: Settings | None = None) -> Review:
    problems: list[tuple[str, int | None, int | None, str]] = []
    rivals: list[Rival] = []
    facts = {}
    trees: list[Expression | None] = []
    for place, step in enumerate(example.steps, 1):
        try:
            trees.append(read(step.text))
        except ReadError as error:
            trees.append(None)
            problems.append(("unreadable", place, None, f"This step cannot be read: {error}"))
    if len(trees) < 2:
        problems.append(("short", None, None, "An example needs at least two steps to show anything."))
    for place, (step, (source, target)) in enumerate(
        zip(example.steps, itertools.pairwise([None, *trees]), strict=True), 1
    ):
        for annotation in step.annotations:
            if fault := _fault(annotation, source, target, first=place == 1):
                problems.append((fault[0], place, annotation.numeral, fault[1]))
        if source is None or target is None:
            continue
        verdict = _checked(source.text, target.text)
        if verdict.verdict == "invalid" and not step.accepted.strip():
            problems.append(("invalid", place, None, f"This step is wrong. {verdict.reason}"))
        if verdict.verdict == "unknown" and not step.accepted.strip():
            problems.append(("unchecked", place, None, f"This step could not be checked. {verdict.reason}"))
        found = explain(source, target, settings)
        facts[source.text, target.text] = StepFacts(verdict, tuple(number.numeral for number in found.changed))
        problems += [
            (kind, place, n.numeral, message) for n in found.numbers for kind, message in _doubts(step, found, n)
        ]
        seen = found if found.settings == Settings() else explain(source, target)
        rivals += step_rivals(place, seen, [procedure_meant(step, number) for number in seen.numbers])
    return Review(tuple(problems), tuple(rivals), content(example), facts)


# An example is reviewed again after each edit, which changes only one or two of its steps.
_checked = lru_cache(maxsize=256)(check)


def _fault(
    annotation: Annotation, source: Expression | None, target: Expression | None, first: bool
) -> tuple[str, str] | None:
    whose = f"{annotation.annotator}'s annotation" if annotation.annotator else "The annotation"
    if annotation.stale:
        pair = f"{annotation.stale.source} → {annotation.stale.target}"
        return "stale", f"{whose} of numeral {annotation.numeral} is stale: it was written for {pair}."
    if target and not 1 <= annotation.numeral <= len(target.numerals):
        return ("no-numeral", f"{whose} names numeral {annotation.numeral}, but the step has {len(target.numerals)}.")
    if annotation.kind != "procedure":
        return None
    if first:
        return "wrong-procedure", f"{whose} is on the first step, which has no step before it."
    try:
        procedure = read_procedure(annotation.procedure or "")
        if source and target and (result := procedure.run(source.values)) != target.values[annotation.numeral - 1]:
            wanted = target.numerals[annotation.numeral - 1].label
            return "wrong-procedure", f"{whose}, {procedure}, gives {value_text(result)}, not {wanted}."
    except ReadError as error:
        return "wrong-procedure", f"{whose} has no readable procedure: {error}"
    except NoValue as error:
        return "wrong-procedure", f"{whose}, {annotation.procedure}, gives no number. {error}"
    return None


def _doubts(step: Step, found: StepExplanation, number: NumberExplanation) -> Iterator[tuple[str, str]]:
    label, values = number.node.label, found.source.values
    held = opinions(step, number.numeral)
    if not held and number.status != "copied":
        yield (
            "unannotated",
            f"{label} is only marked unsure." if current(step, number.numeral) else f"{label} has no annotation.",
        )
    if held and intended(step, number.numeral) is None:
        yield (
            "disagreement",
            f"{' and '.join(dict.fromkeys(a.annotator or 'someone' for a in held))} disagree about {label}.",
        )
    procedure = intended_procedure(step, number.numeral)
    if procedure and procedure.gives(values, number.value) and (rank := number.rank_of(procedure)) != 1:
        meant = f"{label} is meant to come from {with_values(procedure, values)}"
        if rank is None:
            yield "unreachable", f"{meant}, which the search cannot reach."
        else:
            first = number.explanations[0].procedure
            yield (
                "not-first",
                f"{meant} ({procedure}), which ranks {rank}, behind {with_values(first, values)} ({first}).",
            )
