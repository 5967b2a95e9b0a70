"""A statement as a claim about its letters: where it is true, and where that can change."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import sympy

from smgse_engine.checking.samples import Point, at, equal, value_at
from smgse_engine.checking.symbolic import Expr, Meaning, Unchecked, branches, is_matrix, meaning
from smgse_engine.expression import Kind, Node
from smgse_engine.expression.statements import members, sides, without_context

_HIGHEST_DEGREE = 30


class Comparison(NamedTuple):
    left: Meaning
    sign: str
    right: Meaning

    @property
    def residual(self) -> Expr:
        return self.left.value - self.right.value

    def holds(self, point: Point, real: bool) -> bool:
        a, b = value_at(self.left, point, real), value_at(self.right, point, real)
        if a is None or b is None:
            return False
        if equal(a, b):
            return self.sign in "=≈≤≥"
        if self.sign in "=≈≠":
            return self.sign == "≠"
        difference = (a - b).evalf(30)
        return bool(difference.is_real and (difference < 0) == (self.sign in "<≤"))


class Claim:
    """True where all of the comparisons of any one of its `cases` hold."""

    def __init__(self, statement: Node, values: Mapping[Node, Expr] | None = None) -> None:
        self.cases: list[list[Comparison]] = []
        for case in _cases(without_context(statement)):
            for branch in branches(*(side for left, _, right in case for side in (left, right))):
                self.cases.append(
                    [Comparison(meaning(a, branch, values), sign, meaning(b, branch, values)) for a, sign, b in case]
                )
        self.comparisons = [comparison for case in self.cases for comparison in case]
        self.meanings = [side for left, _, right in self.comparisons for side in (left, right)]
        if any(is_matrix(side.value) or side.integrated for side in self.meanings):
            raise Unchecked("An equation of vectors, matrices or integrals is checked only side by side.")
        self.letters: set[Expr] = set().union(*(side.letters for side in self.meanings))
        self.opaque: set[Expr] = set().union(*(side.opaque for side in self.meanings))
        self.is_equation = all(comparison.sign in "=≈" for comparison in self.comparisons)

    @property
    def domain(self) -> Meaning:
        nonzero = [part for side in self.meanings for part in side.nonzero]
        return Meaning(sympy.S.Zero, nonzero, [], set().union(*(side.units for side in self.meanings)))

    def holds(self, point: Point, real: bool = True) -> bool:
        return any(all(comparison.holds(point, real) for comparison in case) for case in self.cases)

    def turning_points(self, unknown: Expr, others: Point) -> tuple[list[Expr], bool]:
        """The values of `unknown` at which the claim can turn true or false, and whether that is all of them."""
        parts = [comparison.residual for comparison in self.comparisons]
        if not self.is_equation:
            parts += [part for side in self.meanings for part in side.nonzero + side.nonnegative]
        found = [_zeros(at(part, others), unknown) for part in parts]
        return [zero for zeros in found for zero in zeros or ()], None not in found


def _cases(node: Node) -> Iterator[list[tuple[Node, str, Node]]]:
    listed = members(node)
    unknowns = {sides(member)[0][0].shape() for member in listed if member.kind is Kind.RELATION}
    letters = {part.label for part in node.walk() if part.kind is Kind.SYMBOL}
    words = {part.label for part in node.walk() if part.kind is Kind.LIST}
    if {"or", "and"} <= words:
        raise Unchecked('A list with both "and" and "or" is not checked.')
    comparisons: list[list[tuple[Node, str, Node]]] = []
    for member in listed:
        parts, signs = sides(member)
        if not signs:  # the 3 of x = 2, 3
            if not comparisons:
                raise Unchecked("A list of values without an equation is not checked.")
            parts, signs = [comparisons[-1][0][0], member], [comparisons[-1][0][1]]
        comparisons.append(list(zip(parts, signs, parts[1:], strict=False)))
    equations = all(sign in "=≈" for chain in comparisons for _, sign, _ in chain)
    # Books write "x = 2 and x = 3" for two solutions, and mean a system only if there are two unknowns.
    if "or" in words or (equations and len(letters - {"π", "e", "i"}) == 1 and ("," in words or len(unknowns) == 1)):
        yield from comparisons
    else:
        yield [comparison for chain in comparisons for comparison in chain]


def _zeros(value: Expr, unknown: Expr) -> list[Expr] | None:
    """Complex ones too, for a polynomial. None if they cannot all be listed."""
    if value.has(sympy.nan, sympy.zoo):
        return []
    above = sympy.numer(sympy.together(value))
    if not above.is_polynomial(unknown):
        solutions = sympy.solveset(value, unknown, sympy.Reals)
        if solutions is sympy.EmptySet or isinstance(solutions, sympy.FiniteSet):
            return list(solutions)
        return None
    polynomial = sympy.Poly(above, unknown)
    if polynomial.degree() < 1:
        return []
    if polynomial.degree() > _HIGHEST_DEGREE:
        return None
    if polynomial.degree() == 1:
        slope, offset = polynomial.all_coeffs()
        return [-offset / slope]
    exact = sympy.roots(polynomial) if polynomial.degree() == 2 else polynomial.ground_roots()
    if sum(exact.values()) == polynomial.degree():
        return list(exact)
    rest = [x for x in polynomial.sqf_part().nroots(n=45, maxsteps=200) if not any(equal(x, y) for y in exact)]
    return [*exact, *rest]
