"""A worked sequence as a calculation: numbers go in at the top and are pushed down through its steps."""

import itertools
from collections.abc import Callable, Sequence
from fractions import Fraction

from smgse_engine.corpus import Example
from smgse_engine.errors import SmgseError
from smgse_engine.expression import Node, ReadError, read
from smgse_engine.expression.rewriting import with_values
from smgse_engine.families.coincidences import procedure_meant, structural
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
        self.explained = [explain(*pair) for pair in itertools.pairwise(self.trees)]
        #: For each step after the first, each numeral's procedure; None where it comes from outside.
        self.meant: list[list[Procedure | None]] = []
        for place, (step, found) in enumerate(zip(example.steps[1:], self.explained, strict=True), 2):
            self.meant.append([procedure_meant(step, number) for number in found.numbers])
            for procedure, number in zip(self.meant[-1], found.numbers, strict=True):
                if procedure and not procedure.gives(found.source.values, number.value):
                    raise SmgseError(f"In step {place}, the annotation {procedure} does not give {number.node.label}.")
        procedures = [*[None] * self.starts[1], *itertools.chain(*self.meant)]
        #: The numerals that no procedure gives.
        self.inputs = [place for place, procedure in enumerate(procedures) if procedure is None]
        self._tests = [soundness_test(*pair) for pair in itertools.pairwise(self.trees)]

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
            test(values[start:end])
            for test, start, end in zip(self._tests, self.starts, self.starts[2:], strict=False)
            if test
        )

    def texts(self, values: Values) -> tuple[str, ...]:
        new = dict(zip(self.nodes, values, strict=True))
        return tuple(with_values(tree, {node: new[node] for node in tree.numerals}) for tree in self.trees)
