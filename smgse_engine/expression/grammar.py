"""The operators, from the loosest binding to the tightest: one method for each level."""

from dataclasses import replace
from typing import NoReturn

from smgse_engine.expression import calculus, operands
from smgse_engine.expression.cursor import Cursor
from smgse_engine.expression.tree import SUMS, Kind, Node

_SUMS = {"+": Kind.ADD, "-": Kind.SUBTRACT, "±": Kind.PLUS_MINUS}
_SIGNS = {"+": Kind.POSITIVE, "-": Kind.NEGATE, "±": Kind.PLUS_MINUS}
_POSTFIX = {"%": Kind.PERCENT, "°": Kind.DEGREES, "!": Kind.FACTORIAL}


class Parser(Cursor):
    def __init__(self, text: str, references: bool) -> None:
        super().__init__(text)
        self.references = references
        self.in_bars = False  # a | closes an absolute value
        self.in_integral = False  # dx ends the product
        self.differential: Node | None = None  # the dx met inside the body of the integral being read
        if ("&" in text or "\\amp" in text) and not any(token.kind == "begin" for token in self.tokens):
            self.tokens = [token for token in self.tokens if token.kind != "&"]
            self.token = self.tokens[0]

    def whole(self) -> tuple[str, Node]:
        """All of the text: the sign with which it continues the step before, and its tree."""
        self.accept("arrow")
        lead = self.take().text if self.token.text in ("=", "≈") and self.token.kind == "relation" else ""
        start = self.token.start
        node = self.listed()
        if self.accept(":"):
            node = self.node(Kind.CONTEXT, start, node, self.listed())
            if all(part.kind in (Kind.NUMBER, Kind.DIVIDE, Kind.SYMBOL) for part in node.children[0].walk()):
                self.warn("What comes before a colon is read as context. For a ratio, use a fraction.", start)
        while self.token.kind in (".", ",", ";", "row"):
            self.take()
        if self.token.kind != "end":
            self.unexpected()
        return lead, node

    def listed(self) -> Node:
        start = self.token.start
        node = self.relation()
        while self.token.kind in ("or", "and", ",", ";") and self.peek().kind != "end":
            if self.at_tight_comma():
                self.warn("This comma is read as separating two numbers. For a decimal, use a point.", start)
            word = self.take().kind
            if word == "," and self.token.kind in ("or", "and"):
                word = self.take().kind
            node = self.node(Kind.LIST, start, node, self.relation(), label=word.replace(";", ","))
        return node

    def relation(self) -> Node:
        start = self.token.start
        node = self.sum()
        while self.token.kind == "relation":
            sign = self.take().text
            node = self.node(Kind.RELATION, start, node, self.sum(), label=sign)
        return node

    def at_tight_comma(self, ahead: int = 0) -> bool:
        """Whether a comma stands between digits, where it may have been meant as part of a number."""
        before, comma, after = self.peek(ahead - 1), self.peek(ahead), self.peek(ahead + 1)
        return comma.kind == "," and before.kind == after.kind == "number" and after.start == before.end + 1

    def sum(self, integrand: bool = False) -> Node:
        start = term_start = self.token.start
        node = self.product()
        while True:
            if (kind := _SUMS.get(self.token.kind)) and not (integrand and self.differential):
                sign = self.take().text
                term_start = self.token.start
                node = self.node(kind, start, node, self.product(), label=sign * (kind is Kind.PLUS_MINUS))
            elif calculus.at_bounds_bar(self):
                self.take()
                # The bar reaches back over the whole sum, but not past an earlier bar or integral.
                if node.kind in SUMS and any(n.kind in (Kind.BOUNDS, Kind.INTEGRAL) for n in node.children[0].walk()):
                    last = calculus.bounds(self, term_start, node.children[-1])
                    node = self.node(node.kind, start, *node.children[:-1], last, label=node.label)
                else:
                    node = calculus.bounds(self, start, node)
            else:
                return node

    def product(self, first: Node | None = None, start: int = 0) -> Node:
        """A product or quotient. `first` is its first factor, where that was already read from `start`."""
        start = start if first else self.token.start
        node = first or self.signed()
        divided = False  # the last operator was a / or ÷
        while True:
            sign = self.token
            if sign.kind == "*" and calculus.at_differential(self, 1):
                self.take()
            elif sign.kind == "/" and not self.at_fraction_after_spaces(node):
                self.take()
                node, divided = self.fraction(start, node), True
            elif sign.kind in ("*", "÷", "/"):
                self.take()
                right_start = self.token.start
                right = self.signed()
                # Whoever types 1/2 ÷ 3/4 or 1/2 * 3/4 means two fractions.
                if (sign.kind != "*" or node.kind is Kind.DIVIDE) and self.accept("/"):
                    right = self.fraction(right_start, right)
                divided = sign.kind != "*"
                kind, style = (Kind.DIVIDE, "÷") if divided else (Kind.MULTIPLY, sign.text)
                node = self.node(kind, start, node, right, style=style)
            elif self.at_factor():
                node, divided = self.side_by_side(start, node, divided), False
            else:
                return node

    def at_fraction_after_spaces(self, left: Node) -> bool:
        """The middle slash of 3/4 / 1/2, which its spaces set apart from the other two."""
        slash, after, second = self.token, self.peek(), self.peek(2)
        spaced = slash.start > self.last_end and after.start > slash.end
        return spaced and left.kind is Kind.DIVIDE and second.kind == "/" and second.start == after.end

    def fraction(self, start: int, above: Node) -> Node:
        below = self.signed()
        if above.kind is Kind.POWER and self.text[: above.span[1]].endswith("^1") and not above.brackets:
            self.warn("Only the 1 is read as the exponent. For a fraction, type ^(1/2).", start)
        if below.kind is Kind.PERCENT and above.kind is Kind.NUMBER and not below.brackets:
            self.warn("The % is read as belonging to the divisor. For the whole fraction, use brackets.", start)
        if above.kind is Kind.FUNCTION and above.style == "bare" and not above.brackets:
            self.warn(f"The whole {above.label} is divided. To divide inside it, use brackets.", start)
        return self.node(Kind.DIVIDE, start, operands.unbracketed(above), operands.unbracketed(below))

    def side_by_side(self, start: int, left: Node, divided: bool) -> Node:
        before, first = self.peek(-1), self.token
        if first.kind == before.kind == "number" and self.peek(-2).kind not in ("^", "frac", "number", "_"):
            if first.text.startswith("."):
                self.fail("This number has two decimal points. For thousands, use commas or nothing.")
            self.fail("Two numbers stand side by side. Put a sign between them.")
        right = self.power()
        node = self.node(Kind.MULTIPLY, start, left, right)
        factor = self.written(first.start)
        if divided and right.kind is not Kind.UNIT:
            self.warn(
                f"{self.written(start)} is read as the quotient times {factor}. "
                f"To divide by {factor} too, put brackets around the whole divisor.",
                start,
            )
        elif first.kind == "number" and before.kind == "%":
            self.warn("% is read as per cent, and not as a remainder.", before.start)
        elif left.kind is Kind.FUNCTION and left.style == "bare" and first.kind == "(" and not left.brackets:
            self.warn(f"The bracket is read as multiplying the {left.label}, and not as part of it.", start)
        elif first.kind == "number" and before.kind == "name" and self.peek(-3).kind != "^":
            self.warn(
                f"{self.written(before.start)} is read as {before.text} times {factor}. "
                "For a power type ^, for a subscript _, and to multiply two numbers *.",
                before.start,
            )
        return node

    def at_factor(self) -> bool:
        """Whether the next token begins something that multiplies what stands before it."""
        kind = self.token.kind
        if kind == "|":
            return not calculus.at_bounds_bar(self) and (not self.in_bars or self.at_inner_bar())
        return kind in operands.OPENERS and not calculus.at_differential(self)

    def at_inner_bar(self) -> bool:
        """In |3 - 2|x - 5||, the bar after the 2 opens, as the two bars together later show."""
        bars = [place for place in range(self.place + 1, len(self.tokens)) if self.tokens[place].kind == "|"]
        coefficient = self.peek(-1).kind == "number" and self.peek().kind in ("name", "number")
        return coefficient and len(bars) == 2 and bars[1] == bars[0] + 1

    def signed(self, bare: bool = False) -> Node:
        """A power with any signs before it. `bare` is for an exponent without brackets: the -2 of x^-2."""
        sign = self.token
        if sign.kind not in _SIGNS:
            return self.power(bare)
        self.take()
        self.descend()
        operand = self.signed(bare)
        self.ascend()
        if sign.kind == "-":
            return self.negated(sign.start, operand)
        return self.node(_SIGNS[sign.kind], sign.start, operand, label=sign.text * (sign.kind == "±"))

    def negated(self, start: int, operand: Node) -> Node:
        return _negative(operand, start) or self.node(Kind.NEGATE, start, operand)

    def operand(self) -> Node:
        """One operand with nothing joined on: no exponent, no argument, no fraction."""
        self.descend()
        node = operands.operand(self, bare=True)
        self.ascend()
        return node

    def power(self, bare: bool = False) -> Node:
        start = self.token.start
        self.descend()
        node = operands.operand(self, bare)
        while True:
            kind = self.token.kind
            if kind == "^" and not calculus.at_side(self):
                node = self.raised(start, node)
            elif bare:
                break
            elif kind in _POSTFIX:
                self.take()
                node = self.node(_POSTFIX[kind], start, node)
            elif kind == "'" and node.kind in (Kind.NUMBER, Kind.DEGREES) and not node.brackets:
                self.fail('A prime cannot follow a number. Write minutes as a decimal, and feet as "ft".')
            elif kind == "'":
                node = self.primed(start, node, len(self.take().text))
            elif kind == "_" and node.brackets:
                node = calculus.bounds(self, start, replace(node, brackets=node.brackets[1:]))
            else:
                break
        self.ascend()
        return node

    def primed(self, start: int, node: Node, count: int) -> Node:
        for _ in range(count):
            node = self.node(Kind.PRIME, start, node)
        named = all(part.kind in (Kind.PRIME, Kind.SYMBOL) for part in node.walk())
        return operands.applied(self, start, node) if named and self.token.kind == "(" else node

    def raised(self, start: int, base: Node) -> Node:
        self.take()
        braced = self.token.kind == "{"
        if self.peek(braced).kind in ("°", "'"):
            self.accept("{")
            marks = [self.take()]
            while braced and self.token.kind == "'":
                marks.append(self.take())
            if marks[0].kind == "'" and base.kind is Kind.NUMBER:
                self.fail("A prime cannot follow a number.", marks[0])
            if braced:
                self.expect("}", "Nothing else can stand beside this raised sign.")
            if marks[0].kind == "°":
                return self.node(Kind.DEGREES, start, base)
            return self.primed(start, base, len(marks))
        exponent = self.signed(bare=True)
        exponent = exponent if braced else operands.unbracketed(exponent)
        if base.kind is Kind.SYMBOL and not base.brackets and self.token.kind == "_":
            base = replace(base, label=base.label + operands.subscript(self))
        node = self.node(Kind.POWER, start, base, exponent)
        if base.kind is Kind.NUMBER and exponent.label == "o":
            self.warn("The o is read as a letter. For degrees, type ° or deg.", start)
        elif base.label in ("f", "g") and exponent.brackets:
            self.warn("This is read as a power. For a higher derivative, use primes or d^4/dx^4.", start)
        elif (
            base.label == "e"
            and self.peek(-1).kind == "number"
            and self.token.kind == "name"
            and self.token.start == self.last_end
        ):
            self.warn(f"Only {self.peek(-1).text} is read as the exponent. Use brackets for more.", start)
        inverse = base.label in ("f", "g") and not base.brackets and exponent.label == "-1"
        return operands.applied(self, start, node) if inverse and self.token.kind == "(" else node

    def unexpected(self) -> NoReturn:
        """Fails with the likeliest reason that the current token cannot stand here."""
        token, before = self.token, self.peek(-1)
        shown = self.text[token.start : token.end] or token.text
        after = self.text[before.start : before.end] or before.text
        if token.kind == "end":
            self.fail(f"Something must follow the {after}." if self.place else "Type some maths here.")
        if shown == "=>":
            self.fail("=> is read as an arrow between two steps. For ≥, type >=.")
        if token.kind in ("arrow", "row"):
            self.fail("This holds more than one step. Give each step by itself.")
        if token.kind in operands.CLOSERS and self.place and before.kind in operands.OPERAND_ENDS:
            self.fail(f"This {shown} closes nothing. Remove it, or add its partner before it.")
        if token.kind in operands.CLOSERS and self.place:
            self.fail(f"Something is missing between {after} and {shown}.")
        if token.kind == ".":
            self.fail("This point belongs to no number. Put digits after it, or type * to multiply.")
        if token.kind == "…":
            self.fail("Dots can only end a decimal. Write out the terms that they stand for.")
        if token.kind == "_":
            self.fail("Only a letter can have a subscript.")
        if not self.place:
            self.fail(f"Something must come before the {shown}.")
        self.fail(f"{shown} cannot follow {after}. Is a number or a letter missing?")


def _negative(operand: Node, start: int) -> Node | None:
    """The operand with a minus sign made part of its numeral, where the sign stands directly on one."""
    span = (start, operand.span[1])
    if operand.brackets or operand.label.startswith("-"):
        return None
    if operand.kind is Kind.NUMBER:
        return Node(Kind.NUMBER, (), "-" + operand.label, span, operand.style, "", -operand.value)
    if operand.kind in (Kind.PERCENT, Kind.DEGREES) and (inner := _negative(operand.children[0], start)):
        return Node(operand.kind, (inner,), "", span)
    return None
