"""What operators work on: numbers, names, brackets, fractions, roots, functions and matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from smgse_engine.expression import calculus
from smgse_engine.expression.cursor import Commas
from smgse_engine.expression.numerals import read_number
from smgse_engine.expression.tokens import Token
from smgse_engine.expression.tree import Kind, Node
from smgse_engine.expression.vocabulary import FUNCTIONS, TRIGONOMETRIC

if TYPE_CHECKING:
    from smgse_engine.expression.grammar import Parser

_PARTNER = {"(": ")", "[": "]", "\\{": "\\}", "⟨": "⟩", "{": "}", "⌊": "⌋", "⌈": "⌉", "open|": "close|"}
CLOSERS = frozenset(_PARTNER.values())
OPERAND_ENDS = CLOSERS | {"number", "name", "unit", "%", "°", "!", "|"}


def operand(parser: Parser, bare: bool = False) -> Node:
    """One operand. A `bare` one, such as an exponent without brackets, joins nothing that follows it."""
    token = parser.token
    if token.kind in ("number", "currency"):
        number = read_number(parser, bare)
        return number if bare or not number.label.isdigit() else _mixed(parser, number)
    if token.kind == "name":
        return _name(parser, bare)
    if token.kind == "relation" and token.text == "<":
        return _angled(parser)
    if token.kind not in _READERS:
        parser.unexpected()
    return _READERS[token.kind](parser)


def unbracketed(node: Node) -> Node:
    """Without the round brackets that plain text needs where typeset maths has a bar or a raised position."""
    return replace(node, brackets=node.brackets[1:]) if node.brackets.startswith("(") else node


@contextmanager
def _inside(parser: Parser, commas: Commas, bars: bool = False) -> Iterator[None]:
    outer = parser.commas, parser.in_bars
    parser.commas, parser.in_bars = commas, bars
    yield
    parser.commas, parser.in_bars = outer


def _close(parser: Parser, opener: Token, *closers: str) -> Token:
    if parser.token.kind in closers:
        return parser.take()
    partner = closers[0][-1]
    if opener.kind == "{" and parser.token.kind in CLOSERS:  # braces are balanced by now, so the fault is this one
        parser.unexpected()
    if parser.token.kind == "end":
        parser.fail(f"This {opener.text} is never closed. Add a {partner} after it.", opener)
    if parser.token.kind in CLOSERS:
        parser.fail(f"A {partner} is needed here, to close the {opener.text}.")
    parser.unexpected()


def _mixed(parser: Parser, whole: Node) -> Node:
    """A whole number, with the fraction after it if the two make a mixed number."""
    start = whole.span[0]
    if parser.token.kind not in ("number", "frac"):
        return whole
    ahead = [parser.peek(n) for n in range(10)]
    kinds = [token.kind for token in ahead]
    for form in (["number", "/", "number"], ["frac", "number", "number"], ["frac", *["{", "number", "}"] * 2]):
        digits = [token.text for token in ahead[: len(form)] if token.kind == "number"]
        raised = kinds[len(form)] == "^" and "°" not in kinds[len(form) : len(form) + 3]
        if kinds[: len(form)] != form or raised or not "".join(digits).isdigit():
            continue
        if form[0] == "number":
            above, _, below = read_number(parser, True), parser.take(), read_number(parser, True)
            fraction = parser.node(Kind.DIVIDE, above.span[0], above, below)
        elif ahead[0].text != "frac":
            return whole
        elif (len(digits[0]), digits[0]) < (len(digits[1]), digits[1]):
            fraction = _fraction(parser)
        else:
            parser.warn(f"{whole.label} is multiplied by the fraction after it, which is not proper.", start)
            return whole
        return parser.node(Kind.MIXED, start, whole, fraction)
    return whole


def subscript(parser: Parser) -> str:
    """A subscript, as the ending of a name."""
    parser.take()
    parts = []
    if parser.accept("{"):
        while parser.token.kind in ("number", "name", "unit", "function", "+", "-", ","):
            parts.append(parser.take().text)
        parser.expect("}", "A subscript can hold only letters, digits, + and −.")
    elif parser.token.kind in ("number", "name", "unit", "function"):
        parts.append(parser.take().text)
    if not parts:
        parser.fail("A letter or a number must follow the _.")
    return "_" + "".join(parts).replace(" ", "")


def _name(parser: Parser, bare: bool) -> Node:
    if not bare and parser.token.text in ("d", "∂") and (found := calculus.derivative(parser)):
        return found
    if calculus.at_inner_differential(parser):
        return calculus.differential(parser)
    token = parser.take()
    label = token.text + subscript(parser) if parser.token.kind == "_" and not bare else token.text
    name = parser.node(Kind.SYMBOL, token.start, label=label)
    if bare or parser.token.kind != "(" or label in ("π", "e", "i"):
        return name
    inside = _bracket_contents(parser)
    letters = [part.text for part in inside if part.kind == "name"]
    simple = len(inside) == 1 or (len(inside) == 2 and inside[0].kind == "-")
    # H(65/32) at the end of k = H(65/32) is a value of a function, where m(x - 2) is a product.
    simple = simple or (not letters and inside[:1] != [] and inside[0].kind == "frac")
    defined = parser.peek(-2).kind == "end" and parser.peek(len(inside) + 2).text == "="
    if label in letters or not inside:
        return name
    if label in ("f", "g") or (simple and (label == "h" or label[0].isupper() or (defined and letters))):
        node = applied(parser, token.start, name)
        if not (simple and letters):
            parser.warn(f"{label} is read as a function. To multiply, type {label}*(…).", token.start)
        return node
    if label not in ("x", "y", "z"):
        parser.warn(f"{label} is read as multiplying the bracket. Name a function f or g.", token.start)
    return name


def _bracket_contents(parser: Parser) -> list[Token]:
    depth = 0
    for place in range(parser.place, len(parser.tokens)):
        depth += {"(": 1, ")": -1}.get(parser.tokens[place].kind, 0)
        if depth == 0:
            return parser.tokens[parser.place + 1 : place]
    return []


def applied(parser: Parser, start: int, function: Node) -> Node:
    return parser.node(Kind.APPLY, start, function, *_arguments(parser, "either"))


def _entries(parser: Parser, read: Callable[[], Node]) -> list[Node]:
    entries = [read()]
    while parser.accept(","):
        entries.append(read())
    return entries


def _arguments(parser: Parser, commas: Commas) -> list[Node]:
    opener = parser.take()
    with _inside(parser, commas):
        arguments = _entries(parser, parser.sum)
    _close(parser, opener, _PARTNER[opener.kind])
    return arguments


def _brackets(parser: Parser) -> Node:
    before, first, opener = parser.peek(-1), parser.place, parser.take()
    with _inside(parser, "either" if opener.kind == "(" else "separate"):
        rows = [_entries(parser, parser.sum if opener.kind == "⟨" else parser.relation)]
        while parser.accept(";"):
            rows.append(_entries(parser, parser.sum))
    entries = rows[0]
    interval = (")", "]") if len(entries) == 2 and opener.kind in "([" else ()
    closer = _close(parser, opener, _PARTNER[opener.kind], *interval)
    if len(rows) > 1:
        return _matrix(parser, opener, rows)
    if opener.kind == "[" and all(entry.label == "[]" or entry.brackets == "[" for entry in entries):
        rows = [list(e.children) if e.label == "[]" else [replace(e, brackets="")] for e in entries]
        return _matrix(parser, opener, rows)
    is_point = before.kind in ("end", "relation", ",", "name") and parser.token.kind not in ("*", "/", "^")
    if (
        opener.kind == "("
        and len(entries) > 1
        and not is_point
        and any(map(parser.at_tight_comma, range(first - parser.place, 0)))
    ):
        parser.warn(f"{parser.written(opener.start)} is read as a point. For a decimal, use a full stop.", opener.start)
    if len(entries) > 1 or opener.kind == "⟨":
        return parser.node(Kind.TUPLE, opener.start, *entries, label=opener.text + closer.text)
    (inner,) = entries
    if inner.kind is Kind.MATRIX and parser.token.kind != "_":
        return inner
    if inner.kind is Kind.RELATION:
        parser.fail(f"The {inner.label} sign cannot stand inside brackets.", opener)
    brackets = opener.text + inner.brackets
    return Node(inner.kind, inner.children, inner.label, inner.span, inner.style, brackets, inner.value)


def _angled(parser: Parser) -> Node:
    """A vector typed with less-than and greater-than signs: <2, 3>."""
    opener = parser.token
    if not any(token.text == ">" for token in parser.tokens[parser.place :]):
        parser.unexpected()
    parser.take()
    with _inside(parser, "separate"):
        entries = _entries(parser, parser.sum)
    if parser.token.text == "≥":  # the > and = of <1,2>=v
        parser.token = parser.token._replace(text="=")
    elif parser.take().text != ">":
        parser.fail("This vector is never closed. Add a > after it.", opener)
    return parser.node(Kind.TUPLE, opener.start, *entries, label="⟨⟩")


def _braces(parser: Parser) -> Node:
    opener = parser.take()
    with _inside(parser, "join"):
        entries = _entries(parser, parser.sum)
    if calculus.at_differential(parser) and not parser.differential:  # the numerator x dx
        entries[-1] = parser.node(Kind.MULTIPLY, entries[-1].span[0], entries[-1], calculus.differential(parser))
    _close(parser, opener, "}")
    return entries[0] if len(entries) == 1 else parser.node(Kind.TUPLE, opener.start, *entries, label="{}")


def _fenced(parser: Parser) -> Node:
    """Absolute value, floor or ceiling."""
    opener = parser.take()
    with _inside(parser, "join", bars=opener.text == "|"):
        inner = parser.sum()
    _close(parser, opener, *(("|", "close|") if opener.text == "|" else (_PARTNER[opener.kind],)))
    if opener.text != "|":
        return parser.node(Kind.FUNCTION, opener.start, inner, label="floor" if opener.text == "⌊" else "ceil")
    return _absolute(parser, opener.start, inner)


def _absolute(parser: Parser, start: int, inner: Node) -> Node:
    if inner.kind is Kind.MATRIX:
        return parser.node(Kind.FUNCTION, start, inner, label="det")
    return parser.node(Kind.ABSOLUTE, start, inner)


def _unseen_bracket(parser: Parser) -> Node:
    r"""What follows `\left.`, which is there to pair with the bar of evaluated bounds."""
    start = parser.take().start
    with _inside(parser, "join", bars=True):
        body = parser.sum()
    if parser.accept("|") or parser.accept("close|") or parser.accept("]"):
        return calculus.bounds(parser, start, body)
    return body


def _fraction(parser: Parser) -> Node:
    if found := calculus.derivative(parser):
        return found
    command = parser.take()
    parts = []
    for part in ("top", "bottom"):
        if parser.token.kind not in ("{", "number", "name", "unit"):
            parser.fail(f"The {part} of the fraction is missing. Type \\frac{{top}}{{bottom}}.")
        parts.append(parser.operand())
    if command.text == "binom":
        return parser.node(Kind.FUNCTION, command.start, *parts, label="binom")
    return parser.node(Kind.DIVIDE, command.start, *parts)


def _root(parser: Parser) -> Node:
    sign = parser.take()
    index = []
    if sign.text:
        index = [Node(Kind.NUMBER, (), sign.text, (sign.start, sign.end), value=Fraction(sign.text))]
    elif parser.token.kind == "[":
        opener = parser.take()
        index = [parser.sum()]
        _close(parser, opener, "]")
        if parser.token.kind not in OPENERS:  # √[x+1]: the square brackets held the radicand
            return parser.node(Kind.ROOT, sign.start, *index)
    if parser.token.kind in ("{", "("):
        braced = parser.token.kind == "{"
        radicand = operand(parser)
        return parser.node(Kind.ROOT, sign.start, radicand if braced else unbracketed(radicand), *index)
    separated = parser.token.kind == "number" and parser.peek().kind == ","  # √1,600
    node = parser.node(Kind.ROOT, sign.start, read_number(parser) if separated else parser.signed(bare=True), *index)
    if parser.token.kind == "name" and parser.token.start == parser.last_end:
        parser.warn(f"The root covers only {parser.written(sign.end).strip()}. Use brackets for more.", sign.start)
    return node


def _function(parser: Parser) -> Node:
    token = parser.take()
    name, base, exponent = token.text, None, None
    glued = parser.token.kind == "number" and parser.token.start == token.end and parser.peek().kind == "("
    if name == "log" and (glued or parser.accept("_")):
        base = calculus.script(parser)
    if parser.accept("^"):
        exponent = calculus.script(parser)
        if exponent.label == "-1" and name in TRIGONOMETRIC:
            name, exponent = "arc" + name, None
    least, most = FUNCTIONS[name]
    bracketed = parser.token.kind == "(" or (parser.token.kind == "[" and name != "det")
    if not bracketed and parser.token.kind not in OPENERS | {"|", "-"}:
        parser.fail(f"{name} needs something to work on, as in {name}(x).")
    arguments = _arguments(parser, "separate" if most > 1 else "join") if bracketed else [_bare_argument(parser)]
    if not least <= len(arguments) <= most:
        wanted = "one value" if most == 1 else "one or two values" if least == 1 else "two values"
        parser.fail(f"{name} takes {wanted}." + " For a base, type log_2(8)." * (name == "log"), token)
    if name == "abs":
        node = _absolute(parser, token.start, *arguments)
    elif name == "root":
        node = parser.node(Kind.ROOT, token.start, *arguments, style="call")
    else:
        arguments += [base] if base else []
        node = parser.node(Kind.FUNCTION, token.start, *arguments, label=name, style="" if bracketed else "bare")
    return parser.node(Kind.POWER, token.start, node, exponent, style="prefix") if exponent else node


def _bare_argument(parser: Parser) -> Node:
    """An argument without brackets: a coefficient and the letters after it, as in sin 2πx."""
    start = parser.token.start
    if parser.token.kind in ("|", "open|", "{", "[", "begin"):
        return operand(parser)
    node = parser.signed()
    while parser.token.kind == "name" and parser.token.text not in ("e", "d") and parser.at_factor():
        if any(part.label == parser.token.text for part in node.walk()):
            break
        node = parser.node(Kind.MULTIPLY, start, node, parser.power(bare=parser.peek().kind == "("))
    return node


def _environment(parser: Parser) -> Node:
    opener = parser.take()
    rows = []
    with _inside(parser, "join"):
        while parser.token.kind != "stop":
            rows.append([parser.relation()])
            while parser.accept("&"):
                rows[-1].append(parser.relation())
            if not parser.accept("row"):
                break
    if not rows:
        parser.fail("This block is empty.", opener)
    parser.expect("stop", f"\\end{{{opener.text}}} is needed here.")
    node = _matrix(parser, opener, rows)
    return _absolute(parser, opener.start, node) if opener.text == "vmatrix" else node


def _matrix(parser: Parser, opener: Token, rows: list[list[Node]]) -> Node:
    if len({len(row) for row in rows}) > 1:
        parser.fail("Every row of a matrix needs the same number of entries.", opener)
    if any(entry.kind is Kind.RELATION for row in rows for entry in row):
        parser.fail("A matrix cannot hold equations. Join them with the word and.", opener)
    nodes = [Node(Kind.ROW, tuple(row), span=(row[0].span[0], row[-1].span[1])) for row in rows]
    return parser.node(Kind.MATRIX, opener.start, *nodes)


def _unit(parser: Parser) -> Node:
    token = parser.take()
    return parser.node(Kind.UNIT, token.start, label=token.text)


def _reference(parser: Parser) -> Node:
    if not parser.references:
        parser.fail("A # belongs in a procedure, not in a step.")
    token = parser.take()
    return parser.node(Kind.REFERENCE, token.start, label=token.text)


_READERS: dict[str, Callable[[Parser], Node]] = {
    **dict.fromkeys(("(", "[", "\\{", "⟨"), _brackets),
    **dict.fromkeys(("|", "open|", "⌊", "⌈"), _fenced),
    "{": _braces,
    "open.": _unseen_bracket,
    "frac": _fraction,
    "root": _root,
    "function": _function,
    "begin": _environment,
    "unit": _unit,
    "reference": _reference,
    "integral": calculus.integral,
    "limit": calculus.limit,
}
OPENERS = frozenset({*_READERS, "number", "currency", "name"} - {"|"})
