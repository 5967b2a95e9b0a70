"""JSON Lines: a flat file with one transformation a line."""

import itertools
import json
import re
from collections.abc import Iterator

from smgse_engine.corpus import Corpus
from smgse_engine.files import FileError, json_fault
from smgse_engine.formats.table import EXAMPLE_TEXTS, Cell, TableRow

_VALUE = re.compile(r"[^\s,]")


def lines_text(corpus: Corpus) -> str:
    """`step` counts the target's step from 1. ASCII, so that no reader finds a line break inside a line."""
    lines = []
    for example in corpus.examples:
        about = example.model_dump(include={*EXAMPLE_TEXTS, "tags"}, exclude_defaults=True)
        for place, (before, step) in enumerate(itertools.pairwise(example.steps), 2):
            own = step.model_dump(include={"note", "accepted", "annotations"}, exclude_defaults=True)
            line = {"example": example.id, "step": place, "source": before.text, "target": step.text, **about, **own}
            lines.append(json.dumps(line) + "\n")
    return "".join(lines)


def read_lines(text: str, name: str) -> list[TableRow]:
    """As a table, whose first row is its header."""
    records = []
    for line, record in _records(text, name):
        if not isinstance(record, dict) or not {"source", "target"} <= record.keys():
            raise FileError(f'{name}, line {line}: each record must be a JSON object with "source" and "target".')
        records.append((line, record))
    fields = [
        field
        for field in dict.fromkeys(["source", "target", *(key for _, record in records for key in record)])
        if field != "step"
    ]
    rows = [TableRow(line, [Cell(_text(field, record.get(field))) for field in fields]) for line, record in records]
    return [TableRow(0, [Cell(field) for field in fields]), *rows]


def _records(text: str, name: str) -> Iterator[tuple[int, object]]:
    """Each value with the line where it starts. Programs also write them indented, or as one list."""
    decoder, line, counted = json.JSONDecoder(), 1, 0
    listed = text.lstrip().startswith("[")
    place, end = (text.index("[") + 1, len(text.rstrip().removesuffix("]"))) if listed else (0, len(text))
    while found := _VALUE.search(text, place, end):
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        try:
            record, place = decoder.raw_decode(text, found.start())
        except (ValueError, RecursionError) as error:
            raise FileError(f"{name}, line {line}: this is not valid JSON. {json_fault(error)}") from None
        yield line, record
    if listed and not text.rstrip().endswith("]"):
        raise FileError(f"{name} is cut short: its list is never closed.")


def _text(field: str, value: object) -> str:
    if field == "tags" and isinstance(value, list):
        return "; ".join(map(str, value))
    return "" if value is None else value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
