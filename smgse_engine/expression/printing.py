"""Writes a tree as plain text or as LaTeX. Either reads back to the same tree."""

import re
from abc import ABC, abstractmethod

from smgse_engine.expression import vocabulary
from smgse_engine.expression.brackets import (
    CLOSING,
    Level,
    brackets_around,
    edge,
    holds_differential,
    level,
    times_sign,
)
from smgse_engine.expression.tree import Expression, Kind, Node

_OPERATORS = {Kind.ADD: "+", Kind.SUBTRACT: "-", Kind.NEGATE: "-", Kind.POSITIVE: "+"}
_POSTFIX = {Kind.PERCENT: "%", Kind.DEGREES: "°", Kind.FACTORIAL: "!", Kind.PRIME: "'"}
_COMMANDS = {letter: f"\\{name}" for name, letter in vocabulary.GREEK.items()}


def to_text(tree: Expression | Node) -> str:
    """Plain text, as one would type it. A node is written without its own brackets."""
    return _Text().whole(tree)


def to_latex(tree: Expression | Node) -> str:
    """LaTeX for maths mode, needing only amsmath. A node is written without its own brackets."""
    return _Latex().whole(tree)


class _Printer(ABC):
    """What the two notations share. A subclass spells the signs and the two-dimensional forms."""

    stacked: bool
    signs: dict[str, str]

    def sign(self, sign: str) -> str:
        return self.signs.get(sign, sign)

    def whole(self, tree: Expression | Node) -> str:
        if isinstance(tree, Node):
            return self.write(tree)
        return f"{self.sign(tree.lead)} {self.fenced(self.write(tree.root), tree.root.brackets)}".strip()

    def child(self, node: Node, role: int) -> str:
        return self.fenced(self.write(node.children[role]), brackets_around(node, role, self.stacked))

    def fenced(self, text: str, brackets: str) -> str:
        for bracket in reversed(brackets):
            text = self.fence(bracket, text, CLOSING[bracket])
        return text

    def listed(self, nodes: tuple[Node, ...], joint: str = ", ") -> str:
        return joint.join(self.fenced(self.write(node), node.brackets) for node in nodes)

    def write(self, node: Node) -> str:
        kind, children = node.kind, node.children
        match kind:
            case Kind.NUMBER:
                currency, dots = node.style.rstrip("…"), self.sign("…") * node.style.endswith("…")
                return "-" * node.label.startswith("-") + self.sign(currency) + node.label.lstrip("-") + dots
            case Kind.SYMBOL:
                letter, _, subscript = node.label.partition("_")
                return self.letter(letter) + (self.subscript(subscript) if subscript else "")
            case Kind.MULTIPLY:
                left, right = self.child(node, 0), self.child(node, 1)
                sign = times_sign(node, self.stacked)
                return left + (self.sign(sign) if sign else self.gap(left, right)) + right
            case Kind.POWER if node.style == "prefix" and children[0].kind is Kind.FUNCTION:
                return self.function(children[0], "^" + self.script(children[1]))
            case Kind.POWER:
                return self.child(node, 0) + "^" + self.script(children[1])
            case Kind.FUNCTION:
                return self.function(node, "")
            case Kind.APPLY:
                return self.write(children[0]) + self.fence("(", self.listed(children[1:]), ")")
            case Kind.TUPLE:
                return self.fence(node.label[0], self.listed(children), node.label[1])
            case Kind.CONTEXT:
                return self.listed(children, ": ")
            case Kind.LIST:
                return self.listed(children, ", " if node.label == "," else f" {self.sign(node.label)} ")
            case Kind.INTEGRAL:
                ending = "" if holds_differential(node) else f"{self.sign(' ')}d{self.write(children[1])}"
                return f"{self.sign('∫')}{self.bounds(children[2:])} {self.child(node, 0)}{ending}"
            case Kind.DIFFERENTIAL:
                return f"d{self.write(children[0])}"
            case Kind.BOUNDS:
                return self.fence("[", self.write(children[0]), "]") + self.bounds(children[1:])
            case Kind.LIMIT:
                variable, point = self.write(children[1]), self.write(children[2])
                side = f"^{node.label}" if node.label else ""
                approach = f"{variable}{self.sign('→')}{point}{side}"
                return f"{self.sign('lim')}_{self.group(approach)}{self.argument(children[0])}"
        if kind in _POSTFIX:
            return self.child(node, 0) + self.sign(_POSTFIX[kind])
        if kind in _OPERATORS or kind in (Kind.PLUS_MINUS, Kind.RELATION) or node.style == "÷":
            sign = self.sign(_OPERATORS.get(kind) or node.label or node.style)
            if len(children) == 1:
                return sign + " " * sign[-1].isalpha() + self.child(node, 0)
            return f"{self.child(node, 0)} {sign} {self.child(node, 1)}"
        return self.form(node)

    def argument(self, node: Node) -> str:
        return self.fenced(self.write(node), "(")

    def function(self, node: Node, exponent: str) -> str:
        name, arguments = self.name(node.label), node.children
        if node.label == "log" and len(arguments) == 2:
            name, arguments = f"{name}_{self.script(arguments[1])}", arguments[:1]
        if len(arguments) == 1 and arguments[0].kind is Kind.ABSOLUTE and node.label == "ln":
            return name + exponent + self.write(arguments[0])
        return name + exponent + self.fence("(", self.listed(arguments), ")")

    def bounds(self, nodes: tuple[Node, ...]) -> str:
        return "".join(mark + self.script(node) for mark, node in zip("_^", nodes, strict=False))

    def derivative(self, node: Node) -> tuple[str, str, str]:
        """What stands above the bar, below it and after it."""
        body, variable, *orders = node.children
        above, below = [f"^{self.script(order)}" for order in orders] or ["", ""]
        d = self.letter(node.label)
        d += " " * (len(d) > 1)
        below = d + self.write(variable) + below
        if node.style == "quotient" and body.kind is Kind.SYMBOL and "_" not in body.label:
            return d + above + self.write(body), below, ""
        return d + above, below, self.argument(body)

    def subscript(self, text: str) -> str:
        return f"_{text}" if len(text) == 1 and text.isascii() else f"_{{{' '.join(self.pieces(text))}}}"

    def pieces(self, subscript: str) -> list[str]:
        return [subscript] if subscript not in vocabulary.WORDS or subscript in vocabulary.FUNCTIONS else [*subscript]

    @abstractmethod
    def fence(self, opener: str, text: str, closer: str) -> str: ...
    @abstractmethod
    def group(self, text: str) -> str: ...
    @abstractmethod
    def script(self, node: Node) -> str: ...
    @abstractmethod
    def letter(self, letter: str) -> str: ...
    @abstractmethod
    def name(self, function: str) -> str: ...
    @abstractmethod
    def gap(self, left: str, right: str) -> str: ...
    @abstractmethod
    def form(self, node: Node) -> str: ...


