"""Reads the labelled steps in `data/steps.txt`."""

from pathlib import Path


def labelled_steps():
    for line in (Path(__file__).parent / "data" / "steps.txt").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            step, labels = line.split(" :: ")
            source, target = step.split(" -> ")
            yield source, target, [[] if label.strip() == "?" else label.split("|") for label in labels.split(";")]
