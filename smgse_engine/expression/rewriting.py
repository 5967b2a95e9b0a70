"""Makes new expressions from old ones, and writes them as their author would."""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from smgse_engine.expression.arithmetic import decimal_text
from smgse_engine.expression.errors import ReadError
from smgse_engine.expression.printing import to_latex, to_text
from smgse_engine.expression.reader import read
from smgse_engine.expression.tree import Expression, Kind, Node

_LATEX = re.compile(r"\\|[\^_]\s*\{")  # braces alone may be those of a set
_TAKES_ARGUMENTS = re.compile(r"\\([dtc]?frac|[dt]?binom|sqrt)")


def keeps_places(numeral: Node) -> bool:
    """Whether a decimal is written to a set number of places, as money is: $4.25, or 4.50."""
    return "." in numeral.label and (numeral.label.endswith("0") or bool(numeral.style.rstrip("…")))


def number(value: Fraction, like: Node | None = None) -> Node:
    """A node for a value: a decimal if the numeral that it is `like` is one, and otherwise a fraction."""
    places = like.places if like else 0
    label = decimal_text(value) if places or value.denominator == 1 else None
    if label is None:
        return Node(Kind.DIVIDE, (number(Fraction(value.numerator)), number(Fraction(value.denominator))))
    if like and keeps_places(like):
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
    """Without the `+ -3`, `1x`, `x^1`, `0x` or `2*-3` that the `new` numerals would leave."""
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
    elif _has_written_sign(node) and last.kind is not Kind.DIVIDE and _without_minus(last, new):
        result = replace(node, children=(first, replace(last, brackets="(")))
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


def _has_written_sign(node: Node) -> bool:
    return node.kind in (Kind.MULTIPLY, Kind.DIVIDE) and node.style in ("·", "×", "÷")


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


def is_latex(text: str) -> bool:
    return bool(_LATEX.search(text))


def written_like(original: Expression, root: Node) -> str:
    """The text of a new tree, in LaTeX if the original used it."""
    printer = to_latex if is_latex(original.text) else to_text
    return printer(Expression("", root, lead=original.lead))


def with_values(
    expression: Expression, values: Mapping[Node, Fraction], tidy: bool = False, *, latex: bool = False
) -> str:
    """The expression's text with other numbers for some of its numerals, otherwise as typed if possible.

    `latex` says that the text is LaTeX even if nothing in it shows that, as with `x^9`.
    """
    numbers = {node: number(value, node) for node, value in values.items() if value != node.value}
    root = substituted(expression.root, numbers)
    if tidy:
        root = tidied(root, {part for node in numbers.values() for part in node.walk()})
    text, latex = expression.text, latex or is_latex(expression.text)
    for node in sorted(numbers, key=lambda node: node.span, reverse=True):
        start, end = node.span
        text = text[:start] + _in_place(expression, node, numbers[node], latex) + text[end:]
    try:
        if read(text).root.shape() == root.shape():
            return text
    except ReadError:
        pass
    return (to_latex if latex else to_text)(Expression("", root, lead=expression.lead))


def _in_place(expression: Expression, old: Node, new: Node, latex: bool) -> str:
    """The new number's text, with the braces or brackets that it needs where the old one stood."""
    text = (to_latex if latex else to_text)(new)
    parent, before = expression.parent.get(old), expression.text[: old.span[0]].rstrip()
    if parent is None or old.brackets or before.endswith(("{", "[", "(")):
        return text
    is_argument = parent.kind in (Kind.DIVIDE, Kind.ROOT, Kind.FUNCTION) and not _has_written_sign(parent)
    if before.endswith(("^", "_")) or (is_argument and _TAKES_ARGUMENTS.match(expression.text, parent.span[0])):
        return f"{{{text}}}" if latex and len(text) > 1 else text  # TeX takes only one character without braces
    after_sign = _has_written_sign(parent) and parent.children[1] is old
    return f"({text})" if after_sign and text.startswith("-") and old.value >= 0 else text
