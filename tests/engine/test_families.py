import itertools
import math
import re
from fractions import Fraction

import pytest

from smgse_engine import (
    Annotation,
    Corpus,
    Example,
    Settings,
    SmgseError,
    Step,
    Variation,
    apply,
    check,
    deciding_example,
    read,
    rivals,
    validate,
    vary,
    without_rivals,
)
from smgse_engine.corpus.editing import with_steps
from smgse_engine.expression.rewriting import with_values
from smgse_engine.families import with_variants

LIKE_TERMS, POWER_RULE, DISTRIBUTING = ("3x+5x", "8x"), ("d/dx 4x^6", "24x^5"), ("4(2x+3)", "8x+12")


@pytest.mark.parametrize(
    ("example", "source", "target"),
    [
        (LIKE_TERMS, "7+2y+9y", "7 + 11y"),
        (LIKE_TERMS, "2y-9y", "-7y"),
        (LIKE_TERMS, "x+4x", "5x"),
        (LIKE_TERMS, "6+4x-5x", "6 - x"),
        (LIKE_TERMS, "2a+7+9a=4", "11a + 7 = 4"),
        (LIKE_TERMS, "2ab+3ab", "5ab"),
        (LIKE_TERMS, "1.5x+2.25x", "3.75x"),
        (POWER_RULE, "d/dt 3t^2", "6t"),
        (POWER_RULE, r"\frac{d}{dx}x^5", "5x^{4}"),
        (DISTRIBUTING, "10-3(x+2)", "10 - 3x - 6"),
        (("2x=8", "x=4"), "3y=7", "y = 7/3"),
        (("3x+5x=16", "8x=16"), "2y+9y", "11y"),
        (("4x+7=19", "4x=12"), "6y+5>=23", "6y >= 18"),
        (("4x+7=19", "4x=12"), "23<6y+5", "18 < 6y"),
        (("-4x<20", "x>-5"), "-3y>=21", "y <= -7"),
        (("a^4*a^5", "a^9"), "7^2*7^6", "7^8"),
        (("a^4*a^5", "a^9"), "7^2*7", "7^3"),
        (("4(7+9)", "4*7+4*9"), "5(-3+8)", "5*(-3) + 5*8"),
        (POWER_RULE, "d/dx 2x^{13}", "26x^{12}"),
    ],
)
def test_applying(example, source, target):
    assert apply([example], source).target == target


@pytest.mark.parametrize(
    ("example", "source", "reason"),
    [
        (LIKE_TERMS, "2y+9z", "y and z are unlike"),
        (LIKE_TERMS, "3x*5x", "where the demonstration has 3x + 5x"),
        (("3x^2+5x^2", "8x^2"), "2x^2+9x^3", "wrong"),
        (("2x=8", "x=4"), "0x=3", "divides by zero"),
        (("3x=21", "x=7"), "-5x<30", "wrong"),
        (("a^4*a^5", "a^9"), "7^2*3^6", "7 and 3 are unlike"),
    ],
)
def test_a_procedure_that_does_not_fit_says_why(example, source, reason):
    found = apply([example], source)
    assert found.target is None and reason in found.reason


def test_further_examples_narrow_the_candidates():
    assert apply([("2+2", "4")], "5+5").target == "10"
    assert apply([("2+2", "4"), ("3+3", "9")], "5+5").target == "25"
    assert apply([("2+2", "4"), ("3+3", "1000")], "5+5").target is None


def test_a_later_candidate_is_used_when_the_first_goes_wrong():
    example, paper = ("2(y+2)", "2y+4"), Settings(model="paper")
    assert "b + b" in apply([example], example[0], paper).procedure.rule
    found = apply([example], "6(y+9)", paper)
    assert found.target == "6y + 54" and "a·b" in found.procedure.rule


def test_roles_can_be_supplied():
    assert apply([("9-4", "5")], "3+10", roles=[2, 1]).target == "7"


def test_a_poor_example_has_rivals_and_a_small_change_removes_them():
    poor = Example.of("poor", ["2^2", "4"])
    assert {str(rival.procedure) for rival in rivals(poor)} == {"#1 + #2", "#1 * #2"}
    assert without_rivals(poor) == ("3^2", "9")


