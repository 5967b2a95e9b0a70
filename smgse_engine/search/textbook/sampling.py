"""Turns a tree into a quick floating-point function of its numerals and letters.

It is used only to weigh explanations. Whether a step is sound is decided, exactly, by `checking`.
"""

import cmath
import functools
import math
import operator
import zlib
from collections.abc import Callable
from typing import Any

from smgse_engine.expression import Kind, Node

#: Values for numerals (by node), for letters (by name), and for "±" (1 or −1).
Point = dict[Node | str, complex]
#: Gives a complex number, or a numpy array for a vector or a matrix.
Sampler = Callable[[Point], Any]

CONSTANTS = {"π": math.pi, "e": math.e, "i": 1j}
_STEP = 2e-3
_MOST_NESTED = 2  # derivatives and integrals inside one another; each multiplies the work
_FUNCTIONS: dict[str, Callable[..., complex]] = {
    **{name: getattr(cmath, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp")},
    **{f"arc{name}": getattr(cmath, f"a{name}") for name in ("sin", "cos", "tan")},
    "sec": lambda z: 1 / cmath.cos(z),
    "csc": lambda z: 1 / cmath.sin(z),
    "cot": lambda z: 1 / cmath.tan(z),
    "sech": lambda z: 1 / cmath.cosh(z),
    "coth": lambda z: 1 / cmath.tanh(z),
    "ln": lambda z: cmath.log(z + 0j),
    "log": lambda z, base=10: cmath.log(z + 0j, base),
}


class Unsampled(Exception):
    """The tree holds something that has no smooth numeric value."""


#: Sampling meets poles, overflows and shapes that do not fit. Each only means that it cannot tell.
FAILURES = (ArithmeticError, ValueError, TypeError, AttributeError, IndexError, Unsampled)


def arbitrary(name: str) -> float:
    """A fixed value between 1.1 and 1.6 that has no special relation to any other."""
    return 1.1 + zlib.crc32(name.encode()) % 9973 / 19946


def sampler(node: Node, nested: int = 0) -> Sampler:
    kind = node.kind
    if kind is Kind.NUMBER:
        return operator.itemgetter(node)
    if kind is Kind.SYMBOL:
        default = CONSTANTS.get(node.label) or arbitrary(node.label)
        return lambda point: point.get(node.label, default)
    if kind in (Kind.DERIVATIVE, Kind.INTEGRAL, Kind.BOUNDS, Kind.LIMIT, Kind.PRIME):
        return _calculus(node, nested + 1)
    if kind is Kind.APPLY:
        return _unknown_function(node, nested)
    parts = [sampler(child, nested) for child in node.children]
    if kind is Kind.PLUS_MINUS:
        sign = 1 if node.label == "±" else -1
        return lambda point: (parts[0](point) if parts[1:] else 0) + sign * point["±"] * parts[-1](point)
    function = _operation(node)
    if len(parts) == 2:
        a, b = parts
        return lambda point: function(a(point), b(point))
    return lambda point: function(*[part(point) for part in parts])


def _operation(node: Node) -> Callable[..., Any]:
    if node.kind is Kind.MULTIPLY and any(part.kind in (Kind.TUPLE, Kind.MATRIX) for part in node.walk()):
        return functools.partial(_array_product, node.style == "×")
    if node.kind in (Kind.TUPLE, Kind.MATRIX, Kind.ROW) or node.label == "det":
        import numpy

        # Entries stay Python numbers, which raise on a pole where numpy's would print a warning.
        return (
            (lambda matrix: complex(numpy.linalg.det(matrix.astype(complex))))
            if node.label == "det"
            else lambda *entries: numpy.array(entries, dtype=object)
        )
    function = _FUNCTIONS.get(node.label) if node.kind is Kind.FUNCTION else _OPERATIONS.get(node.kind)
    if function is None:
        raise Unsampled
    return function


def _array_product(cross: bool, a: Any, b: Any) -> Any:
    import numpy

    if not (numpy.ndim(a) and numpy.ndim(b)):
        return a * b
    if numpy.ndim(a) == numpy.ndim(b) == 1 and cross and len(a) == len(b) == 3:
        return a[[1, 2, 0]] * b[[2, 0, 1]] - a[[2, 0, 1]] * b[[1, 2, 0]]
    return a @ b if a.shape[-1] == b.shape[0] else a.ravel() @ b.ravel()


def _power(base: Any, exponent: complex) -> Any:
    # A negative base keeps its sign while a whole exponent is nudged, where a complex power would turn.
    whole = round(exponent.real)
    if base.real < 0 and not base.imag and abs(exponent - whole) < 0.01:
        return (-base) ** exponent * (-1 if whole % 2 else 1)
    return (base + 0j) ** exponent


def _root(radicand: complex, index: complex = 2) -> complex:
    if radicand.real < 0 and round(index.real) % 2:
        return -((-radicand) ** (1 / index))
    return (radicand + 0j) ** (1 / index)


_OPERATIONS: dict[Kind, Callable[..., Any]] = {
    Kind.ADD: operator.add,
    Kind.MIXED: operator.add,
    Kind.SUBTRACT: operator.sub,
    Kind.MULTIPLY: operator.mul,
    Kind.DIVIDE: operator.truediv,
    Kind.POWER: _power,
    Kind.ROOT: _root,
    Kind.NEGATE: operator.neg,
    Kind.POSITIVE: operator.pos,
    Kind.ABSOLUTE: lambda z: (abs(z) ** 2).sum() ** 0.5 if getattr(z, "ndim", 0) else abs(z),
    Kind.PERCENT: lambda z: z / 100,
    Kind.DEGREES: lambda z: z * math.pi / 180,
    Kind.UNIT: lambda: 1,
    Kind.DIFFERENTIAL: lambda variable: 1,
}


def _unknown_function(node: Node, nested: int) -> Sampler:
    """Any smooth function will do for f, so long as each f is the same one."""
    rate = arbitrary(str(node.children[0].shape()))
    arguments = [sampler(child, nested) for child in node.children[1:]]
    return lambda point: 2 + cmath.sin(rate * sum(argument(point) for argument in arguments))


def letters(node: Node) -> list[str]:
    """The letters that vary, in reading order."""
    heads = {part.children[0] for part in node.walk() if part.kind is Kind.APPLY}
    named = {inner for head in heads for inner in head.walk()}
    symbols = [part.label for part in node.walk() if part.kind is Kind.SYMBOL and part not in named]
    return [label for label in dict.fromkeys(symbols) if label not in CONSTANTS]


def derivative(body: Sampler, letter: str) -> Sampler:
    def slope(point: Point) -> Any:
        x = point.get(letter, arbitrary(letter))
        near, far = (body({**point, letter: x + h}) - body({**point, letter: x - h}) for h in (_STEP, 2 * _STEP))
        return (8 * near - far) / (12 * _STEP)

    return slope


# Seven-point Gauss-Legendre quadrature on [-1, 1], as (place, weight), applied to each half of an interval.
_GAUSS = (
    (0.0, 512 / 1225),
    *((sign * 0.4058451513773972, 0.3818300505051189) for sign in (1, -1)),
    *((sign * 0.7415311855993945, 0.2797053914892767) for sign in (1, -1)),
    *((sign * 0.9491079123427585, 0.1294849661688697) for sign in (1, -1)),
)
_QUADRATURE = [((x + middle) / 4, weight / 4) for middle in (1, 3) for x, weight in _GAUSS]


def _calculus(node: Node, nested: int) -> Sampler:
    if nested > _MOST_NESTED:
        raise Unsampled
    body, *rest = node.children
    if node.kind in (Kind.PRIME, Kind.DERIVATIVE) and body.kind is Kind.SYMBOL and body.label != "x":
        unknown = arbitrary(str(node.shape()))  # y′ and dy/dx are names, like any letter
        return lambda point: unknown
    inner = sampler(body, nested)
    if node.kind in (Kind.PRIME, Kind.BOUNDS):
        letter = rest[0].children[0].label if rest and rest[0].kind is Kind.RELATION else next(iter(letters(body)), "x")
    else:
        letter, rest = rest[0].label, rest[1:]
    if node.kind in (Kind.PRIME, Kind.DERIVATIVE):
        if rest and rest[0].value != 2:
            raise Unsampled
        return derivative(derivative(inner, letter) if rest else inner, letter)
    ends = [sampler(end.children[1] if end.kind is Kind.RELATION else end, nested) for end in rest]

    def at(point: Point, x: complex) -> Any:
        return inner({**point, letter: x})

    def integral(point: Point) -> Any:
        low, high = [end(point) for end in ends] or (1.3, point.get(letter, arbitrary(letter)))
        return (high - low) * sum(weight * at(point, low + (high - low) * x) for x, weight in _QUADRATURE)

    if node.kind is Kind.INTEGRAL:
        return integral
    if node.kind is Kind.LIMIT:
        return lambda point: (at(point, ends[0](point) + 1e-7) + at(point, ends[0](point) - 1e-7)) / 2
    return lambda point: at(point, ends[-1](point)) - (at(point, ends[0](point)) if ends[1:] else 0)
