"""Random trees, and random texts that are nearly maths."""

from fractions import Fraction

from hypothesis import strategies as st

from smgse_engine.expression import Kind, Node
from smgse_engine.expression.rewriting import number


def _numeral(label):
    return Node(Kind.NUMBER, label=label, value=Fraction(label))


numbers = st.sampled_from(["0", "1", "2", "3", "12", "250", "-1", "-4", "0.5", "-2.75"]).map(_numeral)
letters = st.sampled_from([*"xyadefhimnoprs", "A", "θ", "π", "x_1", "v_max"]).map(
    lambda name: Node(Kind.SYMBOL, label=name)
)
_X = Node(Kind.SYMBOL, label="x")


def _made(kind, *children, label="", style=""):
    return st.tuples(*children).map(lambda parts: Node(kind, parts, label, style=style))


def _arithmetic(part):
    return st.one_of(
        *(_made(kind, part, part) for kind in (Kind.ADD, Kind.SUBTRACT, Kind.MULTIPLY, Kind.DIVIDE, Kind.POWER)),
        _made(Kind.MULTIPLY, part, part, style="·"),
    )


def _anything(part):
    x = st.just(_X)
    unary = (Kind.NEGATE, Kind.POSITIVE, Kind.ROOT, Kind.PERCENT, Kind.DEGREES, Kind.FACTORIAL)
    return st.one_of(
        _arithmetic(part),
        _arithmetic(part),
        *(_made(kind, part) for kind in unary),
        _made(Kind.MULTIPLY, part, part),
        _made(Kind.MULTIPLY, part, part, style="×"),
        _made(Kind.MULTIPLY, part, st.just(Node(Kind.UNIT, label="cm"))),
        _made(Kind.DIVIDE, part, part, style="÷"),
        _made(Kind.PLUS_MINUS, part, part, label="±"),
        _made(Kind.PLUS_MINUS, part, label="±"),
        _made(Kind.ABSOLUTE, part.filter(lambda node: node.kind is not Kind.MATRIX)),  # that is a determinant
        _made(Kind.ROOT, part, part),
        _made(Kind.FUNCTION, part, label="sin"),
        _made(Kind.FUNCTION, part, label="ln"),
        _made(Kind.FUNCTION, part, part, label="log"),
        _made(Kind.FUNCTION, part, part, label="gcd"),
        _made(Kind.DERIVATIVE, part, x, label="d"),
        _made(Kind.INTEGRAL, part, x, numbers, numbers),
        _made(Kind.BOUNDS, part, numbers, numbers),
        _made(Kind.LIMIT, part, x, numbers),
        _made(Kind.TUPLE, part, part, label="⟨⟩"),
        _made(Kind.TUPLE, part, part, label="()"),
        _made(Kind.MATRIX, _made(Kind.ROW, part, part), _made(Kind.ROW, part, part)),
        st.just(Node(Kind.MIXED, (number(Fraction(2)), number(Fraction(3, 4))))),
    )


def small_trees(leaves):
    return st.recursive(numbers | st.just(_X), _arithmetic, max_leaves=leaves)


expressions = st.recursive(numbers | letters, _anything, max_leaves=7)
trees = expressions | _made(Kind.RELATION, expressions, expressions, label="≤")

PIECES = [
    *"0123456789xydfe+-*/^=<>()[]{}|,.:;_!'%$&# \n°²½√π−≈∫⟨⟩\"",
    *[
        r"\frac",
        r"\sqrt",
        r"\left",
        r"\right",
        r"\text{",
        r"\begin{bmatrix}",
        r"\end{bmatrix}",
        r"\\",
        r"\int",
        r"\lim",
        r"\color",
        r"\pm",
        r"\cdot",
        r"\to",
    ],
    *["sin", "log", "gcd(", "dx", "d/dx", " or ", "9^9", "1e9", ",000", "#1", "#2", "lim_(x->0)", "round("],
]
near_maths = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)
