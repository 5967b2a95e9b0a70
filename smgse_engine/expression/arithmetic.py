"""Exact arithmetic on fractions, refusing at once any result that would be too large."""

import math
from fractions import Fraction

from smgse_engine import limits
from smgse_engine.expression.errors import NoValue, TooLarge, Undefined

_MAX_BITS = int(limits.MAX_DIGITS * math.log2(10)) + 1
TOO_LARGE = f"The value has more than {limits.MAX_DIGITS} digits, which is the limit."


class Irrational(NoValue):
    """The result is a real number, but no fraction."""


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def bounded(value: Fraction) -> Fraction:
    if _bits(value) > _MAX_BITS:
        raise TooLarge(TOO_LARGE)
    return value


def divide(a: Fraction, b: Fraction) -> Fraction:
    if not b:
        raise Undefined("It divides by zero.")
    return a / b


def power(base: Fraction, exponent: Fraction) -> Fraction:
    if not base and exponent <= 0:
        raise Undefined("Zero has no power of zero or less.")
    if exponent.denominator != 1:
        base = root(base, Fraction(exponent.denominator))
    if (_bits(base) - 1) * abs(exponent.numerator) > _MAX_BITS:
        raise TooLarge(TOO_LARGE)
    return bounded(base**exponent.numerator)


def root(radicand: Fraction, index: Fraction = Fraction(2)) -> Fraction:
    """The real root: an odd root of a negative number is negative."""
    if index.denominator != 1 or index < 1:
        raise Undefined("The index of a root must be a positive whole number.")
    if radicand < 0 and index % 2 == 0:
        raise Undefined("A negative number has no real even root.")
    above, below = (_whole_root(abs(n), index.numerator) for n in radicand.as_integer_ratio())
    return Fraction(above if radicand > 0 else -above, below)


def _whole_root(number: int, index: int) -> int:
    if number < 2:
        return number
    if index < number.bit_length():
        guess = 1 << -(-number.bit_length() // index)
        while (better := ((index - 1) * guess + number // guess ** (index - 1)) // index) < guess:
            guess = better
        if guess**index == number:
            return guess
    raise Irrational("The root is not a fraction.")


def _whole(values: tuple[Fraction, ...], name: str) -> list[int]:
    if any(value.denominator != 1 for value in values):
        raise Undefined(f"{name} needs whole numbers.")
    return [value.numerator for value in values]


def gcd(*values: Fraction) -> Fraction:
    return Fraction(math.gcd(*_whole(values, "gcd")))


def lcm(*values: Fraction) -> Fraction:
    return bounded(Fraction(math.lcm(*_whole(values, "lcm"))))


def rounded(value: Fraction, places: Fraction = Fraction(0)) -> Fraction:
    """Rounded as at school: a half goes away from zero."""
    scale = power(Fraction(10), Fraction(_whole((places,), "The places of round")[0]))
    size = math.floor(abs(value) * scale + Fraction(1, 2)) / scale
    return size if value >= 0 else -size


def factorial(value: Fraction) -> Fraction:
    (number,) = _whole((value,), "A factorial")
    if number < 0:
        raise Undefined("A negative number has no factorial.")
    if number > limits.MAX_DIGITS:
        raise TooLarge(TOO_LARGE)
    return bounded(Fraction(math.factorial(number)))


def decimal_text(value: Fraction) -> str | None:
    """The value as a whole number or a decimal; None where its decimals never end."""
    places = value.denominator.bit_length() - 1
    scaled, rest = divmod(abs(value.numerator) * 10**places, value.denominator)
    if rest:
        return None
    whole, decimals = divmod(scaled, 10**places)
    return "-" * (value < 0) + f"{whole}.{decimals:0{places}}".rstrip("0").rstrip(".")


def number_text(value: Fraction | float) -> str:
    """`7/2` for an exact value, and twelve significant digits for an irrational one."""
    return str(value) if isinstance(value, Fraction) else f"{value + 0.0:.12g}"
