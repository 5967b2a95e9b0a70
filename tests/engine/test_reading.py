import math
from fractions import Fraction

import pytest
from hypothesis import given

from smgse_engine import ReadError, limits, read, to_latex, to_text
from smgse_engine.expression import NoValue, TooLarge, Undefined, evaluate
from smgse_engine.typesetting.forms import form_of
from smgse_engine.typesetting.layout import laid_out
from tests.strategies import near_maths, trees

AT = {"x": Fraction(5), "y": Fraction(2), "n": Fraction(3), "b_1": Fraction(4), "I": Fraction(7), "θ": Fraction(6)}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-6^2+40", "4"),
        ("(-6)^2", "36"),
        ("2^2^3", "256"),
        ("2**-2", "1/4"),
        ("3/5 / 1/10", "6"),
        ("³√64", "4"),
        ("|x-|y-9||", "2"),
        ("72/6/4", "3"),
        ("1/2 ÷ 3/4", "2/3"),
        ("2[9-(1+3)]", "10"),
        ("2{9-[1+3]}", "10"),
        (r"\frac{24}{n(n+1)}", "2"),
        ("4 1/3 - 1/3", "4"),
        ("-2½", "-5/2"),
        (r"1\,\frac{3}{4}", "7/4"),
        ("1,250,000 + 1{,}000", "1251000"),
        ("12 000 + 1", "12001"),
        (r"\frac57+\frac17", "6/7"),
        (r"\sqrt[3]{-64}", "-4"),
        ("∛27 + 2√16", "11"),
        ("8^(2/3)", "4"),
        ("|1-|x-8||", "2"),
        ("|x||y|", "10"),
        (r"\log_{2}32 + log10(1000)", "8"),
        ("35% of 60", "21"),
        ("$4.50 + $3", "15/2"),
        ("$2+3$", "5"),
        ("b^2_1 + b₁", "20"),
        ("2I", "14"),
        (r"2\theta", "12"),
        ("007+.5", "15/2"),
        ("3¹⁰ − 2x²", "58999"),
        ("18 − 12 ÷ 4 × 2", "12"),
        ("2𝑥\u00a0+\u200b1", "11"),
        (r"\left(x+1\right)\cdot\textcolor{red}{2}", "12"),
        (r"2{\color{blue}x+1}", "11"),
        (r"\overbrace{1+2}^{\text{first}}+3", "6"),
        ("⟨1,2⟩·⟨3,4⟩", "11"),
        ("|<3,4>|", "5"),
        (r"\begin{vmatrix}2&1\\7&5\end{vmatrix}", "3"),
        ("⟨1,2⟩·⟨3,4⟩: 1·3+2·4", "11"),
        ("gcd(120,180) + 4!", "84"),
        ("0.1+0.2", "3/10"),
    ],
)
def test_exact_values(text, value):
    assert evaluate(read(text).root, AT) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3cos^2 x", 3 * math.cos(5) ** 2),
        (r"\sin 2x\cos y", math.sin(10) * math.cos(2)),
        ("6sin 30°", 3),
        ("2pi y", 4 * math.pi),
        (r"\tan^{-1}(1)", math.pi / 4),
        ("e^y", math.e**2),
    ],
)
def test_irrational_values(text, value):
    assert evaluate(read(text).root, AT) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "reading", "words"),
    [
        ("5/6x", "(5/6)x", "quotient times x"),
        ("8 ÷ 2(1+3)", "(8 ÷ 2)(1 + 3)", "quotient times"),
        ("3,5", "3.5", "decimal 3.5"),
        ("(2,300)", "(2, 300)", "point"),
        ("7e3", "7000", "7 × 10^3"),
        ("g(x-1)", "g(x - 1)", "function"),
        ("3 km", '3 "km"', "unit"),
        ("x2", "x*2", "x times 2"),
        ("√3x", "sqrt(3)x", "covers only 3"),
        ("x^1/2", "(x^1)/2", "exponent"),
        ("x = +-3", "x = ±3", "±"),
    ],
)
def test_an_ambiguous_form_is_read_one_way_with_a_warning(text, reading, words):
    tree = read(text)
    assert to_text(tree) == reading
    assert words in tree.warnings[0].message


