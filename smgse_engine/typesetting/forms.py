"""Turns a tree into the forms of typeset maths: rows, fractions, scripts, radicals, fences and tables."""

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from smgse_engine.expression import Expression, Kind, Node
from smgse_engine.expression.brackets import CLOSING, brackets_around, holds_differential, times_sign

Shape = Literal[
    # Leaves, which hold text.
    "number", "letter", "word", "sign", "operator", "relation", "comma", "large", "blank", "space",
    # Forms that hold others.
    "row", "fraction", "stack", "scripts", "under", "radical", "fence", "table",
]  # fmt: skip

_INFIX = {Kind.ADD: "+", Kind.SUBTRACT: "−", Kind.NEGATE: "−", Kind.POSITIVE: "+"}
_POSTFIX = {Kind.PERCENT: "%", Kind.DEGREES: "°", Kind.FACTORIAL: "!", Kind.PRIME: "′"}
_FENCED = {"floor": "⌊⌋", "ceil": "⌈⌉"}


class Form(NamedTuple):
    """The parts of `scripts` are base, lower and upper; of `radical`, radicand and index; of `table`, rows.

    The text of a `fence` is its two brackets. `node` is the node that this form draws, if it is a whole one.
    """

    shape: Shape
    text: str = ""
    parts: tuple["Form", ...] = ()
    node: Node | None = None


NOTHING = Form("row")
_SPACE = Form("space")


def _row(*parts: Form) -> Form:
    return Form("row", "", parts)


def _fence(brackets: str, inner: Form) -> Form:
    return Form("fence", brackets, (inner,))


def _scripts(base: Form, lower: Form = NOTHING, upper: Form = NOTHING) -> Form:
    return Form("scripts", "", (base, lower, upper))


def form_of(tree: Expression | Node, blanks: Collection[Node] = ()) -> Form:
    """`blanks` are numerals to leave for the reader to fill in."""
    if isinstance(tree, Node):
        return _Former(blanks).form(tree)
    whole = _Former(blanks).bracketed(tree.root, tree.root.brackets)
    return _row(Form("relation", tree.lead), whole) if tree.lead else whole


def terms(form: Form) -> list[Form]:
    """The form, cut wherever a line may break: before each relation, plus or minus outside all brackets."""
    found: list[list[Form]] = [[]]
    for part in _flattened(form):
        if found[-1] and (part.shape == "relation" or (part.shape == "operator" and part.text in "+−±∓")):
            found.append([])
        found[-1].append(part)
    return [_row(*parts) for parts in found]


def _flattened(form: Form) -> Iterator[Form]:
    if form.shape == "row":
        for part in form.parts:
            yield from _flattened(part)
    else:
        yield form