class _Text(_Printer):
    stacked = False
    signs = {"·": "*", "×": " × ", "≤": "<=", "≥": ">=", "≠": "!=", "→": " -> "}  # noqa: RUF012

    def fence(self, opener: str, text: str, closer: str) -> str:
        return f"({text})" if opener == "{" and ", " not in text else opener + text + closer

    def group(self, text: str) -> str:
        return f"({text})"

    def script(self, node: Node) -> str:
        text = self.write(node)
        return text if re.fullmatch(r"-?[0-9]+|[a-zA-Z]", text) else f"({text})"

    def letter(self, letter: str) -> str:
        return letter

    def name(self, function: str) -> str:
        return function

    def gap(self, left: str, right: str) -> str:
        """A space wherever letters or digits would otherwise run together into something else."""
        tail, head = re.search(r"[A-Za-z]*$", left), re.match(r"[A-Za-z]*", right)
        assert tail and head
        run = tail[0] + head[0]
        if re.search(r"[0-9]$", left) and re.match(r"[eE]$", right):
            return ""
        spells = run in vocabulary.WORDS or len(vocabulary.INNER_WORD.findall(run)) != len(run)
        after_script = re.search(r"[_^]-?\w+$", left) and right[0].isalnum()
        joins = bool(tail[0] and head[0]) and (spells or len(run) > 3 or bool(vocabulary.UNIT.fullmatch(run)))
        return " " * bool(joins or after_script or right[0] == '"' or re.match(r"d[/^]|∫", right))

    def part(self, node: Node, role: int) -> str:
        """One side of a slash."""
        child = node.children[role]
        if role == 0 and child.kind is Kind.MULTIPLY:
            plain = all(n.kind is not Kind.DIVIDE and not n.style for n in child.walk())
        else:
            plain = level(child, stacked=False) >= Level.SIGNED and child.kind is not Kind.MIXED
        end, text = edge(child, last=True, stacked=False), self.write(child)
        runs_on = end is not None and end.kind in (Kind.DERIVATIVE, Kind.LIMIT, Kind.MIXED, Kind.INTEGRAL)
        if any(part.kind is Kind.DIFFERENTIAL for part in child.walk()) and role == 0 and plain:
            return text
        return text if plain and not runs_on and not re.search(r"(^d|d.?|\^1)$", text) else f"({text})"

    def form(self, node: Node) -> str:
        children = node.children
        match node.kind:
            case Kind.UNIT:
                return f'"{node.label}"'
            case Kind.DIVIDE:
                return f"{self.part(node, 0)}/{self.part(node, 1)}"
            case Kind.MIXED:
                return self.listed(children, " ")
            case Kind.ROOT if node.style == "call":
                return f"root({self.listed(children)})"
            case Kind.ROOT:
                index = f"[{self.write(children[1])}]" if children[1:] else ""
                return f"sqrt{index}({self.write(children[0])})"
            case Kind.ABSOLUTE:
                inner = self.listed(children)
                return f"abs({inner})" if "|" in inner or "abs(" in inner else f"|{inner}|"
            case Kind.DERIVATIVE:
                return "{}/{}{}".format(*self.derivative(node))
            case Kind.MATRIX | Kind.ROW:
                return f"[{self.listed(children)}]"
        return f"#{node.label}"


