import itertools

import pytest

from smgse_engine import (
    Annotation,
    Corpus,
    Example,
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
    ],
)
def test_a_procedure_that_does_not_fit_says_why(example, source, reason):
    found = apply([example], source)
    assert found.target is None and reason in found.reason


def test_further_examples_narrow_the_candidates():
    assert apply([("2+2", "4")], "5+5").target == "10"
    assert apply([("2+2", "4"), ("3+3", "9")], "5+5").target == "25"
    assert apply([("2+2", "4"), ("3+3", "1000")], "5+5").target is None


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
