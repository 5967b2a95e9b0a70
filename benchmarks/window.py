"""The window, which `benchmarks.typist` starts and types in, each time in a new process."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.figures import Row, percentile, shown
from benchmarks.inputs import Inputs, generated
from smgse_engine import load_corpus, save_corpus
from smgse_engine.shipped import shipped_path

_STARTS = 5
_MANY = 10_000


def _typist(*arguments: str | Path) -> Any:
    command = [sys.executable, "-m", "benchmarks.typist", *map(str, arguments)]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def start(inputs: Inputs) -> Iterator[Row]:
    def once() -> float:
        started = time.time()  # the one clock that two processes are sure to share
        return float(_typist()["ready"]) - started

    times = [once() for _ in range(_STARTS)]
    yield Row("`smgse-gui --example`, start to a usable window", "1.5 s", shown(median(times)))


def _session(inputs: Inputs, size: int) -> Any:
    """Opens `size` examples. The first are the showcase's, cut to one step, and the next step is typed in each."""
    showcase = load_corpus(shipped_path("corpus/showcase.json")).examples
    begun = tuple(example.replace(steps=example.steps[:1]) for example in showcase)
    others = generated(max(0, size - len(begun)))
    save_corpus(others.replace(examples=begun + others.examples), file := inputs.folder / "window.json")
    return _typist(file, *(example.texts[1] for example in showcase))


def _keys(times: list[tuple[float, float]]) -> str:
    """With processor time too, because a virtual machine that has been idle is often kept waiting by its host."""
    waited, used = zip(*times, strict=True)
    return (
        f"{shown(percentile(waited, 95))} by the clock, {shown(percentile(used, 95))} of processor time "
        f"(medians {shown(median(waited))} and {shown(median(used))}; {len(times)} keys)"
    )


def keystroke(inputs: Inputs) -> Iterator[Row]:
    keys = _session(inputs, 0)["keys"]
    yield Row("Keystroke to redrawn step, trees and list, 95th percentile", "50 ms", _keys(keys))


def many(inputs: Inputs) -> Iterator[Row]:
    found = _session(inputs, _MANY)
    own, *workers = found["megabytes"]
    memory = f"{own:.0f} MB, and {sum(workers):.0f} MB in worker processes" if own else "memory not measured"
    yield Row(f"Open {_MANY:,} examples in the window", "2 s; 400 MB", f"{shown(found['opening'])}; {memory}")
    yield Row("Keystroke there, while they are being checked, 95th percentile", "50 ms", _keys(found["keys"]))
