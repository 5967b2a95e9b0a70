"""The candidates for one changed number: one operation on two inputs (paper, section 3.3)."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cached_property, lru_cache

from smgse_engine.expression import Kind, Node, NoValue
from smgse_engine.mapping import Structure
from smgse_engine.procedure import Procedure, call, constant, displayed, numeral
from smgse_engine.procedure.model import COMMUTATIVE, NUMERAL, OPERATIONS
from smgse_engine.procedure.notation import operation_of
from smgse_engine.search.results import Anchor
from smgse_engine.search.settings import Settings

#: An operation and its two inputs. Inputs are counted from 0: the source's numerals, then the constants.
Candidate = tuple[str, int, int]
#: Stands for a displayed calculation of several operations, the one candidate of that kind.
WHOLE: Candidate = ("", 0, 0)

# Every candidate has two of the same few leaves.
_numeral, _constant = lru_cache(256)(numeral), lru_cache(256)(constant)


class Space:
    """The same for all six orderings, which differ only in how they go through it."""

    def __init__(self, source: Structure, region: Node, target: Fraction, settings: Settings) -> None:
        self.source = source
        self.target = target
        self.numerals = source.expression.numerals
        self.operations = settings.known_operations
        # Whole values are kept as ints, on which arithmetic is many times quicker.
        self.goal = _simplest(target)
        self.inputs = [_simplest(node.value) for node in self.numerals]
        self.inputs += [value for value in settings.constants if value != self.goal]
        self._fractions = {value for value in self.inputs if type(value) is not int}
        self._exponents = _whole_logarithms(self.goal, self.inputs)
        self.calculation = self._executable(region)
        self.anchor = Anchor(
            region, "numeric" if region.kind is Kind.NUMBER else "executable" if self.calculation else "non-executable"
        )
        self.displayed = self._candidate(self.calculation) if self.calculation else None

    def _executable(self, region: Node) -> Procedure | None:
        if region.kind is Kind.NUMBER or region not in self.source.numeric:
            return None
        calculation = displayed(region, self.source.expression)
        known = {*self.operations, NUMERAL}
        return calculation if calculation and all(part.operation in known for part in calculation.walk()) else None

    def _candidate(self, calculation: Procedure) -> Candidate:
        if [operand.operation for operand in calculation.operands] != [NUMERAL, NUMERAL]:
            return WHOLE
        a, b = (int(operand.number) - 1 for operand in calculation.operands)
        return calculation.operation, a, b

    @cached_property
    def visible(self) -> list[tuple[str, Node]]:
        """Each occurrence of a known operation in the source, in reading order."""
        found = [(operation_of(node) or "", node) for node in self.source.nodes if node.children]
        return sorted(
            (pair for pair in found if pair[0] in self.operations), key=lambda pair: pair[1].children[0].span[1]
        )

    def candidates(self) -> Iterator[Candidate]:
        """Every candidate once. A commutative one has its inputs in ascending order."""
        count = len(self.numerals)
        if self.displayed == WHOLE:
            yield WHOLE
        for operation in self.operations:
            for a in range(count):
                for b in range(a, len(self.inputs)):
                    yield operation, a, b
                    if a != b and operation not in COMMUTATIVE:
                        yield operation, b, a

    def procedure(self, candidate: Candidate) -> Procedure:
        if candidate == WHOLE and self.calculation:
            return self.calculation
        operation, a, b = candidate
        return call(operation, self._input(a), self._input(b))

    def _input(self, place: int) -> Procedure:
        return _numeral(place + 1) if place < len(self.numerals) else _constant(self.inputs[place])

    def hits(self) -> set[Candidate]:
        """The candidates that give the target, found by solving for the partner of each source numeral."""
        places: dict[int | Fraction, list[int]] = {}
        for place, value in enumerate(self.inputs):
            places.setdefault(value, []).append(place)
        found = set()
        for a, value in enumerate(self.inputs[: len(self.numerals)]):
            for operation in self.operations:
                for after, partner in self._partners(operation, value, places):
                    for b in places.get(partner, ()):
                        ascending = a <= b if operation in COMMUTATIVE else after
                        found.add((operation, a, b) if ascending else (operation, b, a))
        if self.displayed == WHOLE and self.procedure(WHOLE).gives(self.source.expression.values, self.target):
            found.add(WHOLE)
        return found

    def _partners(
        self, operation: str, a: int | Fraction, values: dict[int | Fraction, list[int]]
    ) -> list[tuple[bool, int | Fraction]]:
        """Each value that makes the target with `a`, and whether it comes after `a`."""
        goal = self.goal
        if operation == "+":
            return [(True, goal - a)]
        if operation == "-":
            return [(True, a - goal), (False, goal + a)]
        if operation == "*" and a:
            return [(True, _quotient(goal, a))]
        if operation == "/" and a and goal:
            return [(True, _quotient(a, goal)), (False, goal * a)]
        found: list[tuple[bool, int | Fraction]] = []
        others: Iterable[int | Fraction] = values
        if operation == "^" and type(a) is int and self._exponents is not None:
            found += [(False, base) for base, exponent in self._exponents.items() if exponent == a]
            found += [(True, self._exponents[a])] if a in self._exponents else []
            others = self._fractions
        for b in others:
            found += [(True, b)] if _gives(operation, a, b, goal) else []
            found += [(False, b)] if _gives(operation, b, a, goal) else []
        return found


def _simplest(value: Fraction) -> int | Fraction:
    return value.numerator if value.denominator == 1 else value


def _quotient(a: int | Fraction, b: int | Fraction) -> int | Fraction:
    return Fraction(a, b) if a % b else a // b


def _whole_logarithms(goal: int | Fraction, bases: list[int | Fraction]) -> dict[int, int] | None:
    """For each whole base that has one, the whole exponent that gives `goal`. None unless that is unique."""
    if type(goal) is not int or abs(goal) < 2:
        return None
    found = {}
    for base in bases:
        if type(base) is int and abs(base) > 1:
            rest, exponent = goal, 0
            while rest % base == 0:
                rest, exponent = rest // base, exponent + 1
            if rest == 1:
                found[base] = exponent
    return found


def _gives(operation: str, a: int | Fraction, b: int | Fraction, goal: int | Fraction) -> bool:
    if operation == "^" and type(a) is int and type(b) is int and abs(b) < 64:
        return (a != 0 or b > 0) and (a**b == goal if b >= 0 else goal != 0 and a**-b * goal == 1)
    try:
        return OPERATIONS[operation](Fraction(a), Fraction(b)) == goal
    except NoValue:
        return False
