"""The whole study: every analysis of the paper's sections 4 and 5, as plain data that saves as JSON."""

from collections.abc import Iterable
from concurrent.futures import Executor
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from smgse_engine.corpus import Corpus, load_corpus
from smgse_engine.errors import SmgseError
from smgse_engine.parallel import Progress, mapped, reported
from smgse_engine.search import Settings
from smgse_engine.search.settings import ORDERINGS
from smgse_engine.shipped import shipped_path
from smgse_engine.study import measures
from smgse_engine.study.subproblems import transformations
from smgse_engine.study.transfer import transfer

Run = dict[str, Any]


def shipped_corpora() -> list[Corpus]:
    return [
        load_corpus(shipped_path(f"corpus/{name}.json")) for name in ("primary", "extended", "competing", "transfer")
    ]


def run_study(
    corpora: Iterable[Corpus],
    settings: Settings | None = None,
    *,
    orders: int = 100,
    resamples: int = 2_000,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Run:
    """The same `settings.seed` gives the same result on any executor. The model is the paper's by default.

    Examples tagged `competing` or `transfer` serve only those analyses, unless there are no others.
    """
    if orders < 1 or resamples < 1:
        raise SmgseError("A study needs at least one order and one resample.")
    settings = replace(settings or Settings(model="paper"), ordering="full")
    examples = [example for corpus in corpora for example in corpus.examples]
    ordinary = [example for example in examples if not {"competing", "transfer"} & set(example.tags)]
    included = [example for example in examples if not ordinary or "transfer" not in example.tags]
    results = mapped(partial(transformations, settings=settings, orders=orders), included, executor, batch=4)
    main: list[measures.Transformation] = []
    competing: list[measures.Transformation] = []
    for example, found in zip(included, reported(results, len(included), progress), strict=True):
        competing += found if "competing" in example.tags else []
        main += found if "competing" not in example.tags or not ordinary else []
    if not main:
        raise SmgseError("There is nothing to study: no changed number is annotated with a procedure that gives it.")
    records = [problem.record for step in main for problem in step]
    analyses = {
        "given operations": (main, ""),
        "eight operations": (main, "eight "),
        "competing operations": (competing, ""),
    }
    return {
        "format": "smgse-study",
        "settings": {
            **{key: list(value) if isinstance(value, tuple) else value for key, value in asdict(settings).items()},
            "orders": orders,
            "resamples": resamples,
        },
        "transformations": len(main),
        "subproblems": len(records),
        "with_several_numbers": sum(len(step) > 1 for step in main),
        "conditions": {name: measures.condition(main, name) for name in ORDERINGS},
        "contrasts": measures.contrasts(main, resamples, settings.seed),
        "complete": {name: measures.complete(main, name) for name in ("unguided", "full")},
        "transfer": transfer([e for e in examples if "transfer" in e.tags] or examples, settings),
        "operations": {
            title: {
                "subproblems": sum(map(len, corpus)),
                **{name: measures.condition(corpus, prefix + name) for name in ("full", "value-distance")},
            }
            for title, (corpus, prefix) in analyses.items()
            if corpus
        },
        "anchors": measures.anchors(records),
        "by_distance": measures.by_distance(records),
        "numbers": records + [problem.record for step in competing if ordinary for problem in step],
    }
