"""The calculations that a source displays: numeric regions, and parts of its sums and products.

Vectors, matrices and evaluated bounds display calculations too, since their notation says what to work out.
"""

import functools
import itertools
import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from smgse_engine.expression import Kind, Node
from smgse_engine.mapping import Structure, family
from smgse_engine.procedure import Procedure, call, constant, negated, numeral
from smgse_engine.procedure.notation import operation_of
from smgse_engine.search.textbook.fractions import fraction_parts
from smgse_engine.search.textbook.roles import letters_of

Grid = list[list[Procedure]]
_LONGEST_SPLIT = 6  # a longer list offers only itself and its neighbouring pairs
_LARGEST_DETERMINANT = 3


class Shown(NamedTuple):
    procedure: Procedure
    place: Node
    whole: bool  # all of its region, not a part of a list


def shown_calculations(source: Structure) -> list[Shown]:
    reader = _Reader(source)
    reader.visit(source.root)
    found: dict[Procedure, Shown] = {}
    values = source.expression.values
    parts = [
        Shown(part, shown.place, False) for shown in reader.found for part in fraction_parts(shown.procedure, values)
    ]
    for shown in reader.found + parts:
        if shown.procedure.numerals and not shown.procedure.is_copy:
            found.setdefault(shown.procedure, shown)
    return list(found.values())


def _joined(operation: str, parts: list[Procedure]) -> Procedure:
    def join(a: Procedure, b: Procedure) -> Procedure:
        if operation == "+" and (b.operation == "negate" or b.number < 0):
            return call("-", a, negated(b))
        return call(operation, a, b)

    return functools.reduce(join, parts)


def _runs(parts: list[Procedure]) -> Iterator[list[Procedure]]:
    sizes = range(2, len(parts) + 1) if len(parts) <= _LONGEST_SPLIT else (2, len(parts))
    for size in sizes:
        for start in range(len(parts) - size + 1):
            yield parts[start : start + size]


