"""Calculations on the sizes of numbers. Signs are put back once one of them gives the target's size.

A minus sign may belong to a numeral, to a term, or to a side of an equation, and moves between them from
step to step. Leaving all of them out while searching lets one search cover every way that they can move.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from smgse_engine.expression import Node
from smgse_engine.procedure import Procedure, call, constant, negated
from smgse_engine.procedure.model import CONSTANT

LEAF = ""
_LARGEST_EXPONENT = 64


class Term:
    """A leaf (a numeral, a constant or a displayed calculation), or an operation on other terms."""

    __slots__ = ("leaf", "members", "negative", "operation", "parts", "place", "size", "whole")

    def __init__(self, size: float, operation: str, *parts: Term) -> None:
        self.size = size
        self.operation = operation
        self.parts = parts
        self.members: tuple[int, ...] = (
            parts[0].members + parts[1].members if parts[1:] else parts[0].members if parts else ()
        )
        self.leaf: Procedure | None = None
        self.negative = False
        self.place: Node | None = None
        self.whole = True

    @classmethod
    def of(cls, procedure: Procedure, value: float, place: Node | None = None, whole: bool = True) -> Term:
        term = cls(abs(value), LEAF)
        term.leaf, term.negative, term.place, term.whole = procedure, value < 0, place, whole
        term.members = tuple(number - 1 for number in procedure.numerals)
        return term

    @property
    def is_constant(self) -> bool:
        return self.leaf is not None and self.leaf.operation == CONSTANT

    def procedure(self, negative: bool) -> Procedure:
        """The procedure, over numerals with their signs, whose result has this size and the sign asked for."""
        flipped, procedure = self._signed()
        return negated(procedure) if flipped != negative and self.size else procedure

    def _signed(self) -> tuple[bool, Procedure]:
        """A procedure, and whether its result is the opposite of this size."""
        if self.leaf is not None:
            return self.negative, self.leaf
        (flipped, first), *rest = [part._signed() for part in self.parts]
        if not rest:
            return False, call(self.operation, negated(first) if flipped else first)
        other_flipped, second = rest[0]
        if self.operation in ("+", "-"):
            adds = (self.operation == "+") == (flipped == other_flipped)
            return flipped, call("+" if adds else "-", first, second)
        if self.operation in ("*", "/"):
            return flipped != other_flipped, call(self.operation, first, second)
        if self.operation in ("gcd", "lcm"):
            return False, call(self.operation, first, second)
        if self.operation == "round":
            return flipped, call("round", first, second)
        if flipped and self.parts[1].size % 2 != 1 and (self.operation == "root" or self.parts[1].size % 2):
            flipped, first = False, negated(first)
        return flipped and self.parts[1].size % 2 == 1, call(self.operation, first, second)


def rounding(term: Term, size: float, places: int) -> Term:
    return Term(size, "round", term, Term.of(constant(places), places))


def key(size: float) -> float:
    """Equal for sizes that differ only by floating-point error. Every hit is confirmed exactly later."""
    return round(size, 9)


def combine(operation: str, a: Term, b: Term) -> float | None:
    """The size that `a operation b` has. A difference is taken only the way round that is not negative."""
    x, y = a.size, b.size
    if operation == "+":
        return x + y
    if operation == "-":
        return x - y if x >= y else None
    if operation == "*":
        return x * y
    if operation == "/":
        return x / y if y else None
    if operation in ("gcd", "lcm"):
        if x < 2 or y < 2 or x % 1 or y % 1 or x == y:
            return None
        result = math.gcd(int(x), int(y)) if operation == "gcd" else math.lcm(int(x), int(y))
        return float(result) if 1 < result < 1e15 else None
    if y > _LARGEST_EXPONENT or not x or not 1e-4 < x < 1e4:
        return None
    if operation == "root":
        return x ** (1 / y) if y > 2 and not y % 1 and not b.negative else None
    return float(x ** (-y if b.negative else y))


def slopes(procedure: Procedure, values: Sequence[float]) -> tuple[float, dict[int, float]]:
    """The result, and how fast it changes with each numeral (counted from 0).

    A common factor counts as fixed, so that a least common multiple changes as the product does.
    """
    operation = procedure.operation
    if not procedure.operands:
        place = int(procedure.number) - 1
        return (float(procedure.number), {}) if operation == CONSTANT else (values[place], {place: 1.0})
    inputs = [slopes(operand, values) for operand in procedure.operands]
    a, b = inputs[0][0], inputs[1][0] if inputs[1:] else 2.0
    result, *rates = _rates(operation, a, b)
    total: dict[int, float] = {}
    for rate, (_, inner) in zip(rates, inputs, strict=False):
        for place, slope in inner.items():
            total[place] = total.get(place, 0.0) + rate * slope
    return result, total


def _rates(operation: str, a: float, b: float) -> tuple[float, ...]:
    match operation:
        case "+":
            return a + b, 1, 1
        case "-":
            return a - b, 1, -1
        case "*":
            return a * b, b, a
        case "/":
            return a / b, 1 / b, -a / b / b
        case "negate":
            return -a, -1
        case "abs":
            return abs(a), math.copysign(1, a)
        case "round":
            return a, 1
        case "gcd":
            return (math.gcd(round(a), round(b)),)
        case "lcm":
            multiple = math.lcm(round(a), round(b))
            return multiple, multiple / a, multiple / b
    exponent = b if operation == "^" else 1 / b
    if not a:
        return (0.0**exponent, float(exponent == 1))
    ratio = Fraction(exponent).limit_denominator(1000) if a < 0 else Fraction(0)
    if ratio.denominator % 2 == 0:
        raise ZeroDivisionError
    result = math.pow(abs(a), exponent) * (-1 if ratio.numerator % 2 else 1)
    return (
        result,
        result * exponent / a,
        result * math.log(abs(a)) * (1 if operation == "^" else -exponent * exponent),
    )
