"""The value of a tree: an exact fraction where there is one, and otherwise a float."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction

from smgse_engine.expression import arithmetic
from smgse_engine.expression.errors import NoValue, TooLarge, Undefined
from smgse_engine.expression.tree import Kind, Node

Value = Fraction | float

CONSTANTS = {"π": math.pi, "e": math.e}
REAL_FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp")},
    **{f"arc{name}": getattr(math, f"a{name}") for name in ("sin", "cos", "tan")},
    "sech": lambda x: 1 / math.cosh(x),
    "csch": lambda x: 1 / math.sinh(x),
    "coth": lambda x: 1 / math.tanh(x),
    "sec": lambda x: 1 / math.cos(x),
    "csc": lambda x: 1 / math.sin(x),
    "cot": lambda x: math.cos(x) / math.sin(x),
    "arcsec": lambda x: math.acos(1 / x),
    "arccsc": lambda x: math.asin(1 / x),
    "arccot": lambda x: math.pi / 2 - math.atan(x),
    "ln": math.log,
    "log": lambda x, base=10: math.log(x, base),
}
_EXACT_FUNCTIONS: dict[str, Callable[..., Fraction | int]] = {
    "gcd": arithmetic.gcd,
    "lcm": arithmetic.lcm,
    "round": arithmetic.rounded,
    "floor": math.floor,
    "ceil": math.ceil,
    "binom": lambda n, k: arithmetic.factorial(n) / arithmetic.factorial(k) / arithmetic.factorial(n - k),
}
_NOISE = 1e-14  # what is left of sin(π) in floating point


def evaluate(node: Node, at: Mapping[str, Value] | None = None) -> Value:
    """The real value of `node`, with letters taken from `at`. Raises `NoValue`, or a kind of it."""
    try:
        return _value(node, at or {})
    except ZeroDivisionError:
        raise Undefined("It divides by zero.") from None
    except OverflowError:
        raise TooLarge("The value is too large to work out.") from None
    except ValueError:
        raise Undefined("A function is given a value for which it is not defined.") from None


def _value(node: Node, at: Mapping[str, Value]) -> Value:
    match node.kind:
        case Kind.NUMBER:
            return node.value
        case Kind.SYMBOL:
            if (known := at.get(node.label, CONSTANTS.get(node.label))) is None:
                raise NoValue(f"{node.label} has no value.")
            return known
        case Kind.CONTEXT:
            return _value(node.children[1], at)
        case Kind.FUNCTION if node.label == "det" and node.children[0].kind is Kind.MATRIX:
            result = _determinant(_rows(node.children[0], at))
        case Kind.MULTIPLY if node.style != "×" and all(c.kind is Kind.TUPLE for c in node.children):
            left, right = _rows(node, at)
            if len(left) != len(right):
                raise Undefined("The vectors have different lengths.")
            result = sum((a * b for a, b in zip(left, right, strict=True)), Fraction(0))
        case Kind.ABSOLUTE if node.children[0].kind is Kind.TUPLE:
            result = _power(sum((a * a for a in _rows(node, at)[0]), Fraction(0)), Fraction(1, 2))
        case _:
            result = _combine(node, [_value(child, at) for child in node.children])
    if isinstance(result, Fraction):
        return arithmetic.bounded(result)
    if not math.isfinite(result):
        raise OverflowError
    return result


def _rows(node: Node, at: Mapping[str, Value]) -> list[list[Value]]:
    return [[_value(entry, at) for entry in row.children] for row in node.children]


def _combine(node: Node, values: list[Value]) -> Value:
    match node.kind, values:
        case Kind.ADD | Kind.MIXED, [a, b]:
            return a + b
        case Kind.SUBTRACT, [a, b]:
            return a - b
        case Kind.MULTIPLY | Kind.APPLY, [a, b]:  # a letter that was given a value is no function
            return a * b
        case Kind.DIVIDE, [a, b]:
            return a / b
        case Kind.POWER, [a, b]:
            return _power(a, b)
        case Kind.ROOT, [a]:
            return _power(a, Fraction(1, 2))
        case Kind.ROOT, [a, b]:
            return _power(a, 1 / b)
        case Kind.NEGATE, [a]:
            return -a
        case Kind.POSITIVE, [a]:
            return a
        case Kind.ABSOLUTE, [a]:
            return a if a >= 0 else -a
        case Kind.PERCENT, [a]:
            return a / 100
        case Kind.DEGREES, [a]:
            return math.radians(a)
        case Kind.FACTORIAL, [a]:
            return arithmetic.factorial(Fraction(a))
    if node.kind is Kind.FUNCTION and node.label != "det":
        return _function(node.label, values)
    raise NoValue("This is not a single number.")


def _power(base: Value, exponent: Value) -> Value:
    if isinstance(base, Fraction) and isinstance(exponent, Fraction):
        try:
            return arithmetic.power(base, exponent)
        except arithmetic.Irrational:
            pass
    if base < 0 and isinstance(exponent, Fraction) and exponent.denominator % 2:
        return math.pow(-base, exponent) * (-1 if exponent.numerator % 2 else 1)
    return math.pow(base, exponent)


def _function(name: str, values: list[Value]) -> Value:
    if name in ("min", "max"):
        return min(values) if name == "min" else max(values)
    if name in _EXACT_FUNCTIONS:
        return Fraction(_EXACT_FUNCTIONS[name](*[Fraction(value) for value in values]))
    result = REAL_FUNCTIONS[name](*values)
    if name in ("sin", "cos", "tan", "cot") and abs(result) < _NOISE * min(1, math.fabs(values[0])):
        return 0.0
    if name in ("tan", "cot", "sec", "csc") and abs(result) > 1 / _NOISE:
        raise ValueError
    if name == "log":
        guess = Fraction(result).limit_denominator(12)
        if _power(values[1] if values[1:] else Fraction(10), guess) == values[0]:
            return guess
    return result


def _determinant(rows: list[list[Value]]) -> Value:
    if len(rows) != len(rows[0]):
        raise Undefined("Only a square matrix has a determinant.")
    result: Value = Fraction(1)
    while rows:
        place = max(range(len(rows)), key=lambda n: rows[n][0] * rows[n][0])
        pivot, *rest = rows.pop(place)
        if not pivot:
            return Fraction(0)
        result *= -pivot if place % 2 else pivot
        rows = [[a - row[0] * b / pivot for a, b in zip(row[1:], rest, strict=True)] for row in rows]
    return result
