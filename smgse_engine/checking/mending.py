"""Looks for one numeral or sign whose change would make an invalid step sound."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import sympy

from smgse_engine.checking.claims import Claim
from smgse_engine.checking.samples import at, ordered, points
from smgse_engine.checking.statements import MIRRORED
from smgse_engine.checking.symbolic import Expr, is_matrix, meaning
from smgse_engine.expression import Expression, Kind, Node
from smgse_engine.expression.arithmetic import decimal_text, rounded
from smgse_engine.expression.rewriting import substituted, with_values, written_like
from smgse_engine.expression.statements import members, sides

_MOST_NUMERALS = 12
_MOST_ROUNDS = 12
_U = sympy.Symbol("?")


def mendings(source: Expression, target: Expression) -> Iterator[tuple[str, str]]:
    """Targets worth checking, the likeliest first, each with its change in words."""
    signs = [node for node in target.nodes if node.kind is Kind.RELATION and node.label in MIRRORED]
    if signs:
        flipped = target.root
        for _ in signs:
            sign = next(n for n in flipped.walk() if n.label in MIRRORED and n.style != "flipped")
            flipped = substituted(flipped, {sign: replace(sign, label=MIRRORED[sign.label], style="flipped")})
        yield (written_like(target, flipped), "Multiplying or dividing by a negative number turns the sign round")
    known = {abs(value) for value in source.values}
    numerals = sorted(target.numerals, key=lambda node: abs(node.value) in known)[:_MOST_NUMERALS]
    changes = [(node, value) for node in numerals for value in _values(source.root, target, node)]
    for node, value in sorted(changes, key=lambda change: change[1] != -change[0].value):
        written = decimal_text(value) if "." in node.label else None
        change = "its sign" if value == -node.value else f"it to {written or value}"
        yield (
            with_values(target, {node: value}, tidy=True),
            f"The {node.label} may be a slip: changing {change} mends the step",
        )


def _values(source: Node, target: Expression, numeral: Node) -> list[Fraction]:
    parent = target.parent.get(numeral)
    if parent and parent.kind in (Kind.POWER, Kind.ROOT) and parent.children[0] is not numeral:
        return [numeral.value + step for step in (-1, 1, -2, 2)]
    found = []
    for equation in _equations(source, target.root, numeral):
        places = numeral.places
        if (value := _solution(equation, numeral.value)) is None:
            continue
        if value == rounded(value, Fraction(places and places + 3)):
            found.append(value)
        elif places:
            found.append(rounded(value, Fraction(places)))
    return [value for value in dict.fromkeys(found) if value != numeral.value]


def _solution(equation: Expr, near: Fraction) -> Fraction | None:
    """By the secant method, from the value that was written. It is only a guess, which is checked later."""

    def gap(x: Expr) -> Expr:
        return equation.xreplace({_U: x}).evalf(30)

    last = sympy.Float(sympy.Rational(near), 30)
    x, last_gap = last + 0.25, gap(last)
    for _ in range(_MOST_ROUNDS if equation.has(_U) else 0):
        this_gap = gap(x)
        move = sympy.re((this_gap * (x - last) / (this_gap - last_gap)).evalf(30))
        if not move.is_finite or abs(x) > 1e15:
            return None
        last, last_gap, x = x, this_gap, x - move
        if abs(move) < 1e-18:
            return rounded(Fraction(str(x)), Fraction(12))
    return None


def _equations(source: Node, target: Node, numeral: Node) -> Iterator[Expr]:
    """What the numeral must satisfy: its side keeps its value, or the source's solution still fits."""
    old, new = ([side for member in members(root) for side in sides(member)[0]] for root in (source, target))
    for before, after in zip(reversed(old), reversed(new), strict=False):
        if numeral in set(after.walk()):
            a, b = meaning(before), meaning(after, 1, {numeral: _U})
            if is_matrix(a.value) == is_matrix(b.value):
                gap: Expr = sum(a.value) - sum(b.value) if is_matrix(a.value) else a.value - b.value
                gap = gap.diff(a.integrated).doit() if a.integrated else gap
                yield at(gap, next(points(gap.free_symbols - {_U})))
    if (
        len(old) > 1
        and len(new) > 1
        and not any(node.kind in (Kind.TUPLE, Kind.MATRIX, Kind.INTEGRAL) for node in target.walk())
    ):
        claim = Claim(source)
        for unknown in ordered(claim.letters)[:1]:
            others = next(points(claim.letters - {unknown}))
            for solution in claim.turning_points(unknown, others)[0][:2]:
                for comparison in Claim(target, {numeral: _U}).comparisons:
                    yield at(comparison.residual, {unknown: solution, **others})
