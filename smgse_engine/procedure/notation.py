"""Reads and writes procedures: `#2 ^ #3` for files, and `5²` for people."""

import itertools
import re
from collections.abc import Callable, Sequence
from fractions import Fraction

from smgse_engine.expression import Expression, Kind, Node, NoValue, ReadError, arithmetic
from smgse_engine.expression.reader import read_with_references
from smgse_engine.procedure.model import CONSTANT, NEGATE, NUMERAL, Procedure, call, constant, numeral

NODE_OPERATIONS = {
    Kind.ADD: "+",
    Kind.MIXED: "+",
    Kind.SUBTRACT: "-",
    Kind.MULTIPLY: "*",
    Kind.DIVIDE: "/",
    Kind.POWER: "^",
    Kind.NEGATE: NEGATE,
    Kind.ABSOLUTE: "abs",
}
SIGNS = {"+": "+", "-": "−", "*": "×", "/": "÷", "^": "^"}
_LEVELS = {"+": 1, "-": 1, "*": 2, "/": 2, NEGATE: 3, "^": 4}
_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_MAX_READINGS = 200


def operation_of(node: Node) -> str | None:
    """The notation's name for the operation that a node displays."""
    if node.kind is Kind.ROOT:
        return "root" if len(node.children) == 2 else "sqrt"
    if node.kind is Kind.FUNCTION and node.label in ("gcd", "lcm", "round"):
        return node.label
    return NODE_OPERATIONS.get(node.kind)


def from_node(node: Node, leaf: Callable[[Node], Procedure]) -> Procedure:
    """The calculation that a node displays. `leaf` is given each node that is no operation of the notation."""
    if node.kind is Kind.POSITIVE:
        return from_node(node.children[0], leaf)
    if node.kind is Kind.PERCENT:
        return call("/", from_node(node.children[0], leaf), constant(100))
    if (operation := operation_of(node)) is None:
        return leaf(node)
    return call(operation, *[from_node(child, leaf) for child in node.children])


def displayed(node: Node, source: Expression) -> Procedure | None:
    """The calculation that a region of the source displays; None if it holds a letter or the like."""

    def leaf(part: Node) -> Procedure:
        if part.kind is not Kind.NUMBER:
            raise NoValue
        return numeral(source.numerals.index(part) + 1)

    try:
        return from_node(node, leaf)
    except NoValue:
        return None


def read_procedure(text: str) -> Procedure:
    """The procedure written as `text`, such as `#1 / gcd(#1, #2)`. Raises `ReadError`."""
    return from_tree(read_with_references(text).root, text)


def from_tree(root: Node, text: str) -> Procedure:
    """The procedure at a node of `text`, which was read with its references."""

    def leaf(node: Node) -> Procedure:
        if node.kind is Kind.NUMBER:
            return constant(node.value)
        if node.kind is Kind.REFERENCE and int(node.label) > 0:
            return numeral(int(node.label))
        if node.kind is Kind.REFERENCE:
            raise ReadError("Numerals are counted from #1.", text, node.span)
        hint = "A procedure holds only #1, #2…, numbers, + - * / ^, sqrt, root, abs, gcd, lcm and round."
        raise ReadError(hint, text, node.span)

    return from_node(root, leaf)


def readings(text: str, values: Sequence[Fraction]) -> list[Procedure]:
    """What someone who types `text` may mean. Without a #, as in `5^2`, each number may be any source
    numeral that has its value, and is a constant only where there is none."""

    def choices(part: Procedure) -> list[Procedure]:
        if part.operation == CONSTANT:
            same = [numeral(k) for k, value in enumerate(values, 1) if value == part.number]
            opposite = [call(NEGATE, numeral(k)) for k, value in enumerate(values, 1) if value == -part.number]
            return same or opposite or [part]
        combinations = itertools.product(*map(choices, part.operands))
        return [_plainly(part.operation, *operands) for operands in itertools.islice(combinations, _MAX_READINGS)]

    procedure = read_procedure(text)
    return [procedure] if procedure.numerals else choices(procedure)


def _plainly(operation: str, *operands: Procedure) -> Procedure:
    """The call, with `a - (-b)` as `a + b` and `a + (-b)` as `a - b`."""
    if operation in ("+", "-") and operands[1].operation == NEGATE:
        return call("-" if operation == "+" else "+", operands[0], *operands[1].operands)
    return call(operation, *operands)


def value_text(value: Fraction | int) -> str:
    """A value as people write it: a decimal if it has one, otherwise a fraction."""
    return (arithmetic.decimal_text(Fraction(value)) or str(value)).replace("-", "−")


def write(procedure: Procedure) -> str:
    """The notation, which `read_procedure` reads back."""
    return _write(procedure, lambda k: f"#{k}", False).replace("−", "-")


def with_values(procedure: Procedure, values: Sequence[Fraction]) -> str:
    """For people, with the source's values filled in: `5²`, `3 × (−4)`."""
    return _write(procedure, lambda k: value_text(values[k - 1]) if k <= len(values) else f"#{k}", True)


def _write(procedure: Procedure, name: Callable[[int], str], pretty: bool) -> str:
    def written(part: Procedure) -> tuple[str, int]:
        operation = part.operation
        if operation in (NUMERAL, CONSTANT):
            text = name(int(part.number)) if operation == NUMERAL else value_text(part.number)
            return text, 1 if "/" in text else 3 if text.startswith("−") else 5
        if operation == NEGATE:
            text, level = written(part.operands[0])
            return (f"−{text}" if level > 3 and not text[0].isdigit() else f"−({text})"), 3
        if operation not in _LEVELS:
            inside = ", ".join(written(operand)[0] for operand in part.operands)
            if pretty and operation in ("sqrt", "abs"):
                return f"|{inside}|" if operation == "abs" else f"√{held(part.operands[0], 5)}", 4
            return f"{operation}({inside})", 5
        level = _LEVELS[operation]
        left = held(part.operands[0], 5 if operation == "^" else level)
        right = held(part.operands[1], min(level + 1, 4), after_sign=True)
        if pretty and operation == "^":
            whole = re.fullmatch(r"\(?(−?[0-9]+)\)?", right)
            return left + (whole[1].translate(_RAISED) if whole else f"^{right}"), level
        return f"{left} {SIGNS[operation] if pretty else operation} {right}", level

    def held(part: Procedure, level: int, after_sign: bool = False) -> str:
        text, own = written(part)
        return f"({text})" if own < level or (after_sign and text.startswith("−")) else text

    return written(procedure)[0]