@pytest.mark.parametrize("text", ["3x+5x", "f(x) = x(x+1)", "(2, 5)", "x + -3", r"\frac{3}{4}y", "1,000"])
def test_a_plain_form_gets_no_warning(text):
    assert read(text).warnings == ()


@pytest.mark.parametrize(
    ("text", "numerals"),
    [
        ("-3x-6", ["-3", "6"]),
        ("-3^2", ["3", "2"]),
        (r"\sqrt[3]{x_1^2}", ["3", "2"]),
        ("sin^2(3x)", ["2", "3"]),
        (r"\int_0^4 3x^2\,dx", ["0", "4", "3", "2"]),
        (r"\left.x^3\right|_1^2", ["3", "1", "2"]),
        ("1,200.50", ["1200.50"]),
    ],
)
def test_numerals_are_counted_in_reading_order(text, numerals):
    assert [node.label for node in read(text).numerals] == numerals


def test_a_node_knows_its_place_in_the_text():
    tree = read("2(x + 31)^4")
    assert [tree.text[slice(*node.span)] for node in tree.nodes] == [
        "2(x + 31)^4",
        "2",
        "(x + 31)^4",
        "x + 31",
        "x",
        "31",
        "4",
    ]


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("", 0, "Type some maths"),
        ("2(x+1", 1, "never closed"),
        ("x+1)", 3, "closes nothing"),
        ("3 +", 3, "must follow the +"),
        ("3 4", 2, "side by side"),
        (r"\frac{1}", 8, "bottom"),
        (r"2\tims 3", 1, r"\tims"),
        ("2 @ 3", 2, "@"),
        ("x=1 -> x=2", 4, "more than one step"),
        ("∫ x^2", 0, "dx"),
        ("[[1,2],[3]]", 0, "same number of entries"),
    ],
)
def test_bad_input_gets_its_place_and_a_hint(text, position, words):
    with pytest.raises(ReadError) as caught:
        read(text)
    assert words in caught.value.hint
    assert caught.value.caret() == f"{text}\n{' ' * position}^"


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("x" * 6000, limits.MAX_LENGTH),
        ("(" * 300 + "1" + ")" * 300, limits.MAX_NESTING),
        ("-" * 3000 + "x", limits.MAX_NESTING),
        ("2^" * 900 + "2", limits.MAX_NESTING),
        ("+".join("1" * 201), limits.MAX_NUMERALS),
        ("+".join("x" * 200), limits.MAX_DEPTH),
        ("x" + "'" * 3000, limits.MAX_NODES),
        ("9" * 1001, limits.MAX_DIGITS),
        ("1e99999", limits.MAX_DIGITS),
    ],
    ids=lambda value: str(value)[:8],
)
def test_a_refusal_names_the_limit(text, limit):
    with pytest.raises(ReadError, match=f"more than {limit} "):
        read(text)


@pytest.mark.parametrize(
    ("text", "error"), [("9^9^9", TooLarge), ("1/(3-3)", Undefined), ("sqrt(-4)", Undefined), ("z", NoValue)]
)
def test_values_that_do_not_exist(text, error):
    with pytest.raises(error):
        evaluate(read(text).root)


@given(trees)
def test_print_then_read_is_the_identity(tree):
    assert read(to_text(tree)).root.shape() == tree.shape()
    assert read(to_latex(tree)).root.shape() == tree.shape()


@given(near_maths)
def test_any_text_is_read_or_refused_at_a_place_within_it(text):
    try:
        tree = read(text)
    except ReadError as error:
        assert 0 <= error.span[0] <= len(text)
        return
    assert read(to_text(tree)).root.shape() == read(to_latex(tree)).root.shape() == tree.root.shape()
    drawn = {area.node for area in laid_out(form_of(tree), lambda text, italic: len(text) / 2).areas}
    assert drawn >= set(tree.numerals)