def test_one_more_example_rules_out_what_survives_a_family():
    family = [Example.of("a", ["2+2", "4"]), Example.of("b", ["0+0", "0"])]
    assert [str(rival.procedure) for rival in rivals(*family)] == ["#1 * #2"]
    assert rivals(*family, deciding_example(family)) == []


@pytest.mark.parametrize(
    "steps",
    [
        "2x+3=11 → 2x=8 → x=4",
        "d/dx 4x^6 → 24x^5",
        "-3(2x-5) → -6x+15",
        "3x^2+5x^2 → 8x^2",
        "1/4+2/3 → 3/12+8/12 → 11/12",
        "c^2=5^2+12^2 → c^2=25+144 → c^2=169 → c=13",
        "2/9+5/9 → 7/9",
        "x^9/x^4 → x^5",
        "d/dt t^7 → 7t^6",
    ],
)
def test_ten_sound_and_distinct_variants_with_no_settings(steps):
    steps = tuple(steps.split(" → "))
    variants = vary(steps).variants
    assert len({variant.texts for variant in variants} - {steps}) == 10
    wanted = [check(*pair).verdict for pair in itertools.pairwise(steps)]
    for variant in variants:
        assert [check(*pair).verdict for pair in itertools.pairwise(variant.texts)] == wanted
        assert all(value and value.denominator == 1 for text in variant.texts for value in read(text).values)
    found = validate(Corpus(examples=variants))
    assert not found.errors and not {"not-first", "unannotated"} & {warning.kind for warning in found.warnings}


def test_exponents_stay_and_true_statements_stay_true():
    assert all(variant.texts[0].count("x^2") == 2 for variant in vary(["3x^2+5x^2", "8x^2"]).variants)
    facts = [read(variant.texts[1]).values for variant in vary(["7+3(4)=19", "7+12=19"]).variants]
    assert len(facts) == 10 and all(a + b == c for a, b, c in facts)


def varied(steps, count=5):
    """The texts of `count` variants, each of whose steps is valid."""
    found = [variant.texts for variant in vary(steps.split(" → "), count).variants]
    assert len(set(found)) == count
    assert all(check(*pair).verdict == "valid" for texts in found for pair in itertools.pairwise(texts))
    return found


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        (["6x+7x", "14x"], "step 2 of the original is wrong"),
        (["6+7", "13", r"\text{done}"], "step 3 of the original cannot"),
    ],
)
def test_an_original_that_is_not_sound_has_no_variants(steps, reason):
    found = vary(steps)
    assert found.variants == () and [reason in text for text in found.rejected] == [True]


def test_an_accepted_step_is_varied_although_it_is_wrong():
    slip = Step(text="42x", accepted="A slip to discuss")
    variants = vary(Example(id="e", steps=(Step(text="6x+7x"), slip)), 2).variants
    assert [variant.steps[1].accepted for variant in variants] == [slip.accepted] * 2


@pytest.mark.parametrize(
    ("steps", "form"),
    [
        ("(4*10^6)(7*10^3) → 28*10^9", r"\(\d+\*10\^6\)\(\d+\*10\^3\) → \d+\*10\^9"),
        ("300(1+0.07) → 321", r"\d+\(1\+0\.\d\d\) → \d+"),
        (r"\$3.25+\$4.39 → \$7.64", r"\\\$\d+\.\d\d\+\\\$\d+\.\d\d → \\\$\d+\.\d\d"),
        ("1.05*48.00 → 50.40", r"\d\.\d\d\*\d+\.\d\d → \d+\.\d\d"),
        (r"y^7\cdot y^2 → y^9", r"(y\^(\d|\{\d\d\})(\\cdot | → )?){3}"),
    ],
)
def test_variants_keep_the_look_of_their_original(steps, form):
    assert all(re.fullmatch(form, " → ".join(texts)) for texts in varied(steps, 8))


@pytest.mark.parametrize(
    ("text", "value", "written"),
    [
        (r"\pi r^3", 12, r"\pi r^{12}"),
        (r"\pi r^3", -2, r"\pi r^{-2}"),
        (r"\log_3x", 12, r"\log_{12}x"),
        (r"\frac x3", 12, r"\frac x{12}"),
        (r"\sqrt3", 11, r"\sqrt{11}"),
        ("r^{3}", 12, "r^{12}"),
        ("r^3", 12, "r^12"),
        ("r*3", -2, "r*(-2)"),
        (r"\$3.25", Fraction(9, 2), r"\$4.50"),
    ],
)
def test_a_new_value_is_written_to_suit_its_place(text, value, written):
    tree = read(text)
    assert with_values(tree, {tree.numerals[0]: Fraction(value)}) == written


