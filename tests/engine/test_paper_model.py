import itertools
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from smgse_engine import Settings, SmgseError, complete_procedures, explain, read, read_procedure, to_text
from smgse_engine.composition import count_before
from smgse_engine.procedure import identity
from smgse_engine.search.reasons import why
from smgse_engine.search.settings import EIGHT_OPERATIONS, ORDERINGS
from tests.strategies import numbers, small_trees

PAPER = Settings(model="paper")
PAPERS_EXAMPLES = [
    ("c^2=5^2+12^2", "c^2=25+144", ["#2^#3", "#4^#5"]),
    ("3x+5x", "8x", ["#1+#2"]),
    (r"3x+12x+\frac{18}{3}-2^4", r"15x+\frac{18}{3}-2^4", ["#1+#2"]),
    (r"\frac{d}{dx}\,4x^6", "24x^5", ["#1*#2", "#2-1"]),
    ("(9-3)/(5-2)", "6/3", ["#1-#2", "#3-#4"]),
    ("4(2x+3)", "8x+12", ["#1*#2", "#1*#3"]),
    ("(10-6)^2+(8-5)^2", "4^2+3^2", ["#1-#2", "#4-#5"]),
    ("⟨2,3⟩·⟨5,4⟩: 2·5+3·4", "10+12", ["#5*#6", "#7*#8"]),
]


@pytest.mark.parametrize("model", ["paper", "textbook"])
@pytest.mark.parametrize(("source", "target", "intended"), PAPERS_EXAMPLES)
def test_the_papers_examples_come_first(source, target, intended, model):
    changed = explain(source, target, Settings(model=model)).changed
    assert [n.rank_of(read_procedure(p)) for n, p in zip(changed, intended, strict=True)] == [1] * len(intended)


@pytest.mark.parametrize(
    ("example", "tested", "anchor", "kind"),
    [(0, 2, "5^2", "executable"), (1, 4, "3", "numeric"), (2, 5, "3x", "non-executable")],
)
def test_effort_and_anchors(example, tested, anchor, kind):
    changed = explain(*PAPERS_EXAMPLES[example][:2], PAPER).changed
    assert sum(number.explanations[0].tested for number in changed) == tested
    assert (changed[0].anchor.text, changed[0].anchor.kind) == (anchor, kind)


def test_the_size_of_the_space():
    number = explain("c^2=5^2+12^2", "c^2=25+144", PAPER).changed[0]
    assert sum(len(stage.trials) for stage in number.stages()) == 945


def test_the_stages_of_equation_3():
    stages = list(explain(*PAPERS_EXAMPLES[2][:2], PAPER).changed[0].stages())
    tried = [str(trial.procedure) for stage in stages for trial in stage.trials]
    assert tried[:5] == ["#1 * #1", "#1 + #1", "#1 * #2", "#2 * #2", "#1 + #2"]
    assert [(stage.entered, stage.distance) for stage in stages[:4]] == [
        ("×", 0),
        ("3 (#1)", 1),
        ("+", 1),
        ("12 (#2)", 3),
    ]


def test_a_numeric_anchor_is_given_up_only_after_its_fallback():
    stages = explain("2x+3=11", "2x=8", PAPER).changed[0].stages()
    assert [name for name, _ in itertools.groupby(stage.name for stage in stages)] == [
        "visible",
        "fallback",
        "re-anchored",
    ]


@given(small_trees(3), numbers, st.booleans(), st.integers(0, 9))
def test_all_orderings_visit_each_candidate_once_and_counting_matches_running(tree, value, eight, seed):
    source, spaces = read(to_text(tree)), []
    for ordering in ORDERINGS:
        operations = EIGHT_OPERATIONS if eight else ()
        settings = Settings(
            model="paper", ordering=ordering, seed=seed, operations=operations, constants=(0, 1, -1, 2, -3)
        )
        (number,) = explain(source, value.label, settings, anchors={1: source.nodes[seed % len(source.nodes)]}).numbers
        trials = [(place, stage, trial) for place, stage in enumerate(number.stages(), 1) for trial in stage.trials]
        ran = [(t.procedure, s.name, place, tested) for tested, (place, s, t) in enumerate(trials, 1) if t.hit]
        assert [(e.procedure, e.stage, e.stage_number, e.tested) for e in number.explanations] == ran
        spaces.append(Counter(identity(trial.procedure, "paper") for _, _, trial in trials))
    assert all(space == spaces[0] for space in spaces)
    assert set(spaces[0].values()) <= {1}


def test_a_seed_fixes_a_random_order():
    def order(seed):
        number = explain("3x+5x", "8x", Settings(model="paper", ordering="unguided", seed=seed)).changed[0]
        return [explanation.procedure for explanation in number.explanations]

    assert order(1) == order(1) != order(2)


def test_knowledge_is_configurable():
    settings = Settings(model="paper", operations=("*",), constants=(8, 100))
    assert [str(e.procedure) for e in explain("3x", "300x", settings).changed[0].explanations] == ["#1 * 100"]
    with pytest.raises(SmgseError, match="no operation '%'"):
        Settings(operations=("%",))


def test_a_tower_of_powers_is_tested_without_being_worked_out():
    first = next(explain("9^9^9", "4", PAPER).changed[0].stages())
    assert (first.name, first.trials[0].result) == ("displayed", None)


def test_complete_procedures_come_by_rank_sum_and_can_be_counted():
    step = explain("4(2x+3)", "8x+12", Settings(model="paper", constants=(1, 2, 3, 4)))
    found = list(complete_procedures(step))
    lengths = [len(number.explanations) for number in step.changed]
    every = itertools.product(*(range(1, length + 1) for length in lengths))
    assert [p.ranks for p in found] == sorted(every, key=lambda ranks: (sum(ranks), ranks))
    assert [count_before(p.ranks, lengths) for p in found] == list(range(len(found)))


def test_the_derivative_as_a_rule():
    best = next(complete_procedures(explain("d/dx 4x^6", "24x^5", PAPER)))
    assert best.rule == "d/dx(a·x^b) → (a·b)·x^(b − 1)"
    assert best.run(read("d/dx 5x^3").values) == (15, 2)


def test_twenty_changed_numbers_give_their_first_procedures_without_the_rest():
    step = explain(
        "+".join(f"{n}*{n + 30}" for n in range(2, 22)), "+".join(str(n * (n + 30)) for n in range(2, 22)), PAPER
    )
    assert next(complete_procedures(step)).ranks == (1,) * 20


def test_why_a_rival_is_ahead():
    step = explain("9x+4=3x+20", "6x=16", PAPER)
    (sentence,) = why(step, step.changed[0], read_procedure("#1-#3"))
    assert sentence.startswith("3 + 3 comes before 9 − 3") and "−, which is not displayed" in sentence
    assert "exactly one operation" in why(step, step.changed[0], read_procedure("#1-#3+0"))[0]
