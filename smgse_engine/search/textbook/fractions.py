"""A displayed calculation with fractions has a numerator and a denominator, which a step may write out."""

from collections.abc import Sequence
from fractions import Fraction

from smgse_engine.expression import NoValue
from smgse_engine.procedure import Procedure, call, constant, negated

#: A numerator, and a denominator or None for a whole number.
Ratio = tuple[Procedure, Procedure | None]
_LARGEST = 24  # operations and numerals in the calculation


def fraction_parts(calculation: Procedure, values: Sequence[Fraction]) -> list[Procedure]:
    """Its numerator and denominator, reduced too if they can be, and each term's over a common denominator."""
    operations = [part.operation for part in calculation.walk()]
    if len(operations) > _LARGEST or not {"/", "^"} & set(operations):
        return []
    found: list[Procedure] = []
    try:
        above, below = _ratio(calculation, values, found)
        if below is None or calculation.operands == (above, below):
            return []
        common = call("gcd", above, below)
        reduced = [call("/", part, common) for part in (above, below)] if common.run(values) > 1 else []
    except NoValue:
        return []
    return [above, below, *reduced, *found]


def _times(a: Procedure | None, b: Procedure | None) -> Procedure | None:
    return call("*", a, b) if a and b else a or b


def _ratio(part: Procedure, values: Sequence[Fraction], scaled: list[Procedure]) -> Ratio:
    operation = part.operation
    if operation == "negate":
        above, below = _ratio(part.operands[0], values, scaled)
        return negated(above), below
    if operation == "^":
        (above, below), exponent = _ratio(part.operands[0], values, scaled), part.operands[1]
        if exponent.run(values) >= 0:
            return call("^", above, exponent), below and call("^", below, exponent)
        exponent = negated(exponent)
        return call("^", below, exponent) if below else constant(1), call("^", above, exponent)
    if operation not in ("+", "-", "*", "/"):
        return part, None
    (a, b), (c, d) = (_ratio(operand, values, scaled) for operand in part.operands)
    if operation == "*":
        return call("*", a, c), _times(b, d)
    if operation == "/":
        return _times(a, d) or a, _times(b, c)
    if not (b and d):
        first, second, common = _times(a, d) or a, _times(c, b) or c, b or d
    elif b.run(values) == d.run(values):
        first, second, common = a, c, b
    else:
        common = call("lcm", b, d)
        first, second = (call("/", call("*", above, common), below) for above, below in ((a, b), (c, d)))
    scaled += [first, second] if common else []
    return call(operation, first, second), common
