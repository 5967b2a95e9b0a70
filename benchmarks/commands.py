"""The `smgse` command, from the start of its process to the end."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from benchmarks.figures import Row, seconds, shown
from benchmarks.inputs import Inputs, generated
from smgse_engine import Corpus, save_corpus

_FEW, _MANY = 1_000, 10_000
_STARTS = 5


def _smgse(*arguments: str | Path) -> None:
    command = [sys.executable, "-m", "smgse_engine.cli", *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def start(inputs: Inputs) -> Iterator[Row]:
    times = [seconds(_smgse, "explain", "c^2 = 5^2 + 12^2", "c^2 = 25 + 144") for _ in range(_STARTS)]
    yield Row("`smgse explain`, start to answer", "0.4 s", shown(median(times)))


def study(inputs: Inputs) -> Iterator[Row]:
    taken = seconds(_smgse, "study", "--output", inputs.folder / "study")
    yield Row("The whole study on the shipped corpora, with its tables and figures", "10 s", shown(taken))


def validate(inputs: Inputs) -> Iterator[Row]:
    def timed(corpus: Corpus) -> float:
        save_corpus(corpus, file := inputs.folder / "validate.json")
        return seconds(_smgse, "validate", file)

    yield _scaling("`smgse validate`", timed)


def importing(inputs: Inputs) -> Iterator[Row]:
    def timed(corpus: Corpus) -> float:
        blocks = (" \\\\\n".join(example.texts) for example in corpus.examples)
        file = inputs.folder / "import.tex"
        file.write_text("".join(f"\\begin{{gather}}\n{b}\n\\end{{gather}}\n\n" for b in blocks), encoding="utf-8")
        return seconds(_smgse, "import", file, "--output", inputs.folder / "imported.json")

    yield _scaling("`smgse import` of LaTeX", timed)


def batch(inputs: Inputs) -> Iterator[Row]:
    def timed(corpus: Corpus) -> float:
        pairs = (example.texts[:2] for example in corpus.examples)
        file = inputs.folder / "batch.jsonl"
        file.write_text("".join(json.dumps({"source": s, "target": t}) + "\n" for s, t in pairs), encoding="utf-8")
        return seconds(_smgse, "explain", "--batch", file)

    yield _scaling("`smgse explain --batch`, a step from each", timed)


def _scaling(command: str, timed: Callable[[Corpus], float]) -> Row:
    few, many = timed(generated(_FEW)), timed(generated(_MANY))
    return Row(
        f"{command}: {_FEW:,} and {_MANY:,} examples",
        "linear, on all cores",
        f"{shown(few)} and {shown(many)}: {many / few:.1f} times as long",
    )
