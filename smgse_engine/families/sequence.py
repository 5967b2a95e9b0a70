"""A worked sequence as a calculation: numbers go in at the top and are pushed down through its steps."""

import bisect
import copy
import itertools
from collections.abc import Callable, Sequence
from fractions import Fraction

from smgse_engine.checking import check
from smgse_engine.corpus import Example
from smgse_engine.errors import SmgseError
from smgse_engine.expression import Kind, Node, NoValue, ReadError, read
from smgse_engine.expression.rewriting import is_latex, with_values
from smgse_engine.families.coincidences import procedure_meant, structural
from smgse_engine.families.gaps import closed, fact_gaps, step_gaps
from smgse_engine.procedure import Procedure
from smgse_engine.search import explain
from smgse_engine.search.textbook.soundness import soundness_test

#: One value for each numeral, counted from 0 on through all of the steps.
Values = list[Fraction]


class WorkedSequence:
    def __init__(self, example: Example) -> None:
        if len(example.steps) < 2:
            raise SmgseError("An example needs at least two steps to be varied.")
        self.example = example
        self.trees = []
        for place, text in enumerate(example.texts, 1):
            try:
                self.trees.append(read(text))
            except ReadError as error:
                raise SmgseError(f"Step {place} cannot be read: {error}") from None
        self.nodes: list[Node] = [node for tree in self.trees for node in tree.numerals]
        self.values: Values = [node.value for node in self.nodes]
        #: Where each step's numerals start, and where the last one's end.
        self.starts = [0, *itertools.accumulate(len(tree.numerals) for tree in self.trees)]
        self.structural = {
            start + k - 1 for start, tree in zip(self.starts, self.trees, strict=False) for k in structural(tree)
        }
        places = {node: place for place, node in enumerate(self.nodes)}

        def first_parts(kind: Kind) -> set[int]:
            parts = (node.children[0] for tree in self.trees for node in tree.nodes if node.kind is kind)
            return {places[part] for part in parts if part in places}

        self.numerators, self.radicands = first_parts(Kind.DIVIDE), first_parts(Kind.ROOT)
        #: The 10 of a power of ten, and a 1 as in 1 + r: with another number, the example is about something else.
        self.landmarks = {k for k in first_parts(Kind.POWER) if self.values[k] == 10} | {
            k for k, value in enumerate(self.values) if abs(value) == 1 and k not in self.numerators
        }
        self.checks = [check(*pair, suggest=False) for pair in itertools.pairwise(self.trees)]
        self.explained = [explain(*pair) for pair in itertools.pairwise(self.trees)]
        #: For each step after the first, each numeral's procedure; None where it comes from outside.
        self.meant: list[list[Procedure | None]] = []
        for place, (step, found) in enumerate(zip(example.steps[1:], self.explained, strict=True), 2):
            self.meant.append([procedure_meant(step, number) for number in found.numbers])
            for procedure, number in zip(self.meant[-1], found.numbers, strict=True):
                if procedure and not procedure.gives(found.source.values, number.value):
                    raise SmgseError(f"In step {place}, the annotation {procedure} does not give {number.node.label}.")
        self._tests = [soundness_test(*pair) for pair in itertools.pairwise(self.trees)]
        self.gaps = [step_gaps(*pair) for pair in itertools.pairwise(self.trees)]
        self.fact = fact_gaps(self.trees[0])

    @property
    def procedures(self) -> list[Procedure | None]:
        """One for each numeral, counted on through all of the steps."""
        return [*[None] * self.starts[1], *itertools.chain(*self.meant)]

    @property
    def inputs(self) -> list[int]:
        """The numerals that no procedure gives."""
        return [place for place, procedure in enumerate(self.procedures) if procedure is None]

    @property
    def fault(self) -> str | None:
        """Why no variant could be vouched for: a step that is not known to be sound, and was not accepted."""
        for place, (step, found) in enumerate(zip(self.example.steps[1:], self.checks, strict=True), 2):
            if found.verdict in ("invalid", "unknown") and not step.accepted.strip():
                state = "is wrong" if found.verdict == "invalid" else "cannot be checked"
                return f"step {place} of the original {state} and has not been accepted. {found.reason.rstrip('.')}"
        return None

    def step_of(self, place: int) -> int:
        """The step, counted from 0, in which a numeral stands."""
        return bisect.bisect_right(self.starts, place) - 1

    def without_procedures(self, places: set[int]) -> "WorkedSequence":
        """The same sequence with these numerals as inputs."""
        other = copy.copy(self)
        other.meant = [
            [None if place in places else procedure for place, procedure in enumerate(meant, start)]
            for start, meant in zip(self.starts[1:], self.meant, strict=False)
        ]
        return other

    def with_ones_free(self) -> "WorkedSequence":
        """The same sequence with its 1s as ordinary numerals."""
        other = copy.copy(self)
        other.landmarks = {k for k in self.landmarks if abs(self.values[k]) != 1}
        return other

    def pushed(
        self, values: Values, run: Callable[[Procedure, Sequence[Fraction]], Fraction] = Procedure.run
    ) -> Values:
        """With every computed numeral worked out again from the inputs. Raises `NoValue`."""
        result = values[: self.starts[1]]
        for start, end, meant in zip(self.starts, self.starts[1:], self.meant, strict=False):
            source = result[start:end]
            result += [run(procedure, source) if procedure else values[end + at] for at, procedure in enumerate(meant)]
        return result

    def looks_sound(self, values: Values) -> bool:
        """A quick floating-point test of each step that was sound to begin with."""
        return all(
            (not test or test(values[start:end])) and (not gaps or closed(gaps(values[start:end])))
            for test, gaps, start, end in zip(self._tests, self.gaps, self.starts, self.starts[2:], strict=False)
        )

    def stays_true(self, values: Values) -> bool:
        """Whether a first step that is a fact, like 500 + 150(8) = 1700, still is one."""
        return not self.fact or closed(self.fact(values[: self.starts[1]]))

    def all_gaps(self, values: Values) -> list[float]:
        """All that must be zero for the sequence to stay sound, as far as is known. Raises `NoValue`."""
        spans = [(self.fact, 0, self.starts[1]), *zip(self.gaps, self.starts, self.starts[2:], strict=False)]
        found = [gaps(values[start:end]) for gaps, start, end in spans if gaps]
        if not all(found):
            raise NoValue("A step has no value with these numbers.")
        return list(itertools.chain(*found))

    def texts(self, values: Values) -> tuple[str, ...]:
        new, latex = dict(zip(self.nodes, values, strict=True)), any(map(is_latex, self.example.texts))
        return tuple(with_values(tree, {node: new[node] for node in tree.numerals}, latex=latex) for tree in self.trees)
