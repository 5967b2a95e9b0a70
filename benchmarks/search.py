"""The two models, from text to ranked explanations. Each step is timed once, the first time that it is seen."""

import itertools
import random
import time
from collections.abc import Iterator
from statistics import median

from benchmarks.figures import Row, percentile, seconds, shown
from benchmarks.inputs import Inputs, Pair, shipped_steps
from smgse_engine import Settings, complete_procedures, explain
from smgse_engine.search import StepExplanation

PAPER = Settings(model="paper")
_MODELS = {"textbook": Settings(), "paper": PAPER}


def paper(inputs: Inputs) -> Iterator[Row]:
    """A step's time is shared among its changed numbers. The reference runs the same candidates one by one."""
    quick: list[float] = []
    steps = []
    for source, target in shipped_steps():
        start = time.perf_counter()
        steps.append(step := explain(source, target, PAPER))
        quick += _shares(time.perf_counter() - start, step)
    plain = [share for step in steps for share in _shares(seconds(_test_every_candidate, step), step)]
    yield Row(
        f"Paper model, for each changed number, reading and mapping included ({len(quick)} numbers)",
        "median 0.5 ms; 10 times as fast as testing every candidate",
        f"median {shown(median(quick))}; {median(plain) / median(quick):.0f} times as fast",
    )


def _shares(taken: float, step: StepExplanation) -> list[float]:
    return [taken / len(step.changed) for _ in step.changed]


def _test_every_candidate(step: StepExplanation) -> None:
    for number in step.changed:
        list(number.stages())


def textbook(inputs: Inputs) -> Iterator[Row]:
    times = [seconds(explain, source, target) for source, target in inputs.real_steps()]
    yield Row(
        f"Textbook model, for each step ({len(times)} {'given' if inputs.steps_file else 'shipped'} steps)",
        "median 5 ms; 99th percentile 50 ms",
        f"median {shown(median(times))}; 99th percentile {shown(percentile(times, 99))}",
    )


def large(inputs: Inputs) -> Iterator[Row]:
    times = {name: seconds(explain, *_products(30), settings) for name, settings in _MODELS.items()}
    yield Row("A step with 60 numerals, which become 30", "2 s", _by_model(times))


def procedures(inputs: Inputs) -> Iterator[Row]:
    def first_ten(settings: Settings) -> None:
        list(itertools.islice(complete_procedures(explain(*_products(20), settings)), 10))

    times = {name: seconds(first_ten, settings) for name, settings in _MODELS.items()}
    yield Row("Text to the first 10 whole procedures, with 20 changed numbers", "at once", _by_model(times))


def _products(count: int) -> Pair:
    """A sum of products, each worked out. Every product is above every factor, so that none is a copy."""
    chance = random.Random(count)
    factors = [(chance.randint(7, 40), chance.randint(7, 40)) for _ in range(count)]
    return " + ".join(f"{a} * {b}" for a, b in factors), " + ".join(str(a * b) for a, b in factors)


def _by_model(times: dict[str, float]) -> str:
    return "; ".join(f"{name} model {shown(taken)}" for name, taken in times.items())
