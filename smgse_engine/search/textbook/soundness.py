"""How a sound step responds when its numbers are changed.

The step's soundness is written as one number, the gap between what the source and the target say, which
is zero. Nudging each numeral in turn shows how fast it opens the gap. A choice of procedures holds for a
source numeral when the target numerals that it moves close the gap again.
"""

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

from smgse_engine.expression import Expression, Kind, Node
from smgse_engine.expression.statements import members, sides
from smgse_engine.search.textbook.sampling import (
    FAILURES,
    Point,
    Sampler,
    Unsampled,
    arbitrary,
    derivative,
    letters,
    sampler,
)

#: Gives the gap, and the size of the things compared.
Gap = Callable[[Point], tuple[complex, float]]

_NUDGE = 1e-4
_SOUND = 1e-6
_STARTS = (1.37, -2.21, 17.3, 0.43 + 1.1j)


class Response(NamedTuple):
    """The rate at which the gap opens with each source numeral and with each target numeral."""

    source: list[complex]
    target: list[complex]
    differentiates: bool  # the step is sound only as one that takes a derivative, or undoes one


def response(source: Expression, target: Expression) -> Response | None:
    """None where the step is not sound as it stands, or is not of a kind that can be sampled."""
    with suppress(*FAILURES):
        gap, base, differentiates = _gap(source, target)
        before, after = ([_rate(gap, base, node) for node in side.numerals] for side in (source, target))
        return Response(before, after, differentiates)
    return None


def soundness_test(source: Expression, target: Expression) -> Callable[[Sequence[Fraction]], bool] | None:
    """A quick test of whether the step is still sound with other values for both sides' numerals."""

    def test(values: Sequence[Fraction]) -> bool:
        with suppress(*FAILURES):
            return _closed(gap, base | dict(zip(source.numerals + target.numerals, map(float, values), strict=True)))
        return False

    with suppress(*FAILURES):
        gap, base, _ = _gap(source, target)
        return test
    return None


def _gap(source: Expression, target: Expression) -> tuple[Gap, Point, bool]:
    base: Point = {node: float(node.value) for node in source.numerals + target.numerals}
    base["±"] = 1
    for differentiates, readings in enumerate(
        (_readings(source.root, target.root, base), _derivatives(source.root, target.root))
    ):
        for gap in readings:
            if _closed(gap, base):
                return gap, base, bool(differentiates)
    raise Unsampled


def _closed(gap: Gap, point: Point) -> bool:
    try:
        difference, size = gap(point)
    except FAILURES:
        return False
    return abs(difference) <= _SOUND * size or abs(difference) < 1e-12


def _rate(gap: Gap, point: Point, node: Node) -> complex:
    value = point[node]
    nudge = _NUDGE * (abs(value) or 1)
    point[node] = value + nudge
    above = gap(point)[0]
    point[node] = value - nudge
    below = gap(point)[0]
    point[node] = value
    return (above - below) / (2 * nudge)


def _scalar(value: Any) -> complex:
    if getattr(value, "ndim", 0):
        return complex(sum(arbitrary(str(place)) ** 3 * entry for place, entry in enumerate(value.flat)))
    return complex(value)


def _equal(before: list[Sampler], after: list[Sampler]) -> Gap:
    weighted = [(1 + 0.37 * place**0.5, a, b) for place, (a, b) in enumerate(zip(before, after, strict=True))]

    def gap(point: Point) -> tuple[complex, float]:
        total, size = 0j, 0.0
        for weight, a, b in weighted:
            x, y = _scalar(a(point)), _scalar(b(point))
            total += weight * (x - y)
            size += abs(x) + abs(y)
        return total, size

    return gap


def _other_branch(side: Sampler) -> Sampler:
    return lambda point: side({**point, "±": -1})