def test_different_numbers_stay_different_unless_the_author_says_otherwise():
    assert all(len(set(read(texts[0]).values)) == 4 for texts in varied("3a+4b+5c+6a → 9a+4b+5c", 10))
    equal = Example.of("e", ["3a+4b+6a", "9a+4b"]).replace(variation=Variation(conditions=("#1 = #2",)))
    assert vary(equal, 1).variants


def test_radicands_keep_their_nature():
    for texts in varied("2sqrt(7)+3sqrt(7)+sqrt(16) → 5sqrt(7)+4", 8):
        _, simplest, *_, square = map(int, read(texts[0]).values)
        assert math.isqrt(square) ** 2 == square and all(simplest % k**2 for k in range(2, simplest))


@pytest.mark.parametrize(
    "steps",
    [
        "x^2+11x+30 → (x+5)(x+6)",
        "10x^2+29x+21 → (2x+3)(5x+7)",
        "x^2-2x-35=0 → x=7 or x=-5",
        "x^2-2x+1 → (x-1)^2",
        "4x+3y=41, 9x-2y=31 → x=5, y=7",
    ],
)
def test_answers_are_drawn_first_where_few_sources_come_out_whole(steps):
    assert all(value.denominator == 1 for texts in varied(steps) for text in texts for value in read(text).values)


def test_a_guessed_procedure_does_not_shape_the_variants():
    variants = vary(["x^2+11x+30", "(x+5)(x+6)"], 6).variants
    assert len({a - b for a, b in (read(variant.texts[1]).values for variant in variants)}) > 1
    assert not validate(Corpus(examples=variants)).errors


def test_a_seed_fixes_the_variants():
    assert vary(LIKE_TERMS, seed=4) == vary(LIKE_TERMS, seed=4) != vary(LIKE_TERMS, seed=5)


def limited(**variation):
    return Example.of("e", ["2x+3=11", "2x=8", "x=4"]).replace(variation=Variation(**variation))


def test_locks_ranges_and_conditions():
    variants = vary(limited(locked=(1,), ranges={2: (20, 30)}, conditions=("#6 > 5",)), 5).variants
    values = [[value for text in variant.texts for value in read(text).values] for variant in variants]
    assert len(values) == 5 and all(v[0] == 2 and 20 <= v[1] <= 30 and v[5] > 5 for v in values)


def test_few_variants_are_accounted_for():
    found = vary(limited(conditions=("#1 > 5000",)), 3)
    assert found.variants == () and next(iter(found.rejected)) == "#1 > 5000"
    with pytest.raises(SmgseError, match="no numeral #9"):
        vary(limited(locked=(9,)))


def test_an_annotation_overrides_the_ranking():
    doubled = Annotation(annotator="ann", numeral=1, procedure="#1 * 2 + #2 - #1")
    example = Example(id="e", steps=(Step(text="3+4"), Step(text="7", annotations=(doubled,))))
    assert all(variant.steps[1].annotations == (doubled,) for variant in vary(example, 2).variants)


def test_variants_can_be_made_again_after_an_edit():
    original = Example.of("e", LIKE_TERMS)
    corpus = with_variants(Corpus(examples=(original,)), 0, original, vary(original, 2).variants)
    edited = corpus.examples[0].replace(steps=Example.of("e", ["3y+5y", "8y"]).steps)
    corpus = corpus.replace(examples=(edited, *corpus.examples[1:]))
    assert [warning.example for warning in validate(corpus).warnings if warning.kind == "outdated"] == ["e-v1", "e-v2"]
    again = with_variants(corpus, 0, edited, vary(edited, 2).variants)
    assert [(e.id, e.family, e.texts[1][-1]) for e in again.examples] == [
        (id, "e", "y") for id in ("e", "e-v1", "e-v2")
    ]


def test_limits_are_not_silently_moved_to_other_numbers():
    original = limited(ranges={6: (2, 3)})
    inserted = with_steps(original, [0, 1, Step(text="2x/2=8/2"), 2])
    with pytest.raises(SmgseError, match="before the steps changed"):
        vary(inserted)
    assert with_steps(inserted, [0, 1, 3]) == original
