"""The textbook model's stages. One operation is tried forward; more are solved backward from the target."""

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from smgse_engine.procedure import constant, numeral
from smgse_engine.search.settings import Settings
from smgse_engine.search.textbook.fit import Fit
from smgse_engine.search.textbook.shown import shown_calculations
from smgse_engine.search.textbook.terms import Term, combine, key, rounding, slopes

STAGES = (
    ("copy", "each numeral, as it stands"),
    ("displayed", "the displayed calculations"),
    ("visible", "one operation on displayed numbers"),
    ("fallback", "one operation with a constant"),
    ("two operations", "a second operation; solved backward, so only hits are listed"),
    ("three operations", "a third operation on the nearest numerals; solved backward, so only hits are listed"),
)
COPY, DISPLAYED, VISIBLE, FALLBACK, TWO, THREE = range(len(STAGES))
_NEAR = {VISIBLE: 30, TWO: 12, THREE: 7}  # how many of the nearest numerals each stage draws on
_MOST_SHOWN = 8  # displayed calculations that serve as operands, nearest first
_MOST_HITS = 80  # in a stage that solves backward
_SYMMETRIC = ("+", "*", "gcd", "lcm")
_LARGEST = 1e150

Tried = tuple[float, str, Term, Term]
Table = dict[float, list[Tried]]


class Hit(NamedTuple):
    term: Term
    stage: int
    tested: int  # within its stage


def approximate(value: Fraction | int) -> float:
    """A float for searching with. A number too large for one can still be copied, but joins no search."""
    try:
        return max(-_LARGEST, min(_LARGEST, float(value)))
    except OverflowError:
        return _LARGEST


class Evidence:
    """What one source offers to the search for any of its target's numbers."""

    def __init__(self, fit: Fit, settings: Settings) -> None:
        self.fit = fit
        self.source = source = fit.source
        self.operations = [op for op in settings.known_operations if op != "round"]
        self.rounds = "round" in settings.known_operations
        self.values = [approximate(node.value) for node in source.expression.numerals]
        self.numerals = [
            Term.of(numeral(place + 1), self.values[place], node)
            for place, node in enumerate(source.expression.numerals)
        ]
        for term, node in zip(self.numerals, source.expression.numerals, strict=True):
            term.negative = node.value < 0
        known = {abs(value) for value in settings.constants} - {0}
        self._constants = sorted(known | {100, 1000} if 10 in known else known)  # place value goes with ten
        self._pairs: dict[tuple[Term, ...], list[Tried]] = {}
        self._tables: dict[tuple[bool, tuple[Term, ...]], Table] = {}

    @cached_property
    def constants(self) -> list[Term]:
        return [Term.of(constant(value), approximate(value)) for value in self._constants]

    @cached_property
    def shown(self) -> list[Term]:
        allowed = {*self.operations, "#", "constant", "negate", "abs", "round", *["sqrt"] * ("root" in self.operations)}
        found = []
        for procedure, place, whole in shown_calculations(self.source):
            try:
                value = slopes(procedure, self.values)[0]
            except (ArithmeticError, ValueError):
                continue
            if abs(value) < _LARGEST and all(part.operation in allowed for part in procedure.walk()):
                found.append(Term.of(procedure, value, place, whole))
        return found

    def pairs(self, terms: list[Term]) -> list[Tried]:
        """Every single operation on the terms."""
        chosen = tuple(terms)
        if chosen not in self._pairs:
            tried = self._pairs[chosen] = []
            for place, a in enumerate(terms):
                if "root" in self.operations and a.size not in (0, 1):
                    tried.append((a.size**0.5, "sqrt", a, a))
                tried += [
                    (size, op, a, a) for op in ("+", "*") if op in self.operations and (size := combine(op, a, a))
                ]
                for b in terms[place + 1 :]:
                    if set(a.members).isdisjoint(b.members):
                        tried += self.both_ways(a, b, self.operations)
        return self._pairs[chosen]

    def table(self, terms: list[Term], constants: bool) -> Table:
        """The first operations that a longer calculation may build on, by size: those that fit their place."""
        chosen = (constants, tuple(terms))
        if chosen not in self._tables:
            tried = [t for t in self.pairs(terms) if t[0] and (t[1] == "sqrt" or (t[2] is not t[3] and self._fits(t)))]
            if constants:
                tried += self.with_constants(terms, [c for c in self.constants if c.size <= 2])
            table = self._tables[chosen] = {}
            for item in tried:
                table.setdefault(key(item[0]), []).append(item)
        return self._tables[chosen]

    def _fits(self, tried: Tried) -> bool:
        _, operation, a, b = tried
        assert a.place and b.place
        return self.fit.misfit(operation, a, b, self.source.meeting(a.place, b.place)) < 1

    def with_constants(self, terms: list[Term], constants: list[Term]) -> list[Tried]:
        tried: list[Tried] = []
        for c in constants:
            allowed = "+-/" if c.size == 1 else "*/" if c.size in (100, 1000) else "+-*/^"
            operations = [op for op in self.operations if op in allowed]
            tried += [t for a in terms for t in self.both_ways(a, c, operations) if t[0] != a.size]
        return tried

    @staticmethod
    def both_ways(a: Term, b: Term, operations: list[str]) -> Iterator[Tried]:
        for operation in operations:
            if (size := combine(operation, a, b)) is not None:
                yield size, operation, a, b
            once = operation in _SYMMETRIC or (operation == "-" and size is not None)
            if not once and (size := combine(operation, b, a)) is not None:
                yield size, operation, b, a


