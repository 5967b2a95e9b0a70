"""A procedure: a calculation over the numerals of a source."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from smgse_engine.expression import NoValue, TooLarge, arithmetic

NUMERAL, CONSTANT, NEGATE = "#", "constant", "negate"
COMMUTATIVE = frozenset({"+", "*", "gcd", "lcm"})
OPERATIONS: dict[str, Callable[..., Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": arithmetic.divide,
    "^": arithmetic.power,
    NEGATE: operator.neg,
    "abs": abs,
    "sqrt": arithmetic.root,
    "root": arithmetic.root,
    "gcd": arithmetic.gcd,
    "lcm": arithmetic.lcm,
    "round": arithmetic.rounded,
}


@dataclass(frozen=True, slots=True)
class Procedure:
    """An operation on other procedures, or a leaf: the numeral `#number`, or the constant `number`."""

    operation: str
    operands: tuple[Procedure, ...] = ()
    number: int | Fraction = 0

    def __str__(self) -> str:
        from smgse_engine.procedure.notation import write  # the notation is built on this module

        return write(self)

    def __repr__(self) -> str:
        return f"Procedure({str(self)!r})"

    def walk(self) -> Iterator[Procedure]:
        yield self
        for operand in self.operands:
            yield from operand.walk()

    @property
    def numerals(self) -> tuple[int, ...]:
        """The source numerals used, counted from 1, each once."""
        return tuple(dict.fromkeys(int(part.number) for part in self.walk() if part.operation == NUMERAL))

    @property
    def is_copy(self) -> bool:
        """Whether it carries one numeral over, with or without a change of sign."""
        return self.operation == NUMERAL or (self.operation == NEGATE and self.operands[0].is_copy)

    def run(self, values: Sequence[Fraction]) -> Fraction:
        """The exact result, where `#k` is `values[k - 1]`. Raises `NoValue`."""
        return self._run(values, rounding=False)

    def estimate(self, values: Sequence[Fraction]) -> Fraction:
        """As `run`, but with a close fraction for an irrational root."""
        return self._run(values, rounding=True)

    def gives(self, values: Sequence[Fraction], target: Fraction) -> bool:
        try:
            return self.run(values) == target
        except NoValue:
            return False

    def _run(self, values: Sequence[Fraction], rounding: bool) -> Fraction:
        if self.operation == CONSTANT:
            return Fraction(self.number)
        if self.operation == NUMERAL:
            if not 1 <= self.number <= len(values):
                raise NoValue(f"The step before has no numeral #{self.number}.")
            return values[int(self.number) - 1]
        inputs = [operand._run(values, rounding or self.operation == "round") for operand in self.operands]
        try:
            return arithmetic.bounded(OPERATIONS[self.operation](*inputs))
        except arithmetic.Irrational:
            if not rounding:
                raise
        # A result that is about to be rounded need not be exact.
        exponent = inputs[1] if self.operation == "^" else 1 / inputs[1] if inputs[1:] else Fraction(1, 2)
        try:
            size = Fraction(math.pow(abs(inputs[0]), exponent))
        except (OverflowError, ValueError):
            raise TooLarge(arithmetic.TOO_LARGE) from None
        return -size if inputs[0] < 0 and exponent.numerator % 2 else size

    def rebound(self, leaf: Callable[[int], Procedure]) -> Procedure:
        """The same calculation with each `#k` replaced by `leaf(k)`."""
        if self.operation == NUMERAL:
            return leaf(int(self.number))
        return Procedure(self.operation, tuple(part.rebound(leaf) for part in self.operands), self.number)


def numeral(number: int) -> Procedure:
    return Procedure(NUMERAL, (), number)


def constant(value: int | Fraction) -> Procedure:
    return Procedure(CONSTANT, (), value)


def call(operation: str, *operands: Procedure) -> Procedure:
    return Procedure(operation, operands)


def negated(procedure: Procedure) -> Procedure:
    """The opposite, written as simply as it can be."""
    if procedure.operation == NEGATE:
        return procedure.operands[0]
    if procedure.operation == CONSTANT:
        return constant(-procedure.number)
    if procedure.operation == "-":
        return call("-", *reversed(procedure.operands))
    return call(NEGATE, procedure)
