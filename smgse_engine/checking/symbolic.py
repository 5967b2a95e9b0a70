"""Builds SymPy objects from trees, node by node: no text is ever handed to SymPy."""

import contextlib
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import sympy

from smgse_engine import limits
from smgse_engine.expression import Kind, Node, to_text
from smgse_engine.expression.arithmetic import TOO_LARGE, decimal_text, rounded
from smgse_engine.expression.vocabulary import ACCENTS, HYPERBOLIC, TRIGONOMETRIC

Expr = Any  # SymPy ships no types

_CONSTANTS = {"π": sympy.pi, "e": sympy.E, "i": sympy.I, "∞": sympy.oo}
_FUNCTIONS: dict[str, Callable[..., Expr]] = {
    **{name: getattr(sympy, name) for name in (*TRIGONOMETRIC, *HYPERBOLIC, "exp", "floor")},
    **{f"arc{name}": getattr(sympy, f"a{name}") for name in TRIGONOMETRIC},
    "ln": sympy.log,
    "log": lambda x, base=10: sympy.log(x, base),
    "ceil": sympy.ceiling,
    "gcd": lambda *values: sympy.gcd_list(values),
    "lcm": lambda *values: sympy.lcm_list(values),
    "min": sympy.Min,
    "max": sympy.Max,
    "binom": sympy.binomial,
    "det": lambda matrix: matrix.det(),
    "round": lambda x, places=0: sympy.Rational(
        rounded(Fraction(str(x if x.is_Rational else x.evalf(40))), Fraction(int(places)))
    ),
}
_LARGEST_SYMBOLIC_POWER = 400


class Unchecked(Exception):
    """The step holds something that cannot be checked. The message says what."""


@dataclass
class Meaning:
    """What a tree says, with what it needs in order to be defined, which SymPy would simplify away."""

    value: Expr = None
    nonzero: list[Expr] = field(default_factory=list)
    nonnegative: list[Expr] = field(default_factory=list)
    units: set[Expr] = field(default_factory=set)
    #: Stand-ins for what the step does not define: f(2), y′.
    opaque: set[Expr] = field(default_factory=set)
    #: The variable of an indefinite integral.
    integrated: Expr = None
    #: It holds a derivative, which books give without a word on its domain.
    differentiated: bool = False

    @property
    def letters(self) -> set[Expr]:
        return {s for part in (self.value, *self.nonzero, *self.nonnegative) for s in part.free_symbols}


def letter(name: str) -> Expr:
    return sympy.Symbol(name, real=True)


def is_matrix(value: Expr) -> bool:
    return bool(getattr(value, "is_Matrix", False))


def meaning(node: Node, branch: int = 1, values: Mapping[Node, Expr] | None = None) -> Meaning:
    """`branch` is the sign that ± takes, and `values` replaces numerals."""
    builder = _Builder(branch, values or {})
    builder.found.value = builder.build(node)
    return builder.found


def branches(*nodes: Node) -> tuple[int, ...]:
    return (1, -1) if any(part.kind is Kind.PLUS_MINUS for node in nodes for part in node.walk()) else (1,)


def shown(value: Expr) -> str:
    """For a message: exact if that is short, and otherwise to six digits."""
    if is_matrix(value):
        rows = [", ".join(map(shown, row)) for row in value.tolist()]
        return f"({', '.join(rows)})" if value.cols == 1 else f"[[{'], ['.join(rows)}]]"
    text = str(value)
    if value.is_Rational and value.q > 8 and len(text) < 24:
        text = decimal_text(Fraction(value.p, value.q)) or text
    if value.is_number and (len(text) > (24 if value.is_Rational else 14) or value.has(sympy.Float)):
        text = str(value.evalf(6, chop=value.has(sympy.I)))
    for sympy_form, ours in (("**", "^"), ("*I", "i"), ("I", "i"), ("pi", "π"), ("Abs", "abs"), ("log", "ln")):
        text = text.replace(sympy_form, ours) if value.is_number or sympy_form != "I" else text
    return text