class _Latex(_Printer):
    stacked = True
    signs = {  # noqa: RUF012
        "·": r" \cdot ",
        "×": r" \times ",
        "÷": r"\div",
        "±": r"\pm",
        "∓": r"\mp",
        "→": r" \to ",
        "≤": r"\le",
        "≥": r"\ge",
        "≠": r"\ne",
        "≈": r"\approx",
        "or": r"\text{ or }",
        "and": r"\text{ and }",
        "%": r"\%",
        "°": r"^{\circ}",
        "$": r"\$",
        "£": r"\pounds ",
        "…": r"\ldots ",
        " ": r"\,",
        "∫": r"\int",
        "lim": r"\lim",
        "{": r"\{",
        "}": r"\}",
        "⟨": r"\langle ",
        "⟩": r"\rangle ",
        **{sign: rf"\text{{{sign}}}" for sign in "€¥₹¢"},
    }

    def fence(self, opener: str, text: str, closer: str) -> str:
        if re.search(r"\\(frac|begin|int|binom)", text):
            return rf"\left{self.sign(opener)}{text}\right{self.sign(closer)}"
        return self.sign(opener) + text + self.sign(closer)

    def group(self, text: str) -> str:
        return f"{{{text}}}"

    def script(self, node: Node) -> str:
        return f"{{{self.listed((node,))}}}"

    def letter(self, letter: str) -> str:
        for command, accent in vocabulary.ACCENTS.items():
            if letter.endswith(accent) and letter[0].isascii():
                return rf"\{command}{{{letter[0]}}}"
        return _COMMANDS.get(letter, letter)

    def pieces(self, subscript: str) -> list[str]:
        return ["".join(f"{_COMMANDS[c]} " if c in _COMMANDS else c for c in p) for p in super().pieces(subscript)]

    def name(self, function: str) -> str:
        lacking = function in ("arcsec", "arccsc", "arccot", "sech", "csch", "lcm", "round", "floor", "ceil", "binom")
        return rf"\operatorname{{{function}}}" if lacking else f"\\{function}"

    def gap(self, left: str, right: str) -> str:
        if right.startswith(r"\text"):
            return r"\,"
        return " " * (left[-1].isalpha() and right[0].isalpha())

    def function(self, node: Node, exponent: str) -> str:
        if node.label == "binom" and not exponent:
            return r"\binom" + "".join(map(self.script, node.children))
        if node.label == "det" and node.children[0].kind is Kind.MATRIX and not exponent:
            return self.matrix(node.children[0], "vmatrix")
        return super().function(node, exponent)

    def matrix(self, node: Node, environment: str) -> str:
        rows = r" \\ ".join(self.listed(row.children, " & ") for row in node.children)
        return rf"\begin{{{environment}}} {rows} \end{{{environment}}}"

    def form(self, node: Node) -> str:
        children = node.children
        match node.kind:
            case Kind.UNIT:
                return r"\text{" + re.sub(r"[%&#_]", r"\\\g<0>", node.label) + "}"
            case Kind.DIVIDE:
                return r"\frac" + "".join(map(self.script, children))
            case Kind.MIXED:
                return self.listed(children, "")
            case Kind.ROOT:
                index = self.write(children[1]) if children[1:] else ""
                index = f"[{{{index}}}]" if "]" in index else index and f"[{index}]"  # TeX ends it at the first ]
                return rf"\sqrt{index}{self.script(children[0])}"
            case Kind.ABSOLUTE:
                return rf"\left|{self.listed(children)}\right|"
            case Kind.DERIVATIVE:
                return r"\frac{{{}}}{{{}}}{}".format(*self.derivative(node))
            case Kind.MATRIX:
                return self.matrix(node, "bmatrix")
            case Kind.ROW:
                return self.listed(children)
        return rf"\#{node.label}"
