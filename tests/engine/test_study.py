from collections import Counter

import numpy
import pytest

from smgse_engine import Annotation, Corpus, Example, Settings, Step, explain, load_corpus, read_procedure, run_study
from smgse_engine.parallel import process_pool
from smgse_engine.search.paper.space import Space
from smgse_engine.search.settings import ORDERINGS
from smgse_engine.shipped import shipped_path
from smgse_engine.study import measures
from smgse_engine.study.subproblems import Outcome, Subproblem, sampled
from smgse_engine.study.tables import surprises


def example(id, source, target, *procedures, **fields):
    annotations = tuple(Annotation(numeral=k, procedure=p) for k, p in enumerate(procedures, 1))
    return Example(id=id, steps=(Step(text=source), Step(text=target, annotations=annotations)), **fields)


def test_a_tiny_corpus_worked_out_by_hand():
    # With + and × and no constants, two numerals give six candidates.
    # 3+4: the displayed sum is tested first.                          Rank 1, 1 tested.
    # 2+2 meant as a product: 2+2 displayed, then #1+#1, #2+#2,
    #      and with × #1*#1 and then the intended #1*#2.               Rank 5, 5 tested.
    # 9-4 needs a subtraction, which is not known.                     Not found, 6 tested.
    corpus = Corpus(
        examples=(
            example("a", "3+4", "7", "#1+#2"),
            example("b", "2+2", "4", "#1*#2"),
            example("c", "9-4", "5", "#1-#2"),
        )
    )
    run = run_study([corpus], Settings(model="paper", operations=("+", "*"), constants=()), resamples=10)
    full = run["conditions"]["full"]
    assert [full[measure] for measure in measures.MEASURES] == [2, 1, 2, 4, 12]
    assert run["conditions"]["unguided"]["ranges"]["alternatives"] == [0, 5]
    assert (run["complete"]["full"]["first"], run["complete"]["full"]["alternatives"]) == (1, 4)
    assert {cause: [r["example"] for r in records] for cause, records in surprises(run).items()} == {
        "an absent operation or constant": ["b"],
        "out of reach": ["c"],
    }


def test_reductions_and_the_bootstrap_worked_out_by_hand():
    def step(full, other):
        outcomes = {"full": (1, full), "unguided": (2, other), "visible-first": (1, full)}
        return [
            Subproblem(
                {
                    name: Outcome(numpy.array([rank]), numpy.array([tested]), 2)
                    for name, (rank, tested) in outcomes.items()
                },
                {},
            )
        ]

    # Totals are 6 against 110. A resample holds the first step twice (90%), the second twice (95%), or both.
    found = measures.contrasts([step(1, 10), step(5, 100)], 200, seed=0)["unguided"]
    assert found["tested_reduction"] == round(1 - 6 / 110, 4)
    assert found["tested_reduction_interval"] == found["each_reduction"] == [0.9, 0.95]
    assert found["first_gain_interval"] == [1, 1]


def test_transfer_worked_out_by_hand():
    # 2+2 is first read as the displayed sum, which fails on both products; 3·5 then selects #1 * #2.
    steps = [("2+2", "4"), ("3+5", "15"), ("4+6", "24")]
    family = Corpus(examples=tuple(example(s, s, t, "#1*#2", family="f") for s, t in steps))
    found = run_study([family], orders=1, resamples=1)["transfer"]
    assert (found["solved_by_top"], found["instances"], found["second_solved_after_first"]) == (0, 2, 1)


@pytest.mark.parametrize("ordering", ORDERINGS[:-1])
def test_the_fast_route_matches_plain_shuffling(ordering):
    intended, count = read_procedure("#1*#2"), 600
    outcomes = []
    for seed in range(count):
        step = explain(
            "2(2x+1)",
            "4x+2",
            Settings(model="paper", ordering=ordering, seed=seed, operations=("+", "*"), constants=(2, 3)),
        )
        rank = step.numbers[0].rank_of(intended)
        outcomes.append((rank, step.numbers[0].explanations[rank - 1].tested))
    space = Space(step.mapping.source, step.numbers[0].anchor.node, step.numbers[0].value, step.settings)
    fast = sampled(space, ordering, intended, 20_000, numpy.random.default_rng(0))
    shuffled, drawn = Counter(outcomes), Counter(zip(fast.ranks.tolist(), fast.tested.tolist(), strict=True))
    assert shuffled.keys() <= drawn.keys()
    assert max(abs(shuffled[pair] / count - drawn[pair] / 20_000) for pair in drawn) < 0.05
    assert numpy.mean(outcomes, axis=0) == pytest.approx([fast.ranks.mean(), fast.tested.mean()], rel=0.08)


def test_the_result_does_not_depend_on_the_processes():
    corpus = load_corpus(shipped_path("corpus/extended.json"))
    with process_pool(2) as pool:
        assert run_study([corpus], resamples=20, executor=pool) == run_study([corpus], resamples=20)


@pytest.mark.parametrize(
    ("name", "contexts", "numbers", "classes"),
    [
        ("primary", [11, 12, 12, 12], 79, [16, 15, 16]),
        ("extended", [5, 6, 6, 6], 41, [8, 7, 8]),
        ("competing", [6] * 4, 27, [0] * 3),
    ],
)
def test_the_shipped_corpora_have_the_papers_composition(name, contexts, numbers, classes):
    examples = load_corpus(shipped_path(f"corpus/{name}.json")).examples
    assert sorted(Counter(example.context for example in examples).values()) == contexts
    assert sum(len(example.steps[1].annotations) for example in examples) == numbers
    assert [sum(tag in example.tags for example in examples) for tag in ("local", "intermediate", "distant")] == classes


def test_each_competing_source_shows_four_operations():
    for example in load_corpus(shipped_path("corpus/competing.json")).examples:
        step = explain(*example.texts, Settings(model="paper"))
        space = Space(step.mapping.source, step.source.root, step.target.values[0], step.settings)
        assert len({operation for operation, _ in space.visible}) >= 4, example.id