class _Builder:
    def __init__(self, branch: int, values: Mapping[Node, Expr]) -> None:
        self.branch, self.values, self.found = branch, values, Meaning()

    def build(self, node: Node) -> Expr:
        kind = node.kind
        if kind is Kind.NUMBER:
            return self.values[node] if node in self.values else sympy.Rational(*node.value.as_integer_ratio())
        if kind is Kind.SYMBOL:
            return _CONSTANTS.get(node.label) or letter(node.label)
        if kind is Kind.UNIT:
            self.found.units.add(unit := sympy.Symbol(node.label, positive=True))
            return unit
        named = kind in (Kind.PRIME, Kind.DERIVATIVE) and _is_name(node)
        if kind is Kind.APPLY or named:
            return self._opaque(node)
        if kind in (Kind.DERIVATIVE, Kind.INTEGRAL, Kind.LIMIT, Kind.BOUNDS, Kind.PRIME):
            return self._calculus(node)
        if kind in (Kind.RELATION, Kind.LIST, Kind.CONTEXT):
            raise Unchecked("A statement stands where a value is needed.")
        return self._combine(node, [self.build(child) for child in node.children])

    def _opaque(self, node: Node) -> Expr:
        name = to_text(node)
        if node.kind is Kind.APPLY:
            arguments = ", ".join(shown(sympy.expand(self.build(child))) for child in node.children[1:])
            name = f"{to_text(node.children[0])}({arguments})"
        self.found.opaque.add(symbol := letter(name))
        return symbol

    def _combine(self, node: Node, parts: list[Expr]) -> Expr:
        match node.kind, parts:
            case Kind.ADD | Kind.MIXED, [a, b]:
                return a + b
            case Kind.SUBTRACT, [a, b]:
                return a - b
            case Kind.PLUS_MINUS, [*_]:
                signed = self.branch * (1 if node.label == "±" else -1) * parts[-1]
                return parts[0] + signed if parts[1:] else signed
            case Kind.MULTIPLY, [a, b] if is_matrix(a) and is_matrix(b) and 1 in a.shape and a.shape == b.shape:
                return a.cross(b) if node.style == "×" else a.dot(b)
            case Kind.MULTIPLY, [a, b] if _is_named_vector(a) and _is_named_vector(b):
                raise Unchecked("A product of vectors is checked only when their components are in brackets.")
            case Kind.MULTIPLY, [a, b]:
                return a * b
            case Kind.DIVIDE, [a, b]:
                self.found.nonzero.append(b)
                return a / b
            case Kind.POWER, [a, b]:
                return self._power(a, b)
            case Kind.ROOT, [a, *index]:
                return self._power(a, 1 / index[0] if index else sympy.S.Half)
            case Kind.NEGATE, [a]:
                return -a
            case Kind.DIFFERENTIAL, _:
                return sympy.S.One
            case Kind.POSITIVE, [a]:
                return a
            case Kind.ABSOLUTE, [a]:
                return (a.norm() if 1 in a.shape else a.det()) if is_matrix(a) else sympy.Abs(a)
            case Kind.PERCENT, [a]:
                return a / 100
            case Kind.DEGREES, [a]:
                return a * sympy.pi / 180
            case Kind.FACTORIAL, [a]:
                _require_small(a)
                return sympy.factorial(a)
            case Kind.MATRIX, [*rows]:
                return sympy.ImmutableMatrix([list(row) for row in rows])
            case Kind.TUPLE | Kind.ROW, [*entries]:
                if node.label in ("{}", "[)", "(]"):
                    raise Unchecked("Sets and intervals are not checked.")
                return sympy.ImmutableMatrix(entries)
        if node.label in ("ln", "log"):
            self.found.nonzero.append(parts[0])
            self.found.nonnegative.append(parts[0])
        if node.label in ("binom", "exp", "sinh", "cosh", "round"):
            _require_small(parts[-1] if node.label == "round" else parts[0])
        return _FUNCTIONS[node.label](*parts)

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        if is_matrix(base):
            if exponent == letter("T"):
                return base.T
            _require_small(exponent)
            return base**exponent
        if exponent.is_number and base not in (0, 1, -1):
            size = max(abs(base.p), base.q) if base.is_Rational else None
            if abs(exponent) > (limits.MAX_DIGITS / math.log10(size) if size else _LARGEST_SYMBOLIC_POWER):
                raise Unchecked(TOO_LARGE)
        if exponent.is_negative or exponent == 0:
            self.found.nonzero.append(base)
        if exponent.is_Rational and exponent.q % 2 == 0:
            self.found.nonnegative.append(base)
        elif exponent.is_Rational and exponent.q > 1 and not base.is_nonnegative:
            return sympy.sign(base) ** (exponent.p % 2) * sympy.Abs(base) ** exponent  # the real root
        return base**exponent

    def _calculus(self, node: Node) -> Expr:
        body, *rest = node.children
        inside = _Builder(self.branch, self.values)
        value = inside.build(body)
        if inside.found.opaque:
            raise Unchecked(f"The step does not say what {min(map(str, inside.found.opaque))} is.")
        if node.kind in (Kind.PRIME, Kind.BOUNDS):
            names = sorted(value.free_symbols, key=lambda s: (s.name not in "xt", s.name)) or [letter("x")]
            named = rest and rest[0].kind is Kind.RELATION
            variable = self.build(rest[0].children[0]) if named else names[0]
        else:
            variable, rest = self.build(rest[0]), rest[1:]
        ends = [self.build(end.children[1] if end.kind is Kind.RELATION else end) for end in rest]
        if node.kind is Kind.BOUNDS:
            return value.subs(variable, ends[-1]) - (value.subs(variable, ends[0]) if ends[1:] else 0)
        if node.kind is Kind.LIMIT:
            return sympy.limit(value, variable, ends[0], node.label or ("+-" if ends[0].is_finite else "+"))
        if node.kind is Kind.INTEGRAL and ends:
            return _definite(sympy.Integral(value, (variable, *ends)))
        self.found.nonzero += inside.found.nonzero
        self.found.nonnegative += inside.found.nonnegative
        if node.kind is Kind.INTEGRAL:
            self.found.integrated = variable
            return sympy.Integral(value, variable)
        if node.label != "∂" and letter("y") in value.free_symbols - {variable}:
            raise Unchecked(f"The step does not say how y depends on {variable}.")
        self.found.differentiated = True
        _require_small(order := ends[0] if ends else sympy.S.One)
        return value.diff(variable, order)


def _definite(integral: Expr) -> Expr:
    """By quadrature where that is sure, since an antiderivative can take minutes to find or to give up on."""
    (variable, *ends), body = integral.limits[0], integral.function
    if (
        integral.is_number
        and not body.is_rational_function()
        and all(body.subs(variable, end).is_finite for end in ends)
    ):
        with contextlib.suppress(sympy.PrecisionExhausted):
            return integral.evalf(35, strict=True)
    return integral.doit()


def _is_name(node: Node) -> bool:
    """Whether this is y′ or dy/dx, and no expression to differentiate."""
    body = node.children[0]
    if body.kind is Kind.PRIME:
        return _is_name(body)
    own = node.kind is Kind.DERIVATIVE and (body.label == node.children[1].label or not node.style)
    return body.kind is Kind.APPLY or (body.kind is Kind.SYMBOL and not own)


def _is_named_vector(value: Expr) -> bool:
    return any(symbol.name.endswith((ACCENTS["vec"], ACCENTS["hat"])) for symbol in value.free_symbols)


def _require_small(value: Expr) -> None:
    if value.is_number and abs(value) > _LARGEST_SYMBOLIC_POWER:
        raise Unchecked(TOO_LARGE)
