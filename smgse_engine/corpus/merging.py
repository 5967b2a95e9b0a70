"""Merges several people's corpora by example id, losing nothing."""

import hashlib
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple, TypeVar

from smgse_engine.corpus.model import Annotation, Corpus, Example, Record, Step, fresh_ids
from smgse_engine.corpus.readings import reading
from smgse_engine.expression import ReadError, read

R = TypeVar("R", bound=Record)


class Conflict(NamedTuple):
    """Something on which the files differ, and what was done about it. Steps are counted from 1."""

    example: str
    step: int | None
    message: str


class Merged(NamedTuple):
    corpus: Corpus
    conflicts: tuple[Conflict, ...]


def merge(corpora: Iterable[Corpus]) -> Merged:
    """Annotations are pooled. Where other fields differ, the first stands and the rest go into the notes."""
    corpora = list(corpora)
    conflicts: list[Conflict] = []
    taken = {example.id for corpus in corpora for example in corpus.examples}
    merged: list[Example] = []
    versions: dict[str, list[int]] = {}  # by id: the places in `merged` of its differing versions
    whole = Corpus()
    for corpus in corpora:
        whole, differing = _filled(whole, corpus, skip={"examples"})
        conflicts += [Conflict("", None, f"The files differ in their {text}.") for text in differing]
        if differing:
            whole = whole.replace(merged=[*getattr(whole, "merged", []), *differing])
        for example in corpus.examples:
            known = versions.setdefault(example.id, [])
            # An earlier merge may have kept this version under a numbered id.
            renamed = versions.get(f"{example.id}-2", []) if known else []
            twin = next((place for place in known + renamed if _same_steps(merged[place], example)), None)
            if twin is not None:
                merged[twin] = _pooled(merged[twin], example, conflicts)
                continue
            if known:
                id = next(fresh_ids(example.id, taken))
                conflicts.append(
                    Conflict(example.id, None, f"Its steps differ between files. The other version is kept as {id}.")
                )
                example = example.replace(id=id)
            known.append(len(merged))
            merged.append(example)
    return Merged(whole.replace(examples=tuple(merged)), tuple(conflicts))


def content(example: Example) -> str:
    """Equal for examples with the same steps and the same order of numerals, however they are typed."""

    def one(text: str) -> Hashable:
        try:
            tree = read(text)
        except ReadError:
            return text
        return tree.root.shape(), tree.values

    return hashlib.sha256(ascii([one(text) for text in example.texts]).encode()).hexdigest()


def _same_steps(a: Example, b: Example) -> bool:
    return a.texts == b.texts or content(a) == content(b)


def _filled(ours: R, theirs: R, skip: set[str]) -> tuple[R, list[str]]:
    """Ours, with its empty fields filled from theirs; and those that differ, in words."""
    changes: dict[str, Any] = {}
    differing = []
    mine = dict(ours)
    for name, value in theirs:
        if name in skip or (name in mine and value in (mine[name], "", None)):
            continue
        if mine.get(name) in ("", None):
            changes[name] = value
        else:
            differing.append(f"{name}: {value.model_dump_json() if isinstance(value, Record) else value}")
    return ours.replace(**changes), differing


def _noted(note: str, differing: list[str]) -> str:
    lines = [f"In another file, {text}" for text in differing]
    return "\n".join([note, *(line for line in lines if line not in note)]).strip() if lines else note


def _pooled(ours: Example, theirs: Example, conflicts: list[Conflict]) -> Example:
    example, differing = _filled(ours, theirs, skip={"id", "steps", "tags"})
    conflicts += [Conflict(ours.id, None, f"Another file has {text}. That is kept in the notes.") for text in differing]
    steps = []
    for place, (a, b) in enumerate(zip(ours.steps, theirs.steps, strict=True), 1):
        step, own = _filled(a, b, skip={"text", "annotations"})
        messages = [f"Another file has {text}. That is kept in the step's note." for text in own]
        steps.append(step.replace(note=_noted(step.note, own), annotations=_annotations(a, b, messages)))
        conflicts += [Conflict(ours.id, place, message) for message in messages]
    tags = tuple(dict.fromkeys(ours.tags + theirs.tags))
    return example.replace(steps=tuple(steps), tags=tags, notes=_noted(example.notes, differing))


def _annotations(ours: Step, theirs: Step, messages: list[str]) -> tuple[Annotation, ...]:
    pooled = list(ours.annotations)
    for new in theirs.annotations:
        unsettled = [old.replace(final=False) for old in pooled]
        if new.replace(final=False) in unsettled:
            place = unsettled.index(new.replace(final=False))
            pooled[place] = new if new.final else pooled[place]
            continue
        own = [
            old for old in pooled if (old.annotator, old.numeral, old.stale) == (new.annotator, new.numeral, new.stale)
        ]
        if any(reading(old) != reading(new) for old in own):
            messages.append(f"{new.annotator or 'Someone'} read numeral {new.numeral} in two ways. Both are kept.")
        pooled.append(new)
    for numeral in sorted({annotation.numeral for annotation in pooled}):
        if len({reading(a) for a in pooled if a.final and a.numeral == numeral}) > 1:
            messages.append(f"Numeral {numeral} was settled in two ways. Settle it again.")
    return tuple(sorted(pooled, key=lambda annotation: annotation.numeral))
