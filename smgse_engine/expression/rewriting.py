"""Makes new expressions from old ones, and writes them as their author would."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from smgse_engine.expression.arithmetic import decimal_text
from smgse_engine.expression.errors import ReadError
from smgse_engine.expression.printing import to_latex, to_text
from smgse_engine.expression.reader import read
from smgse_engine.expression.tree import Expression, Kind, Node


def number(value: Fraction, like: Node | None = None) -> Node:
    """A node for a value: a decimal if the numeral that it is `like` is one, and otherwise a fraction."""
    places = len(like.label.partition(".")[2]) if like else 0
    label = decimal_text(value) if places or value.denominator == 1 else None
    if label is None:
        return Node(Kind.DIVIDE, (number(Fraction(value.numerator)), number(Fraction(value.denominator))))
    if like and places and like.label.endswith("0"):  # keep the look of $4.50
        whole, _, decimals = label.partition(".")
        label = f"{whole}.{decimals.ljust(places, '0')}"
    return Node(
        Kind.NUMBER, (), label, style=like.style if like else "", brackets=like.brackets if like else "", value=value
    )


def substituted(node: Node, replacements: Mapping[Node, Node]) -> Node:
    if node in replacements:
        return replacements[node]
    if not node.children:
        return node
    return replace(node, children=tuple(substituted(child, replacements) for child in node.children))


def tidied(node: Node, new: set[Node]) -> Node:
    """Without the `+ -3`, `1x`, `x^1` or `0x` that the `new` numerals would leave."""
    if not node.children:
        return node
    node = replace(node, children=tuple(tidied(child, new) for child in node.children))
    first, last = node.children[0], node.children[-1]

    def is_new(part: Node, *values: int) -> bool:
        return part in new and part.kind is Kind.NUMBER and part.value in values

    result = node
    if node.kind is Kind.POWER and is_new(last, 0, 1) and first not in new:
        result = first if last.value else number(Fraction(1))
        new.add(result)
    elif node.kind is Kind.DIVIDE and is_new(last, 1):
        result = first
    elif node.kind is Kind.MULTIPLY and not node.style and last.kind is not Kind.UNIT and _has_letters(last):
        if is_new(first, 0, 1):
            result = last if first.value else first
        elif is_new(first, -1):
            result = Node(Kind.NEGATE, (last,))
            new.add(result)
        elif last.kind is Kind.MULTIPLY and not (last.style or last.brackets):  # 5ab, not 5(ab)
            result = replace(
                last,
                children=(
                    tidied(replace(node, children=(first, last.children[0]), brackets=""), new),
                    last.children[1],
                ),
            )
    elif node.kind is Kind.MULTIPLY and not node.style and is_new(last, 1) and not last.brackets:
        result = first
    elif node.kind is Kind.NEGATE and (opposite := _without_minus(first, new)):
        result = opposite
    elif node.kind in (Kind.ADD, Kind.SUBTRACT):
        if is_new(last, 0) and _has_letters(first):
            result = first
        elif is_new(first, 0) and _has_letters(last) and node.kind is Kind.ADD:
            result = last
        elif opposite := _without_minus(last, new):
            kind = Kind.SUBTRACT if node.kind is Kind.ADD else Kind.ADD
            result = replace(node, kind=kind, children=(first, opposite))
    if result is node or not node.brackets or not result.children:
        return result
    return replace(result, brackets=node.brackets)


def _has_letters(node: Node) -> bool:
    return any(part.kind in (Kind.SYMBOL, Kind.ROOT) for part in node.walk())


def _without_minus(term: Node, new: set[Node]) -> Node | None:
    """The term without its leading minus sign, if that is new."""
    if term.brackets:
        return None
    if term in new and term.kind is Kind.NEGATE:
        return term.children[0]
    if term in new and term.kind is Kind.NUMBER and term.value < 0:
        return number(-term.value, term)
    if term.kind in (Kind.MULTIPLY, Kind.DIVIDE) and (first := _without_minus(term.children[0], new)):
        return replace(term, children=(first, term.children[1]))
    return None


def written_like(original: Expression, root: Node) -> str:
    """The text of a new tree, in LaTeX if the original used it."""
    printer = to_latex if "\\" in original.text else to_text
    return printer(Expression("", root, lead=original.lead))


def with_values(expression: Expression, values: Mapping[Node, Fraction], tidy: bool = False) -> str:
    """The expression's text with other numbers for some of its numerals, otherwise as typed if possible."""
    numbers = {node: number(value, node) for node, value in values.items() if value != node.value}
    root = substituted(expression.root, numbers)
    if tidy:
        root = tidied(root, {part for node in numbers.values() for part in node.walk()})
    text = expression.text
    for node in sorted(numbers, key=lambda node: node.span, reverse=True):
        start, end = node.span
        latex = "\\" in expression.text
        text = text[:start] + (to_latex if latex else to_text)(numbers[node]) + text[end:]
    try:
        if read(text).root.shape() == root.shape():
            return text
    except ReadError:
        pass
    return written_like(expression, root)