def _readings(source: Node, target: Node, base: Point) -> Iterator[Gap]:
    """The ways in which the target may follow from the source, the most demanding first."""
    old, new = ([sides(member)[0] for member in members(root)] for root in (source, target))
    before, after = ([sampler(side) for chain in chains for side in chain] for chains in (old, new))
    names = letters(new[0][-1]) + letters(old[0][-1]) + letters(target)
    letter = names[0] if names else "x"
    nodes = [*source.walk(), *target.walk()]
    for integral in (node for node in nodes if node.kind is Kind.INTEGRAL and len(node.children) == 2):
        # Antiderivatives may differ by a constant.
        letter = integral.children[1].label
        yield _equal([derivative(before[-1], letter)], [derivative(after[-1], letter)])
        break
    branches = [before, [*map(_other_branch, before)]] if any(n.kind is Kind.PLUS_MINUS for n in nodes) else [before]
    if len(before) == len(after):
        for branch in branches:
            yield _equal(branch, after)
        yield _equal(before[::-1], after)
    if all(len(chain) == 2 for chain in old + new) and letters(target):
        if len(old) == len(new) == 1:
            yield _proportional(_difference(*before), _difference(*after), list(dict.fromkeys(names + letters(source))))
        equations = [_difference(*branch[at : at + 2]) for branch in branches for at in range(0, len(before), 2)]
        solved = [_difference(*after[at : at + 2]) for at in range(0, len(after), 2)]
        if found := _same_solutions(equations, solved, letters(target)[0], base):
            yield found
    yield _equal(before[-1:], after[-1:])  # a left side may be only a name


def _derivatives(source: Node, target: Node) -> Iterator[Gap]:
    """Steps between equations that differentiate without an operator in front: f(x) = x² → f′(x) = 2x."""
    if source.kind is not Kind.RELATION or target.kind is not Kind.RELATION:
        return
    old, new = sides(source)[0], sides(target)[0]
    before, after = ([sampler(chain[0]), sampler(chain[-1])] for chain in (old, new))
    names = letters(source)
    letter = next(iter(letters(old[-1]) + letters(new[-1])), "x")
    yield _equal([derivative(before[-1], letter)], after[-1:])
    yield _equal(before[-1:], [derivative(after[-1], letter)])
    # Implicitly, each letter changes at its own rate: dy/dx where that is written, or else dy.
    written = [node for node in target.walk() if node.kind is Kind.DERIVATIVE and node.children[0].label in names]
    rates = {node.children[0].label: sampler(node) for node in written}
    rates |= {node.children[1].label: lambda point: 1 for node in written}
    if not written:
        rates = {
            name: sampler(Node(Kind.MULTIPLY, tuple(Node(Kind.SYMBOL, label=s) for s in ("d", name)))) for name in names
        }

    def total(side: Sampler) -> Sampler:
        return lambda point: sum(derivative(side, name)(point) * rate(point) for name, rate in rates.items())

    yield _equal([*map(total, before)], after) if written else _equal([total(before[-1])], after[-1:])


def _difference(left: Sampler, right: Sampler) -> Gap:
    return _equal([left], [right])


def _proportional(before: Gap, after: Gap, names: list[str]) -> Gap:
    """One equation is a constant multiple of the other."""
    elsewhere: Point = {name: arbitrary(name * 2) + 0.6 for name in names}

    def gap(point: Point) -> tuple[complex, float]:
        other = {**point, **elsewhere}
        a, b = before(point)[0] * after(other)[0], before(other)[0] * after(point)[0]
        return a - b, abs(a) + abs(b)

    return gap


def _solution(equation: Gap, point: Point, letter: str, x: complex) -> Point:
    """Newton's method."""
    point = dict(point)
    for _ in range(30):
        nudge = 1e-6 * (1 + abs(x))
        point[letter] = x + nudge
        above = equation(point)[0]
        point[letter] = x
        here = equation(point)[0]
        x -= (move := here * nudge / (above - here))
        if abs(move) <= 1e-11 * abs(x):
            break
    point[letter] = x
    return point


def _same_solutions(equations: list[Gap], solved: list[Gap], letter: str, base: Point) -> Gap | None:
    """A solution of each equation in the target solves one in the source."""
    matched = []
    for new in solved:
        for start, old in itertools.product(_STARTS, equations):
            try:
                point = _solution(new, base, letter, start)
            except FAILURES:
                continue
            if _closed(new, point) and _closed(old, point):
                matched.append((old, new, point[letter]))
                break
        else:
            return None

    def gap(point: Point) -> tuple[complex, float]:
        gaps = [old(_solution(new, point, letter, x)) for old, new, x in matched]
        return sum((1 + 0.37 * place) * g for place, (g, _) in enumerate(gaps)), sum(size for _, size in gaps)

    return gap
