"""Exact sample points, and what a meaning comes to at one."""

import random
from collections.abc import Iterable, Iterator

import sympy

from smgse_engine import limits
from smgse_engine.checking.symbolic import Expr, Meaning, is_matrix, shown

Point = dict[Expr, Expr]

_DIGITS = 40
_CLOSE = sympy.Float("1e-25")
# Small whole numbers come first, because they make the clearest counterexamples.
_FIRST = (2, 3, 5, 7, 4, 11, 6, 13)
_RANGES = ((1, 9), (0, 1), (-9, -1), (-1, 0), (20, 900), (-900, -20))


def ordered(letters: Iterable[Expr]) -> list[Expr]:
    return sorted(letters, key=str)


def points(letters: Iterable[Expr]) -> Iterator[Point]:
    """The same points every time: positive ones, then negative, small, large, and of mixed signs."""
    names, chance = ordered(letters), random.Random(0)

    def drawn(low: int, high: int) -> Expr:
        return sympy.Rational(chance.randrange(low * 97 + 1, high * 97), 97)

    yield {name: sympy.Integer(_FIRST[place % len(_FIRST)]) for place, name in enumerate(names)}
    if names:
        yield {name: sympy.Integer(-_FIRST[place % len(_FIRST)]) for place, name in enumerate(names)}
        for span in _RANGES:
            yield {name: drawn(*span) for name in names}
        yield {name: sympy.Rational(1, 17 + 2 * place) for place, name in enumerate(names)}  # for narrow domains
        for _ in range(3 * (len(names) > 1)):
            yield {name: drawn(*chance.choice(_RANGES[:4])) for name in names}


def at(value: Expr, point: Point) -> Expr:
    """The value at a point, refusing a power that would be too large to write down."""
    for power in value.atoms(sympy.Pow) if point else ():
        if power.exp.free_symbols and abs(at(power.exp, point).evalf(5)) > limits.MAX_DIGITS:
            return sympy.nan
    return value.xreplace(point)


def is_zero(value: Expr, scale: Expr = 1) -> bool:
    """Exact for fractions. Otherwise to 25 digits, relative to `scale`."""
    if value.is_Rational:
        return bool(value == 0)
    size = abs(value.evalf(_DIGITS))
    return bool(size.is_finite and size <= _CLOSE * scale)


def equal(a: Expr, b: Expr) -> bool:
    if is_matrix(a) or is_matrix(b):
        alike = is_matrix(a) and is_matrix(b) and (a.shape == b.shape or (1 in a.shape and a.shape == b.shape[::-1]))
        return alike and all(equal(x, y) for x, y in zip(a, b, strict=True))
    if a == b or (a.is_Rational and b.is_Rational):
        return bool(a == b)
    x, y = a.evalf(_DIGITS), b.evalf(_DIGITS)
    scale = abs(x) + abs(y)
    # Where terms cancel to nothing, rounding error is all that is left to compare.
    cancels = any(side.has(sympy.Add, sympy.Float, sympy.Integral) for side in (a, b))
    return is_zero(x - y, scale) or (cancels and is_zero(scale, _CLOSE**0.4))


def value_at(said: Meaning, point: Point, real: bool) -> Expr | None:
    """None where it is undefined. With `real`, an even root of a negative number is undefined too."""
    if any(is_zero(at(part, point)) for part in said.nonzero):
        return None
    if real and any(_is_negative(at(part, point)) for part in said.nonnegative):
        return None
    value = at(said.value, point)
    if value.has(sympy.nan, sympy.zoo):
        return None
    if real and not is_matrix(value) and not value.is_Rational and not is_zero(sympy.im(value.evalf(_DIGITS))):
        return None
    return value


def _is_negative(value: Expr) -> bool:
    return bool(sympy.re(value.evalf(_DIGITS)) < -_CLOSE)


def described(point: Point) -> str:
    return ", ".join(f"{name} = {shown(value)}" for name, value in point.items())