def built(tried: Tried) -> Term:
    size, operation, a, b = tried
    return Term(size, operation, a) if operation == "sqrt" else Term(size, operation, a, b)


class Reach:
    """The search for one target number. `places` is the decimals to which it may have been rounded."""

    def __init__(self, evidence: Evidence, size: float, places: int | None, remoteness: list[float]) -> None:
        self.evidence = evidence
        self.size = size
        self.places = places if evidence.rounds else None
        self.remoteness = remoteness
        self.counts: list[int] = []  # the calculations tested in each stage so far

    def _nearest(self, terms: list[Term], count: int) -> list[Term]:
        if len(terms) <= count:
            return terms
        near = set(sorted(terms, key=lambda term: min(self.remoteness[m] for m in term.members))[:count])
        return [term for term in terms if term in near]

    def _operands(self, stage: int) -> list[Term]:
        return self._nearest(self.evidence.numerals, _NEAR[stage]) + self._nearest(self.evidence.shown, _MOST_SHOWN)

    def forward(self, stage: int) -> Sequence[Term | Tried]:
        """Everything that one of the first four stages tests."""
        evidence = self.evidence
        if stage <= DISPLAYED:
            return evidence.shown if stage == DISPLAYED else evidence.numerals
        if stage == VISIBLE:
            return evidence.pairs(self._operands(VISIBLE))
        constants = [c for c in evidence.constants if c.size != self.size]
        return evidence.with_constants(self._nearest(evidence.numerals, _NEAR[TWO]), constants)

    def widen(self) -> list[Hit]:
        """Runs the next stage."""
        stage = len(self.counts)
        self.counts.append(0)
        if stage >= TWO:
            terms = self._two() if stage == TWO else self._three()
            return [Hit(term, stage, self.counts[stage]) for term in itertools.islice(terms, _MOST_HITS)]
        tried = self.forward(stage)
        self.counts[stage] = len(tried)
        exact = 1e-10 * self.size
        slack = (
            exact
            if self.places is None or (stage in (COPY, FALLBACK) and self.places == 0)
            else 0.5 * 10.0**-self.places + exact
        )
        hits = []
        for tested, item in enumerate(tried, 1):
            error = abs((item.size if isinstance(item, Term) else item[0]) - self.size)
            if error <= slack:
                term = item if isinstance(item, Term) else built(item)
                if error <= exact:
                    hits.append(Hit(term, stage, tested))
                elif self.places is not None and stage != FALLBACK:
                    hits.append(Hit(rounding(term, self.size, self.places), stage, tested))
        return hits

    def _undone(self, size: float, operands: list[Term]) -> Iterator[tuple[float, str, Term, bool]]:
        """Each last operation that could give `size`: what it needs, and whether that comes first."""
        known = self.evidence.operations
        for c in sorted(operands, key=lambda term: self.remoteness[term.members[0]] if term.members else 0):
            y = c.size
            if not y:
                continue
            needs = [(size - y, "+", True), (size + y, "-", True), (y - size, "-", False)]
            if size and (y != 1 or c.members):
                needs += [(size / y, "*", True), (size * y, "/", True), (y / size, "/", False)]
            if size and y in (2, 3, 4, 5) and not c.negative:
                needs.append((size ** (1 / y), "^", True))
            self.counts[-1] += len(needs)
            yield from (
                (need, operation, c, first) for need, operation, first in needs if need > 0 and operation in known
            )

    def _two(self) -> Iterator[Term]:
        operands = self._operands(TWO)
        small = [c for c in self.evidence.constants if c.size <= 2 or (c.size == 100 and self.evidence.fit.per_cent)]
        table = self.evidence.table(operands, constants=True)
        yield from self._completed(self.size, operands + [c for c in small if c.size != self.size], table)
        if "root" in self.evidence.operations:
            for tried in table.get(key(self.size**2), ()):
                yield Term(self.size, "sqrt", built(tried))
        if "gcd" in self.evidence.operations:
            yield from self._common("gcd", operands, table)
        if "lcm" in self.evidence.operations:
            yield from self._common("lcm", operands, table)

    def _common(self, operation: str, operands: list[Term], table: Table) -> Iterator[Term]:
        """A gcd or lcm of three numerals."""
        for tried in (t for group in table.values() for t in group if t[1] == operation):
            inner = built(tried)
            for c in operands:
                if c.members[0] > max(inner.members) and not c.members[1:]:
                    self.counts[-1] += 1
                    if combine(operation, inner, c) == self.size != inner.size:
                        yield Term(self.size, operation, inner, c)

    def _completed(self, size: float, operands: list[Term], table: Table) -> Iterator[Term]:
        for need, operation, c, first in self._undone(size, operands):
            for tried in table.get(key(need), ()):
                if _may_join(tried, operation, c):
                    yield (Term(size, operation, built(tried), c) if first else Term(size, operation, c, built(tried)))

    def _three(self) -> Iterator[Term]:
        operands = self._nearest(self.evidence.numerals, _NEAR[THREE])
        table = self.evidence.table(operands, constants=False)
        for need, operation, c, first in self._undone(self.size, operands):
            for inner in self._completed(need, operands, table):
                if c.members[0] not in inner.members:
                    yield (Term(self.size, operation, inner, c) if first else Term(self.size, operation, c, inner))
        products = [built(tried) for group in table.values() for tried in group if tried[1] in ("*", "^")]
        for need, operation, c, first in self._undone(self.size, products):
            for tried in table.get(key(need), ()):
                other = built(tried)
                if operation in "+-" and tried[1] in ("*", "^") and first and set(other.members).isdisjoint(c.members):
                    yield Term(self.size, operation, other, c)


def _may_join(tried: Tried, operation: str, c: Term) -> bool:
    """A numeral is used once, except to divide by a gcd that it is in, or an lcm by it."""
    _, inner, a, b = tried
    if c.members and (c.members[0] in a.members + b.members or c.members[-1] in a.members + b.members):
        return inner in ("gcd", "lcm") and operation == "/" and (c is a or c is b)
    return bool(c.members) or not (operation in "+-" and inner in "+-") or bool(a.members and b.members)
