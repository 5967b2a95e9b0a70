import pytest
from hypothesis import given

from smgse_engine import Settings, explain, read_procedure, to_text
from smgse_engine.search.reasons import why
from tests.labelled import labelled_steps
from tests.strategies import trees


@pytest.mark.parametrize(
    ("source", "target", "procedures"),
    [
        ("-4(x+3)", "-4x-12", ["#1", "-(#1*#2)"]),
        ("6-11", "-5", ["#1-#2"]),
        ("7x+9=30", "7x=30-9", ["#1", "#3", "#2"]),
        ("13t=91", "13t/13=91/13", ["#1", "#1", "#2", "#1"]),
        ("x+6x", "7x", ["1+#1"]),
        ("x*x^4", "x^5", ["#1+1"]),
        ("sqrt(81)+2", "9+2", ["sqrt(#1)", "#2"]),
        ("18/30", "3/5", ["#1/gcd(#1,#2)", "#2/gcd(#1,#2)"]),
        ("3/10+4/15", "9/30+8/30", ["#1*lcm(#2,#4)/#2", "lcm(#2,#4)", "#3*lcm(#2,#4)/#4", "lcm(#2,#4)"]),
        ("21x+35", "7(3x+5)", ["gcd(#1,#2)", "#1/gcd(#1,#2)", "#2/gcd(#1,#2)"]),
        ("b-4(7)(3)", "b-84", ["#1*#2*#3"]),
        ("x^2+14x=3", "x^2+14x+49=3+49", ["#1", "#2", "(#2/2)^2", "#3", "(#2/2)^2"]),
        ("3y=-9", "y=-3", ["#2/#1"]),
        ("x=22/7", "x≈3.14", ["round(#1/#2, 2)"]),
        ("x=sqrt(7)", "x≈2.646", ["round(sqrt(#1), 3)"]),
    ],
)
def test_what_real_steps_need(source, target, procedures):
    numbers = explain(source, target).numbers
    assert [n.rank_of(read_procedure(p)) for n, p in zip(numbers, procedures, strict=True)] == [1] * len(numbers)


def _uses(procedure):
    return {
        abs(part.number) if not part.operands and not part.numerals else str(part)
        for part in procedure.walk()
        if not part.operands
    }


@pytest.mark.parametrize(("source", "target", "labels"), list(labelled_steps()))
def test_labelled_steps_draw_on_the_intended_numbers(source, target, labels):
    for number, accepted in zip(explain(source, target).numbers, labels, strict=True):
        if accepted:
            assert _uses(number.explanations[0].procedure) in [_uses(read_procedure(label)) for label in accepted]


@pytest.mark.parametrize(
    ("source", "target", "numeral"),
    [("5x+2=37", "5(7)+2=37", 2), ("x^2-17x+66", "(x-6)(x-11)", 2), ("y=3x", "y=3(1000)", 2)],
)
def test_a_number_from_outside_is_doubted(source, target, numeral):
    assert explain(source, target).numbers[numeral - 1].status in ("doubtful", "unexplained")


def test_only_the_right_procedure_holds_for_other_numbers():
    step = explain("2^2", "4")
    holds = {str(e.procedure): e.holds for e in step.numbers[0].explanations}
    assert (holds["#1 ^ #2"], holds["#1 + #2"], holds["#1 * #2"]) == (True, False, False)
    assert "holds for other numbers" in why(step, step.numbers[0], read_procedure("#1+#2"))[0]


def test_a_cue_can_be_switched_off():
    def first(*off):
        return str(explain("3y=9", "y=3", Settings(cues_off=off)).numbers[0].explanations[0].procedure)

    assert (first(), first("holds", "distance", "roles")) == ("#2 / #1", "#1")


def test_sixty_numerals():
    terms = [(n, n + 40) for n in range(2, 32)]
    step = explain("+".join(f"{a}*{b}" for a, b in terms), "+".join(str(a * b) for a, b in terms))
    assert [n.explanations[0].procedure.numerals for n in step.numbers] == [(k, k + 1) for k in range(1, 61, 2)]


@given(trees, trees)
def test_every_explanation_gives_its_number_and_stands_in_the_trace(a, b):
    step, again = (explain(to_text(a), to_text(b)) for _ in range(2))
    for number, twin in zip(step.numbers, again.numbers, strict=True):
        assert number.explanations == twin.explanations
        stages = list(number.stages())
        for found in number.explanations:
            assert found.procedure.run(step.source.values) == number.value
            assert found.procedure in [trial.procedure for trial in stages[found.stage_number - 1].trials if trial.hit]
