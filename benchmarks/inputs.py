"""What is measured: real steps, and as many distinct worked examples as are wanted."""

import functools
import itertools
import json
import random
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from smgse_engine import Annotation, Corpus, Example, Step, load_corpus, read_procedure
from smgse_engine.shipped import shipped_path

Pair = tuple[str, str]

#: Each step is a pattern, with a procedure for each of its numerals. The first step's are drawn at random.
_KINDS: dict[str, tuple[str, dict[str, str]]] = {
    "Collecting terms": (
        "{}x + {} + {}x + {}",
        {"{}x + {}x + {} + {}": "#1; #3; #2; #4", "{}x + {}": "#1 + #2; #3 + #4"},
    ),
    "Brackets in an equation": (
        "{}(x - {}) = {}",
        {"{}x - {} = {}": "#1; #1 * #2; #3", "{}x = {}": "#1; #3 + #2"},
    ),
    "Adding fractions": (
        "{}/{} + {}/{}",
        {"{}/{} + {}/{}": "#1 * #4; #2 * #4; #3 * #2; #2 * #4", "{}/{}": "#1 + #3; #2"},
    ),
    "Order of operations": (
        "{} * {} + {} * {}",
        {"{} + {}": "#1 * #2; #3 * #4", "{}": "#1 + #2"},
    ),
}
_FAMILY = 10  # examples
_procedure = functools.cache(read_procedure)


@dataclass(frozen=True)
class Inputs:
    """`folder` is for files that are thrown away afterwards."""

    steps_file: Path | None
    folder: Path

    def real_steps(self) -> list[Pair]:
        """Those of the steps file, or else the shipped ones. None stands twice."""
        if self.steps_file is None:
            return shipped_steps()
        lines = self.steps_file.read_text(encoding="utf-8").split("\n")
        rows = [json.loads(line) for line in lines if line.strip()]
        return list(dict.fromkeys((row["source"], row["target"]) for row in rows))


def shipped_steps() -> list[Pair]:
    corpora = map(load_corpus, sorted(shipped_path("corpus").glob("*.json")))
    return list(dict.fromkeys(pair for c in corpora for e in c.examples for pair in itertools.pairwise(e.texts)))


def generated(count: int) -> Corpus:
    """Sound, annotated examples of three steps, in families. No two start alike, so no cache can help."""
    return Corpus(examples=tuple(itertools.islice(_examples(), count)))


def _examples() -> Iterator[Example]:
    chance, seen = random.Random(0), set[str]()
    for family, (title, (first, later)) in enumerate(itertools.cycle(_KINDS.items()), 1):
        while len(seen) < family * _FAMILY:
            values = [Fraction(n) for n in chance.sample(range(2, 60), first.count("{}"))]
            if (text := first.format(*values)) not in seen:
                seen.add(text)
                steps = (Step(text=text), *_worked(values, later))
                yield Example(id=f"e{len(seen)}", title=title, family=f"{title} {family}", steps=steps)


def _worked(values: list[Fraction], later: dict[str, str]) -> Iterator[Step]:
    for pattern, listed in later.items():
        procedures = listed.split("; ")
        values = [_procedure(text).run(values) for text in procedures]
        annotations = tuple(
            Annotation(annotator="generator", numeral=place, procedure=text)
            for place, text in enumerate(procedures, 1)
            if not _procedure(text).is_copy
        )
        yield Step(text=pattern.format(*values), annotations=annotations)
