"""A corpus as immutable values. Field order is file order, and keys that are not known here are kept."""

from collections.abc import Iterable, Iterator
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, StrictBool, StrictInt

VERSION = 1


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="allow", use_attribute_docstrings=True)

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed."""
        return self.model_copy(update=changes)


class Pair(Record):
    """The texts of a step and of the step before it."""

    source: str
    target: str


class Annotation(Record):
    """One person's reading of one numeral."""

    annotator: str = ""
    numeral: StrictInt
    """Which numeral of this step, counted from 1 in reading order."""
    kind: Literal["procedure", "outside", "unsure"] = "procedure"
    procedure: str | None = None
    """Over the numerals of the step before, such as `#2 ^ #3`."""
    comment: str = ""
    final: StrictBool = False
    """This reading is settled, whatever the others say."""
    stale: Pair | None = None
    """Set when an edit left it unclear which numerals are meant: the texts that it was written for."""


class Step(Record):
    text: str
    """As typed."""
    note: str = ""
    accepted: str = ""
    """The author's reason for keeping this step although the checker flags it."""
    annotations: tuple[Annotation, ...] = ()


class Variation(Record):
    """What variants of an example must respect. Numerals are counted on through all of its steps."""

    locked: tuple[StrictInt, ...] = ()
    ranges: dict[int, tuple[StrictInt, StrictInt]] = Field(default={})
    conditions: tuple[str, ...] = ()
    """Such as `#1 < #2`."""
    steps: tuple[str, ...] = ()
    """The steps that these were written for, where they have since been edited."""


class Origin(Record):
    """Where a variant came from."""

    example: str
    seed: StrictInt
    steps: tuple[str, ...]
    """The original's steps at the time, so that a later edit to it shows."""


class Example(Record):
    id: str
    title: str = ""
    family: str = ""
    context: str = ""
    """The mathematical context, such as geometry."""
    tags: tuple[str, ...] = ()
    notes: str = ""
    credit: str = ""
    origin: Origin | None = None
    variation: Variation | None = None
    steps: tuple[Step, ...]

    @classmethod
    def of(cls, id: str, texts: Iterable[str]) -> "Example":
        """An example with these steps and nothing else."""
        return cls(id=id, steps=tuple(Step(text=text) for text in texts))

    @property
    def texts(self) -> tuple[str, ...]:
        return tuple(step.text for step in self.steps)


class Corpus(Record):
    """Worked examples, with the procedures that their authors intend."""

    format: Literal["smgse-corpus"] = "smgse-corpus"
    version: Literal[1] = 1
    title: str = ""
    credit: str = ""
    examples: tuple[Example, ...] = ()


def fresh_ids(stem: str, taken: set[str]) -> Iterator[str]:
    """`stem`, `stem-2`, `stem-3`…, leaving out those that are taken, and adding each to `taken`."""
    count = 0
    while True:
        count += 1
        if (id := stem if count == 1 else f"{stem}-{count}") not in taken:
            taken.add(id)
            yield id
