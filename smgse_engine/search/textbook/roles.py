"""The part that each numeral plays where it stands: exponent, denominator, coefficient of what."""

from collections.abc import Hashable
from typing import NamedTuple

from smgse_engine.expression import Expression, Kind, Node
from smgse_engine.mapping import Structure

_WITHIN_TERM = frozenset({Kind.MULTIPLY, Kind.DIVIDE, Kind.NEGATE, Kind.POSITIVE, Kind.PERCENT, Kind.POWER})


class Role(NamedTuple):
    name: str  # "exponent", "index", "bound" or "value"
    below: bool  # under a fraction bar, within its term
    rooted: bool  # under a root sign
    squared: bool  # within something that is squared
    negative: bool  # it has a minus sign, or its term comes after one
    letters: frozenset[Hashable]  # what it is a coefficient of; for an exponent, the letters of its base
    term: Node  # for an exponent, the whole exponent


def roles(structure: Structure) -> list[Role]:
    """One for each numeral, in reading order."""
    return [_role(structure, node) for node in structure.expression.numerals]


def _role(structure: Structure, numeral: Node) -> Role:
    term = child = numeral
    below = rooted = squared = False
    negative = _is_negative(structure.expression, numeral)
    while (parent := structure.parent.get(child)) is not None:
        first = child is structure.children[parent][0]
        if parent.kind is Kind.POWER and not first:
            base = frozenset(node.label for node in parent.children[0].walk() if node.kind is Kind.SYMBOL)
            return Role("exponent", below, False, False, negative, base, child)
        if parent.kind in (Kind.ROOT, Kind.INTEGRAL, Kind.BOUNDS, Kind.LIMIT, Kind.DERIVATIVE) and not first:
            name = "index" if parent.kind in (Kind.ROOT, Kind.DERIVATIVE) else "bound"
            return Role(name, below, False, False, negative, frozenset(), term)
        rooted = rooted or parent.kind is Kind.ROOT
        squared = squared or (parent.kind is Kind.POWER and parent.children[1].label == "2")
        if term is child and parent.kind in _WITHIN_TERM:
            term, below = parent, below != (parent.kind is Kind.DIVIDE and not first)
        child = parent
    return Role("value", below, rooted, squared, negative, frozenset(letters_of(structure, term)), term)


def _is_negative(expression: Expression, numeral: Node) -> bool:
    node = numeral
    for parent in expression.ancestors(numeral):
        if parent.kind not in (Kind.MULTIPLY, Kind.DIVIDE) or parent.children[0] is not node:
            after_minus = parent.kind in (Kind.SUBTRACT, Kind.NEGATE) and parent.children[-1] is node
            return after_minus != numeral.label.startswith("-")
        node = parent
    return numeral.label.startswith("-")


def letters_of(structure: Structure, term: Node) -> list[Hashable]:
    """The factors of a term that are not plain numbers. Like terms have the same ones."""
    irrational = term.kind in (Kind.ROOT, Kind.FUNCTION, Kind.APPLY)
    if term in structure.numeric and not irrational and term.kind not in _WITHIN_TERM:
        return []
    if term.kind in _WITHIN_TERM and (term.kind is not Kind.POWER or term in structure.numeric):
        return [shape for child in structure.children[term] for shape in letters_of(structure, child)]
    return [structure.shape[term]]


def has_unwritten_one(structure: Structure, name: str) -> bool:
    """Whether some letter stands without the exponent, or without the coefficient, that would be 1."""
    for node in structure.nodes:
        if node.kind not in (Kind.SYMBOL, Kind.ROOT):
            continue
        parent = structure.parent.get(node)
        if name == "exponent":
            if parent is None or parent.kind is not Kind.POWER:
                return True
            continue
        while parent is not None and parent.kind in _WITHIN_TERM:
            if parent.kind is Kind.MULTIPLY and any(
                child in structure.numeric for child in structure.children[parent] if child is not node
            ):
                break
            parent = structure.parent.get(parent)
        else:
            return True
    return False
