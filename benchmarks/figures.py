"""A row of the table, and the arithmetic behind its figures."""

import math
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    target: str
    measured: str


def seconds(work: Callable[..., object], *arguments: object) -> float:
    """By the clock on the wall, which is what a user waits for."""
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def percentile(times: Sequence[float], rank: int) -> float:
    """By nearest rank, so that it is a time that was measured."""
    return sorted(times)[math.ceil(len(times) * rank / 100) - 1]


def shown(duration: float) -> str:
    value, unit = (duration * 1000, "ms") if duration < 0.2 else (duration, "s")
    return f"{value:.{2 if value < 2 else 1 if value < 20 else 0}f} {unit}"
