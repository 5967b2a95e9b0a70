"""JSON Lines: a flat file with one transformation a line."""

import itertools
import json

from smgse_engine.corpus import Corpus
from smgse_engine.files import FileError
from smgse_engine.formats.table import Cell, TableRow

_FIELDS = (
    "example",
    "source",
    "target",
    "title",
    "family",
    "context",
    "tags",
    "notes",
    "credit",
    "note",
    "accepted",
    "annotations",
)


def lines_text(corpus: Corpus) -> str:
    """`step` counts the target's step from 1. ASCII, so that no reader finds a line break inside a line."""
    lines = []
    for example in corpus.examples:
        about = example.model_dump(include=set(_FIELDS), exclude_defaults=True)
        for place, (before, step) in enumerate(itertools.pairwise(example.steps), 2):
            own = step.model_dump(include={"note", "accepted", "annotations"}, exclude_defaults=True)
            line = {"example": example.id, "step": place, "source": before.text, "target": step.text, **about, **own}
            lines.append(json.dumps(line) + "\n")
    return "".join(lines)


def read_lines(text: str, name: str) -> list[TableRow]:
    """As a table, whose first row is its header."""
    records = []
    for line, typed in enumerate(text.split("\n"), 1):
        if typed.strip():
            try:
                record = json.loads(typed)
            except (ValueError, RecursionError):
                record = None
            if not isinstance(record, dict) or not {"source", "target"} <= record.keys():
                raise FileError(f'{name}, line {line}: each line must be a JSON object with "source" and "target".')
            records.append((line, record))
    fields = [
        field
        for field in dict.fromkeys(["source", "target", *(key for _, record in records for key in record)])
        if field != "step"
    ]
    rows = [TableRow(line, [Cell(_text(field, record.get(field))) for field in fields]) for line, record in records]
    return [TableRow(0, [Cell(field) for field in fields]), *rows]


def _text(field: str, value: object) -> str:
    if field == "tags" and isinstance(value, list):
        return "; ".join(map(str, value))
    return "" if value is None else value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
