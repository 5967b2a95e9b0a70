"""The typed tree of an expression, exactly as it was written (paper, section 3.1)."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

Span = tuple[int, int]


class Kind(StrEnum):
    """What a node is. Each comment gives the node's label, then its children in the order of their roles."""

    NUMBER = "number"  # digits with their sign: "-3", "0.80"
    SYMBOL = "symbol"  # "x", "x_1", "θ", "π", "e", "i", "∞"
    UNIT = "unit"  # "cm", or any other words written with \text
    REFERENCE = "reference"  # "2" for #2; only in procedures
    ADD = "add"  # (left, right)
    SUBTRACT = "subtract"  # (left, right)
    PLUS_MINUS = "plus-minus"  # "±" or "∓"; (left, right) or (operand,)
    MULTIPLY = "multiply"  # (left, right); style "" side by side, "·" or "×"
    DIVIDE = "divide"  # (numerator, denominator); style "" a fraction, or "÷"
    POWER = "power"  # (base, exponent); style "prefix" in sin^2 x
    NEGATE = "negate"  # (operand,)
    POSITIVE = "positive"  # (operand,): a written +3
    ROOT = "root"  # (radicand,) or (radicand, index); style "call" in root(8, 3)
    ABSOLUTE = "absolute"  # (operand,); also a vector's length
    MIXED = "mixed"  # (whole number, fraction); a minus sign stands outside, as NEGATE
    PERCENT = "percent"  # (operand,)
    DEGREES = "degrees"  # (operand,)
    FACTORIAL = "factorial"  # (operand,)
    FUNCTION = "function"  # "sin", "gcd", "det"...; (arguments...); "log" has (argument,) or (argument, base)
    APPLY = "apply"  # (f, arguments...): a function of the author's own
    PRIME = "prime"  # (operand,)
    DERIVATIVE = "derivative"  # "d" or "∂"; (body, variable) or (body, variable, order above, order below)
    INTEGRAL = "integral"  # (body, variable) or (body, variable, lower, upper)
    DIFFERENTIAL = "differential"  # (variable,): an integral's dx where it stands in the body, as in ∫ dx/x
    BOUNDS = "bounds"  # (body, lower, upper), or (body, point) for "evaluated at"
    LIMIT = "limit"  # "", or "+" or "-" for one side; (body, variable, point)
    TUPLE = "tuple"  # its brackets: "()" a point, "⟨⟩" a vector, "{}" a set, "[]", "[)", "(]"; (entries...)
    MATRIX = "matrix"  # (rows...)
    ROW = "row"  # (entries...)
    RELATION = "relation"  # "=", "<", ">", "≤", "≥", "≠", "≈"; (left, right); a chain nests to the left
    LIST = "list"  # "or", "and", ","; (left, right)
    CONTEXT = "context"  # (context, expression): written with a colon between


SUMS = frozenset({Kind.ADD, Kind.SUBTRACT, Kind.PLUS_MINUS})


@dataclass(frozen=True, slots=True, eq=False)
class Node:
    """One occurrence. Nodes compare by identity, because two written 2s are different things.

    `kind`, `label` and `children` are the mathematics; `shape` compares those. `style` and `brackets`
    record only how it looked. A number's style holds its currency sign, and "…" if its digits trail off.
    """

    kind: Kind
    children: tuple[Node, ...] = ()
    label: str = ""
    span: Span = (0, 0)  # in the text, without the node's own brackets
    style: str = ""
    brackets: str = ""  # the opening brackets written around it, outermost first
    value: Fraction = Fraction(0)  # of a NUMBER

    @property
    def places(self) -> int:
        """How many decimal places a number is written with."""
        return len(self.label.partition(".")[2])

    def walk(self) -> Iterator[Node]:
        """This node and all below it, parents first."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def shape(self) -> Hashable:
        """Equal for two nodes exactly when they hold the same tree, however it was written."""
        content = self.value if self.kind is Kind.NUMBER else self.label
        return (self.kind, content, *[child.shape() for child in self.children])


class Ambiguity(NamedTuple):
    """A form that could be read in two ways; the message says which was taken."""

    message: str
    span: Span


class Expression:
    """A tree with its text, and the look-ups that later stages need. Never changed once made.

    `lead` is the sign, if any, with which the text continues the step before: the ≈ of `≈ 3.14`.
    """

    __slots__ = ("depth", "lead", "nodes", "numerals", "parent", "root", "text", "warnings")

    def __init__(self, text: str, root: Node, warnings: tuple[Ambiguity, ...] = (), lead: str = "") -> None:
        self.text = text
        self.root = root
        self.warnings = warnings
        self.lead = lead
        self.nodes = tuple(root.walk())
        self.parent: dict[Node, Node] = {}
        self.depth = {root: 0}
        for node in self.nodes:
            for child in node.children:
                self.parent[child] = node
                self.depth[child] = self.depth[node] + 1
        numbers = [node for node in self.nodes if node.kind is Kind.NUMBER]
        #: In reading order: `#k` is `numerals[k - 1]`.
        self.numerals = tuple(sorted(numbers, key=lambda node: node.span))

    def __repr__(self) -> str:
        return f"Expression({self.text!r})"

    @property
    def values(self) -> tuple[Fraction, ...]:
        """The numerals' values, in reading order."""
        return tuple([node.value for node in self.numerals])

    def ancestors(self, node: Node) -> Iterator[Node]:
        """From the node's parent up to the root."""
        while node in self.parent:
            node = self.parent[node]
            yield node
