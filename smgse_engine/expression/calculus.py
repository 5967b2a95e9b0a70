"""The notation of calculus: derivatives, integrals, evaluated bounds and limits."""

from __future__ import annotations

import itertools
from dataclasses import replace
from typing import TYPE_CHECKING

from smgse_engine.expression.tree import Kind, Node

if TYPE_CHECKING:
    from smgse_engine.expression.grammar import Parser

_DIFFERENTIALS = ("d", "∂")


def script(parser: Parser) -> Node:
    """A bound, a base or an order: one operand, which takes no exponent of its own."""
    start = parser.token.start
    if parser.token.kind == "{" and parser.peek(2).text == "=":
        parser.take()
        node = parser.relation()
        parser.expect("}", "A } is needed here.")
        return node
    if parser.token.kind == "(":
        opener = parser.take()
        node = parser.relation()
        if not parser.accept(")"):
            parser.fail("This ( is never closed. Add a ) after it.", opener)
        return node
    return parser.negated(start, parser.operand()) if parser.accept("-") else parser.operand()


def _variable(parser: Parser) -> Node:
    token = parser.expect("name", "A letter is needed here, such as x.")
    return parser.node(Kind.SYMBOL, token.start, label=token.text)


def _body(parser: Parser) -> Node:
    """What d/dx or lim works on: a bracket that stands alone, or else the whole product."""
    if parser.token.kind not in ("(", "["):
        return parser.product()
    start = parser.token.start
    first = parser.power()
    if parser.token.kind not in ("(", "/"):
        return replace(first, brackets=first.brackets[1:])
    multiplies, body = parser.token.kind == "(", parser.product(first, start)
    if multiplies:
        parser.warn("It is read as applying to all of this product. Put a * after the bracket if not.", start)
    return body


def _is_derivative(parser: Parser) -> bool:
    """Whether a quotient with d above and dx below starts here."""
    if parser.token.kind == "frac":
        if parser.peek().kind != "{" or parser.peek(2).text not in _DIFFERENTIALS:
            return False
        ahead, depth = 2, 1
        while depth and parser.peek(ahead).kind != "end":
            depth += {"{": 1, "}": -1}.get(parser.peek(ahead).kind, 0)
            ahead += 1
        joint = "{"
    else:
        ahead, joint = 1, "/"
        if parser.peek().kind == "^" and parser.peek(2).kind != "(":
            ahead += 4 if parser.peek(2).kind == "{" else 2
        ahead += parser.peek(ahead).kind == "name" and parser.peek(ahead).text != "d"
    below = [parser.peek(ahead + n) for n in range(4)]
    closed = joint == "/" or below[3].kind in ("}", "^")
    return below[0].kind == joint and below[1].text in _DIFFERENTIALS and below[2].kind == "name" and closed


def derivative(parser: Parser) -> Node | None:
    """The derivative that starts here, if one does: d/dx f or dy/dx, with a slash or as a fraction."""
    if not _is_derivative(parser):
        return None
    start = parser.token.start
    stacked = parser.accept("frac") and parser.accept("{")
    sign = parser.take().text
    orders = [script(parser)] if parser.accept("^") else []
    body = None
    if parser.token.kind not in ("}", "/"):
        body = parser.sum() if stacked else _variable(parser)
    for kind in ("}", "{") if stacked else ("/",):
        parser.expect(kind, "This derivative cannot be read. Type it like d/dx (x^2).")
    parser.take()
    variable = _variable(parser)
    orders += [script(parser)] if parser.accept("^") else []
    if stacked:
        parser.expect("}", "Only dx, or dx with a power, can stand under the bar of a derivative.")
    if len(orders) == 1 or len({order.shape() for order in orders}) > 1:
        parser.fail("A higher derivative needs the same order above and below, as in d^2/dx^2.", parser.peek(-1))
    style = "quotient" if body else ""
    return parser.node(Kind.DERIVATIVE, start, body or _body(parser), variable, *orders, label=sign, style=style)


