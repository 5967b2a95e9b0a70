from fractions import Fraction

import pytest
from hypothesis import given

from smgse_engine import ReadError, read, read_procedure
from smgse_engine.expression import NoValue
from smgse_engine.procedure import identity, readings, with_values
from tests.strategies import near_maths

VALUES = tuple(map(Fraction, (5, 2, -3, 12)))


@pytest.mark.parametrize(
    ("text", "shown", "result"),
    [
        ("#1 ^ #2", "5²", "25"),
        ("#3 ^ #2", "(−3)²", "9"),
        ("-#1 ^ #2", "−(5²)", "-25"),
        ("#1 - (#2 - 1)", "5 − (2 − 1)", "4"),
        ("#4 / gcd(#4, #3)", "12 ÷ gcd(12, −3)", "4"),
        ("#1 * #3", "5 × (−3)", "-15"),
        ("root(#4 - 4, 3)", "root(12 − 4, 3)", "2"),
        ("round(sqrt(#1), 2)", "round(√5, 2)", "2.24"),
        ("round(#1 / #2)", "round(5 ÷ 2)", "3"),
        ("abs(#3)", "|−3|", "3"),
    ],
)
def test_the_notation(text, shown, result):
    procedure = read_procedure(text)
    assert (str(procedure), with_values(procedure, VALUES), procedure.run(VALUES)) == (text, shown, Fraction(result))


@pytest.mark.parametrize(
    ("a", "b", "paper", "textbook"),
    [
        ("#1 + #2", "#2 + #1", True, True),
        ("#1 - #2", "#2 - #1", False, False),
        ("#1 - 1", "#1 + (-1)", False, True),
        ("#1 * #2 / #3", "#1 * (#2 / #3)", False, True),
        ("-(#1 * #2)", "-#1 * #2", False, True),
        ("#1 * #2", "-#1 * #2", False, False),
        ("#1 * #1", "#1 ^ 2", False, False),
        ("#1 ^ #2", "#1 ^ #3", False, False),
    ],
)
def test_when_two_procedures_are_one(a, b, paper, textbook):
    a, b = read_procedure(a), read_procedure(b)
    assert [identity(a, model) == identity(b, model) for model in ("paper", "textbook")] == [paper, textbook]


def test_typed_values_stand_for_every_numeral_that_has_them():
    values = read("c^2=5^2+12").values
    assert list(map(str, readings("5^2", values))) == ["#2 ^ #1", "#2 ^ #3"]
    assert list(map(str, readings("12-1", values))) == ["#4 - 1"]


@given(near_maths)
def test_any_text_is_a_procedure_that_prints_back_or_is_refused(text):
    try:
        procedure = read_procedure(text)
        result = procedure.run(VALUES)
    except (ReadError, NoValue):
        return
    assert read_procedure(str(procedure)).run(VALUES) == result
