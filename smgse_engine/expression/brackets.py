"""Where brackets are needed so that a tree, once written out, reads back as itself.

Every writer shares these rules: text, LaTeX, MathML and the window's typesetting.
"""

from enum import IntEnum

from smgse_engine.expression.tree import SUMS, Kind, Node

CLOSING = {"(": ")", "[": "]", "{": "}"}


class Level(IntEnum):
    """How tightly a node holds together."""

    STATEMENT = 0
    SUM = 1
    PRODUCT = 2
    SIGNED = 3
    POWER = 4
    ATOM = 5


_POSTFIX = (Kind.PERCENT, Kind.DEGREES, Kind.FACTORIAL, Kind.PRIME)
_LEVELS = {
    **dict.fromkeys((Kind.CONTEXT, Kind.LIST, Kind.RELATION), Level.STATEMENT),
    **dict.fromkeys(SUMS, Level.SUM),
    Kind.MULTIPLY: Level.PRODUCT,
    **dict.fromkeys((Kind.NEGATE, Kind.POSITIVE), Level.SIGNED),
    **dict.fromkeys((Kind.POWER, Kind.MIXED, Kind.BOUNDS, Kind.INTEGRAL, Kind.DERIVATIVE, Kind.LIMIT), Level.POWER),
    **dict.fromkeys(_POSTFIX, Level.POWER),
}


def level(node: Node, stacked: bool = True) -> Level:
    """The node's level, brackets aside. `stacked` says that fractions are drawn with a bar, not a slash."""
    if node.kind is Kind.DIVIDE:
        return Level.POWER if stacked and node.style != "÷" else Level.PRODUCT
    if node.kind is Kind.PLUS_MINUS and len(node.children) == 1:
        return Level.SIGNED
    inner = node
    while inner.kind in (Kind.PERCENT, Kind.DEGREES) and not inner.children[0].brackets:
        inner = inner.children[0]
    if inner.kind is Kind.NUMBER and inner.label.startswith("-"):
        return Level.SIGNED
    return _LEVELS.get(node.kind, Level.ATOM)


def brackets_around(parent: Node, role: int, stacked: bool = True) -> str:
    """The opening brackets to write around a child: those that were typed, or else a round one if needed."""
    child = parent.children[role]
    return child.brackets or "(" * _needs_brackets(parent, role, child, stacked)


def _needs_brackets(parent: Node, role: int, child: Node, stacked: bool) -> bool:
    held, kind = level(child, stacked), parent.kind
    if kind in SUMS and len(parent.children) == 2:
        return held < Level.SUM + role
    if kind is Kind.MULTIPLY or (kind is Kind.DIVIDE and parent.style == "÷"):
        side_by_side = kind is Kind.MULTIPLY and not parent.style
        if child.kind is Kind.DIVIDE and held is Level.PRODUCT and (side_by_side or child.style != "÷"):
            return True
        return held < (Level.PRODUCT if role == 0 else Level.POWER if side_by_side else Level.SIGNED)
    if kind in (Kind.NEGATE, Kind.POSITIVE, Kind.PLUS_MINUS):
        while kind is Kind.NEGATE and child.kind in (Kind.PERCENT, Kind.DEGREES):
            child = child.children[0]
        return held <= Level.SIGNED or (kind is Kind.NEGATE and child.kind is Kind.NUMBER)
    if kind in (Kind.PERCENT, Kind.DEGREES) and child.kind in (Kind.NUMBER, Kind.MIXED):
        return False
    if kind is Kind.PRIME and child.kind is Kind.PRIME:
        return False
    if kind in _POSTFIX or (kind is Kind.POWER and role == 0):
        return held < Level.ATOM
    return kind is Kind.INTEGRAL and role == 0 and held < Level.PRODUCT


def holds_differential(integral: Node) -> bool:
    """Whether an integral's dx stands in its body, and so is not written after it."""
    inner = {part for node in integral.children[0].walk() if node.kind is Kind.INTEGRAL for part in node.walk()}
    return any(node.kind is Kind.DIFFERENTIAL and node not in inner for node in integral.children[0].walk())


def edge(node: Node, last: bool, stacked: bool = True) -> Node | None:
    """The innermost node written at one end of a product or a signed term; None where a bracket is."""
    inward = (Kind.MULTIPLY, Kind.NEGATE, Kind.POSITIVE, Kind.PLUS_MINUS) if last else (Kind.POWER, *_POSTFIX)
    while node.kind in inward or (last and node.kind is Kind.DIVIDE and node.style == "÷"):
        role = len(node.children) - 1 if last else 0
        if brackets_around(node, role, stacked):
            return None
        node = node.children[role]
    return node


def times_sign(product: Node, stacked: bool = True) -> str:
    """The sign between a product's factors: as typed, or a dot where side by side would be misread."""
    if product.style:
        return product.style
    left, right = product.children
    before = None if brackets_around(product, 0, stacked) else edge(left, True, stacked)
    after = None if brackets_around(product, 1, stacked) else edge(right, False, stacked)
    if before is None:
        return ""
    if before.kind in (Kind.DERIVATIVE, Kind.LIMIT, Kind.BOUNDS, Kind.MIXED) and right.kind is not Kind.UNIT:
        return "·"
    if after is None or after.kind in (Kind.TUPLE, Kind.BOUNDS):
        return "·" * _may_be_function(before, right)
    if after.kind in (Kind.NUMBER, Kind.MIXED):
        return "·"
    numeric_fraction = after.kind is Kind.DIVIDE and all(c.kind is Kind.NUMBER for c in after.children)
    return "·" * (numeric_fraction and before.kind is Kind.NUMBER)


def _may_be_function(name: Node, argument: Node) -> bool:
    if name.kind is Kind.POWER:
        return name.children[0].label in ("f", "g")
    if name.kind is not Kind.SYMBOL or name.label in ("π", "e", "i"):
        return name.kind is Kind.PRIME
    return name.label in ("f", "g") or sum(1 for _ in argument.walk()) <= 2 or bool(argument.kind in _WRAPPERS)


_WRAPPERS = (Kind.POWER, *_POSTFIX)