def at_differential(parser: Parser, ahead: int = 0) -> bool:
    """Whether the dx that ends an integral stands `ahead` tokens on."""
    return (
        parser.in_integral
        and parser.peek(ahead).text == "d"
        and parser.peek(ahead + 1).kind == "name"
        and parser.peek(ahead + 1).text != "d"
        and parser.peek(ahead + 2).kind != "/"
    )


def at_inner_differential(parser: Parser) -> bool:
    """Whether a dx stands where an operand is expected, as in ∫ dx/x."""
    named = parser.token.text == "d" and parser.peek().kind == "name" and parser.peek().text != "d"
    ends = parser.peek(2).kind in ("}", "/") or parser.peek(-1).kind in ("integral", "}", "number")
    return parser.in_integral and not parser.differential and named and ends and parser.peek(2).text != "d"


def differential(parser: Parser) -> Node:
    start = parser.take().start
    parser.differential = parser.node(Kind.DIFFERENTIAL, start, _variable(parser))
    return parser.differential


def _limits(parser: Parser) -> list[Node]:
    """The lower bound and then the upper one, in whichever order they were typed."""
    found = {}
    while parser.token.kind in ("_", "^") and parser.token.kind not in found:
        mark = parser.take().kind
        found[mark] = script(parser)
    if list(found) == ["^"]:
        parser.fail("The lower bound is missing. Type it after a _.")
    return [found[mark] for mark in "_^" if mark in found]


def integral(parser: Parser) -> Node:
    sign = parser.take()
    limits = _limits(parser)
    if len(limits) == 1:
        parser.fail("The upper bound is missing. Type it after a ^.")
    outer = parser.in_integral, parser.differential
    parser.in_integral, parser.differential = True, None
    body = parser.sum(integrand=True)
    if inner := parser.differential:
        variable = replace(inner.children[0])
    elif at_differential(parser):
        parser.take()
        variable = _variable(parser)
    else:
        parser.fail("An integral needs its dx, as in ∫ x^2 dx.", sign)
    parser.in_integral, parser.differential = outer
    return parser.node(Kind.INTEGRAL, sign.start, body, variable, *limits)


def at_bounds_bar(parser: Parser) -> bool:
    before = [token.kind for token in parser.tokens[: parser.place]] if parser.token.kind == "]" else ["["]
    unopened = before.count("[") + before.count("(") <= before.count("]") + before.count(")")
    if (parser.token.kind not in ("|", "close|") and not unopened) or parser.in_bars:
        return False
    return parser.peek().kind in ("_", "^")


def bounds(parser: Parser, start: int, body: Node) -> Node:
    limits = _limits(parser)
    if not limits:
        parser.fail("The bounds are missing. Type them after the bar, as in |_0^2.")
    return parser.node(Kind.BOUNDS, start, body, *limits)


def at_side(parser: Parser) -> bool:
    """Whether the raised + or − of a one-sided limit starts here."""
    braced = parser.peek().kind == "{"
    return parser.peek(1 + braced).kind in ("+", "-") and parser.peek(2 + braced).kind in ("}", ")")


def limit(parser: Parser) -> Node:
    start = parser.take().start
    parser.accept("_")
    closer = "}" if parser.accept("{") else ")" if parser.accept("(") else ""
    variable = _variable(parser)
    parser.expect("arrow", "An arrow is needed here, as in lim_(x->2).")
    point = parser.sum() if closer else script(parser)
    side = ""
    if closer and parser.accept("^"):
        braced = parser.accept("{")
        side = parser.take().text
        if braced:
            parser.take()
    if closer:
        parser.expect(closer, f"A {closer} is needed here.")
    # In lim x² + 3x the letter would be left over, so the limit must be of the whole sum.
    rest = list(itertools.takewhile(lambda token: token.kind != "relation", parser.tokens[parser.place :]))
    later = itertools.dropwhile(lambda token: token.kind not in ("+", "-"), rest)
    whole = parser.token.kind not in ("(", "[", "frac") and all(token.kind != "limit" for token in rest)
    body = parser.sum() if whole and any(token.text == variable.label for token in later) else _body(parser)
    return parser.node(Kind.LIMIT, start, body, variable, point, label=side)