class _Former:
    def __init__(self, blanks: Collection[Node]) -> None:
        self.blanks = blanks

    def form(self, node: Node) -> Form:
        return Form("row", "", (Form("blank") if node in self.blanks else self._inside(node),), node)

    def bracketed(self, node: Node, brackets: str) -> Form:
        form = self.form(node)
        for bracket in reversed(brackets):
            form = _fence(bracket + CLOSING[bracket], form)
        return form

    def _child(self, node: Node, role: int) -> Form:
        return self.bracketed(node.children[role], brackets_around(node, role))

    def _listed(self, nodes: tuple[Node, ...]) -> Form:
        entries = [self.bracketed(node, node.brackets) for node in nodes]
        return _row(*[part for entry in entries for part in (Form("comma", ","), entry)][1:])

    def _inside(self, node: Node) -> Form:
        children = node.children
        match node.kind:
            case Kind.NUMBER:
                sign = "−" * node.label.startswith("-")
                return Form(
                    "number", sign + node.style.rstrip("…") + node.label.lstrip("-") + "…" * node.style.endswith("…")
                )
            case Kind.SYMBOL:
                name, _, subscript = node.label.partition("_")
                letter = Form("word" if name in ("∞", "Δ") else "letter", name)
                lower = Form("letter" if len(subscript) == 1 and subscript.isalpha() else "word", subscript)
                return _scripts(letter, lower) if subscript else letter
            case Kind.DIFFERENTIAL:
                return _row(Form("letter", "d"), self.form(children[0]))
            case Kind.UNIT | Kind.REFERENCE:
                return Form("word", "#" * (node.kind is Kind.REFERENCE) + node.label)
            case Kind.MULTIPLY:
                sign = times_sign(node)
                first = next(part for part in children[1].walk() if part.kind is not Kind.POWER)
                spaced = Kind.UNIT in (first.kind, children[0].kind) or first.kind in (
                    Kind.FUNCTION,
                    Kind.DERIVATIVE,
                    Kind.INTEGRAL,
                )
                return _row(
                    self._child(node, 0),
                    Form("operator", sign) if sign else _SPACE if spaced else NOTHING,
                    self._child(node, 1),
                )
            case Kind.DIVIDE if node.style != "÷":
                return Form("fraction", "", (self._listed(children[:1]), self._listed(children[1:])))
            case Kind.POWER if node.style == "prefix" and children[0].kind is Kind.FUNCTION:
                return self._function(children[0], self.form(children[1]))
            case Kind.POWER:
                return _scripts(self._child(node, 0), upper=self._listed(children[1:]))
            case Kind.ROOT:
                return Form(
                    "radical", "", (self._listed(children[:1]), self._listed(children[1:]) if children[1:] else NOTHING)
                )
            case Kind.ABSOLUTE:
                return _fence("||", self._listed(children))
            case Kind.MIXED:
                return _row(*map(self.form, children))
            case Kind.FUNCTION:
                return self._function(node, NOTHING)
            case Kind.APPLY:
                return _row(self.form(children[0]), _fence("()", self._listed(children[1:])))
            case Kind.TUPLE | Kind.ROW:
                return _fence(node.label or "[]", self._listed(children))
            case Kind.MATRIX:
                return _fence("[]", self._table(node))
            case Kind.CONTEXT | Kind.LIST:
                word = (
                    Form("comma", node.label or ":")
                    if node.label in ("", ",")
                    else _row(_SPACE, Form("relation", node.label), _SPACE)
                )
                return _row(self._listed(children[:1]), word, _SPACE, self._listed(children[1:]))
            case Kind.DERIVATIVE | Kind.INTEGRAL | Kind.BOUNDS | Kind.LIMIT:
                return self._calculus(node)
        if node.kind in _POSTFIX:
            return _row(self._child(node, 0), Form("sign", _POSTFIX[node.kind]))
        sign = _INFIX.get(node.kind) or node.label or node.style
        if len(children) == 1:
            return _row(Form("sign", sign), self._child(node, 0))
        return _row(
            self._child(node, 0),
            Form("relation" if node.kind is Kind.RELATION else "operator", sign),
            self._child(node, 1),
        )

    def _table(self, matrix: Node) -> Form:
        return Form(
            "table", "", tuple(_row(*[self._listed((entry,)) for entry in row.children]) for row in matrix.children)
        )

    def _function(self, node: Node, exponent: Form) -> Form:
        name, arguments, base = node.label, node.children, NOTHING
        if name in _FENCED and exponent is NOTHING:
            return _fence(_FENCED[name], self._listed(arguments))
        if name == "binom" and exponent is NOTHING:
            return _fence("()", Form("stack", "", tuple(map(self.form, arguments))))
        if name == "det" and arguments[0].kind is Kind.MATRIX:
            return _scripts(_fence("||", self._table(arguments[0])), upper=exponent)
        if name == "log" and arguments[1:]:
            arguments, base = arguments[:1], self.form(arguments[1])
        bare = node.style == "bare" and arguments[0].kind in (Kind.SYMBOL, Kind.NUMBER, Kind.ABSOLUTE, Kind.DEGREES)
        inside = self._listed(arguments)
        return _row(
            _scripts(Form("word", name), base, exponent), _row(_SPACE, inside) if bare else _fence("()", inside)
        )

    def _calculus(self, node: Node) -> Form:
        body, second, *rest = node.children
        if node.kind is Kind.BOUNDS:
            return _scripts(_fence("[]", self.form(body)), *map(self.form, (second, *rest)))
        if node.kind is Kind.INTEGRAL:
            sign = _scripts(Form("large", "∫"), *map(self.form, rest))
            ending = NOTHING if holds_differential(node) else _row(_SPACE, Form("letter", "d"), self.form(second))
            return _row(sign, _SPACE, self._child(node, 0), ending)
        operand = (
            _fence("()", self.form(body))
            if body.children and body.kind is not Kind.DIVIDE
            else _row(_SPACE, self.form(body))
        )
        if node.kind is Kind.LIMIT:
            point = _scripts(
                self.form(rest[0]), upper=Form("sign", node.label.replace("-", "−")) if node.label else NOTHING
            )
            return _row(
                Form("under", "", (Form("word", "lim"), _row(self.form(second), Form("sign", "→"), point))), operand
            )
        d = Form("letter", node.label)
        above, below = [self.form(order) for order in rest] or (NOTHING, NOTHING)
        inside = node.style == "quotient" and not body.children
        top = _row(_scripts(d, upper=above), self.form(body) if inside else NOTHING)
        return _row(
            Form("fraction", "", (top, _row(d, _scripts(self.form(second), upper=below)))),
            NOTHING if inside else operand,
        )