class _Reader:
    def __init__(self, source: Structure) -> None:
        self.source = source
        self.places = {node: place for place, node in enumerate(source.expression.numerals, 1)}
        self.bound: Procedure | None = None  # what the letter stands for, inside evaluated bounds
        self.values: dict[Node, Procedure | Grid | None] = {}
        self.found: list[Shown] = []

    def visit(self, node: Node) -> Procedure | Grid | None:
        """The node's value in terms of the numerals, if it has one, noting each calculation on the way."""
        parts = [self.visit(child) for child in self.source.children[node]]
        value = self.values[node] = self._value(node, parts)
        if isinstance(value, Procedure):
            self._note(value, node)
        elif value is not None and node.kind not in (Kind.TUPLE, Kind.MATRIX, Kind.ROW):
            for entry in itertools.chain(*value):
                self._note(entry, node)
        if family(node) is Kind.ADD:
            self._like_terms(node)
            self._common_factor(node)
        elif node.kind is Kind.MULTIPLY:
            for run in _runs(self._factors(node)):
                self._note(_joined("*", run), node, whole=False)
        return value

    def _note(self, procedure: Procedure, node: Node, whole: bool = True) -> None:
        self.found.append(Shown(procedure, node, whole))

    def _value(self, node: Node, parts: list[Procedure | Grid | None]) -> Procedure | Grid | None:
        if node.kind is Kind.NUMBER:
            return numeral(self.places[node])
        if node.kind is Kind.SYMBOL:
            return self.bound if node.label not in ("π", "e") else None
        if node.kind is Kind.BOUNDS:
            return self._between(node)
        scalars = [part for part in parts if isinstance(part, Procedure)]
        grids = [part for part in parts if isinstance(part, list)]
        if not parts or len(scalars) + len(grids) < len(parts):
            return None
        if grids:
            return self._of_grids(node, scalars, grids)
        if node.kind in (Kind.TUPLE, Kind.ROW):
            return [scalars]
        if family(node) is Kind.ADD:
            signs = self._signs(node)
            return (
                None
                if 0 in signs
                else _joined("+", [p if s > 0 else negated(p) for s, p in zip(signs, scalars, strict=True)])
            )
        if node.kind is Kind.MULTIPLY:
            return _joined("*", scalars)
        if node.kind is Kind.PERCENT:
            return call("/", scalars[0], constant(100))
        if node.kind is Kind.POSITIVE:
            return scalars[0]
        return call(operation, *scalars) if (operation := operation_of(node)) else None

    def _signs(self, node: Node) -> list[int]:
        """The sign before each term of a flat sum; 0 for ±."""
        signs = []
        for term in self.source.children[node]:
            parent = self.source.expression.parent[term]
            signs.append(1 if parent.children[0] is term else {Kind.ADD: 1, Kind.SUBTRACT: -1}.get(parent.kind, 0))
        return signs

    def _factors(self, term: Node) -> list[Procedure]:
        """The numeric factors of a term, with those inside a bracket or a power such as (3x)²."""
        value, children = self.values[term], self.source.children[term]
        if term.kind is Kind.MULTIPLY:
            return [factor for child in children for factor in self._factors(child)]
        if isinstance(value, Procedure):
            return [] if letters_of(self.source, term) and self.bound is None and term.kind is Kind.ROOT else [value]
        if term.kind is Kind.DIVIDE and (below := self._factors(children[1])):
            return [call("/", _joined("*", self._factors(children[0]) or [constant(1)]), _joined("*", below))]
        if term.kind is Kind.NEGATE and (inner := self._factors(children[0])):
            return [negated(inner[0]), *inner[1:]]
        if term.kind is Kind.POWER and isinstance(exponent := self.values[children[1]], Procedure):
            return [call("^", factor, exponent) for factor in self._factors(children[0])]
        return []

    def _like_terms(self, node: Node) -> None:
        like: dict[Hashable, list[Procedure]] = {}
        for sign, term in zip(self._signs(node), self.source.children[node], strict=True):
            if sign:
                # A term without a coefficient has an unwritten 1.
                factors = self._factors(term) or [constant(-1 if self._is_negated(term) else 1)]
                coefficient = _joined("*", factors)
                letters = frozenset(letters_of(self.source, term))
                like.setdefault(letters, []).append(coefficient if sign > 0 else negated(coefficient))
        for coefficients in like.values():
            for run in _runs(coefficients):
                self._note(_joined("+", run), node, whole=len(run) == len(coefficients))

    def _common_factor(self, node: Node) -> None:
        """Of three or more coefficients, and what it leaves of each: more operations than a search reaches."""
        factors = [self._factors(term) for term in self.source.children[node]]
        coefficients = [found[0] for found in factors if len(found) == 1 and found[0].is_copy]
        if 2 < len(coefficients) == len(factors) <= _LONGEST_SPLIT and node not in self.source.numeric:
            values = [coefficient.run(self.source.expression.values) for coefficient in coefficients]
            if all(value.denominator == 1 for value in values) and math.gcd(*map(int, values)) > 1:
                common = _joined("gcd", coefficients)
                for procedure in (common, *(call("/", coefficient, common) for coefficient in coefficients)):
                    self._note(procedure, node, whole=False)

    def _is_negated(self, term: Node) -> bool:
        return term.kind is Kind.NEGATE or (term.kind is Kind.MULTIPLY and self._is_negated(term.children[0]))

    def _between(self, node: Node) -> Procedure | None:
        body, *bounds = node.children
        results = []
        for bound in bounds:
            point = self.values[bound.children[1] if bound.kind is Kind.RELATION else bound]
            if self.bound is not None or not isinstance(point, Procedure):
                return None
            self.bound = point
            results.append(self.visit(body))
            self.bound = None
        known = [result for result in results if isinstance(result, Procedure)]
        return _joined("-", known[::-1]) if len(known) == len(bounds) else None

    def _of_grids(self, node: Node, scalars: list[Procedure], grids: list[Grid]) -> Procedure | Grid | None:
        first = grids[0]
        alike = all((len(grid), len(grid[0])) == (len(first), len(first[0])) for grid in grids)
        if node.kind is Kind.MATRIX and alike:
            return [grid[0] for grid in grids]
        if node.kind is Kind.NEGATE:
            return [[negated(entry) for entry in row] for row in first]
        if family(node) is Kind.ADD and alike and not scalars and 0 not in (signs := self._signs(node)):
            signed = [
                [[e if sign > 0 else negated(e) for e in row] for row in grid]
                for sign, grid in zip(signs, grids, strict=True)
            ]
            return [
                [_joined("+", list(entries)) for entries in zip(*rows, strict=True)]
                for rows in zip(*signed, strict=True)
            ]
        if node.kind is Kind.ABSOLUTE and len(first) == 1:
            total = self._sum_of([call("^", entry, constant(2)) for entry in first[0]], node)
            self._note(total, node, whole=False)
            return call("sqrt", total)
        if node.label == "det" and len(first) == len(first[0]) <= _LARGEST_DETERMINANT:
            return self._determinant(first, node)
        if node.kind is not Kind.MULTIPLY:
            return None
        if len(grids) == 1:
            return [[_joined("*", [*scalars, entry]) for entry in row] for row in first]
        return self._product(node, first, grids[1]) if len(grids) == 2 and not scalars else None

    def _sum_of(self, terms: list[Procedure], node: Node) -> Procedure:
        for term in terms:
            self._note(term, node, whole=False)
        return _joined("+", terms)

    def _product(self, node: Node, left: Grid, right: Grid) -> Procedure | Grid | None:
        def dot(a: list[Procedure], b: list[Procedure]) -> Procedure:
            return self._sum_of([call("*", x, y) for x, y in zip(a, b, strict=True)], node)

        if len(left[0]) == len(right):
            return [[dot(row, list(column)) for column in zip(*right, strict=True)] for row in left]
        a, b = list(itertools.chain(*left)), list(itertools.chain(*right))
        if node.style == "×" and len(a) == len(b) == 3:
            return [[self._determinant([[a[i], a[j]], [b[i], b[j]]], node) for i, j in ((1, 2), (2, 0), (0, 1))]]
        return dot(a, b) if len(a) == len(b) else None

    def _determinant(self, grid: Grid, node: Node) -> Procedure:
        if len(grid) == 1:
            return grid[0][0]
        terms = []
        for column, entry in enumerate(grid[0]):
            minor = self._determinant([row[:column] + row[column + 1 :] for row in grid[1:]], node)
            self._note(minor, node, whole=False)
            terms.append(negated(call("*", entry, minor)) if column % 2 else call("*", entry, minor))
        return self._sum_of(terms, node)
