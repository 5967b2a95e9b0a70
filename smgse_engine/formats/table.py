"""Examples as the rows of a table, for CSV, TSV, xlsx and JSON Lines alike."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from pydantic import ValidationError

from smgse_engine.corpus import Corpus, Example, Step
from smgse_engine.corpus.storage import described
from smgse_engine.formats.imported import Collector, Notice

COLUMNS = (
    "example",
    "step",
    "title",
    "family",
    "context",
    "tags",
    "notes",
    "credit",
    "note",
    "accepted",
    "annotations",
    "more",
)
EXAMPLE_TEXTS = ("title", "family", "context", "notes", "credit")
_ALIASES = {
    **{name: name for name in (*COLUMNS, "source", "target", "text")},
    **dict.fromkeys(("id", "exampleid", "examples", "problem"), "example"),
    **dict.fromkeys(("before", "from"), "source"),
    **dict.fromkeys(("after", "to"), "target"),
    **dict.fromkeys(("expression", "steptext", "maths", "math"), "text"),
    "steps": "step",
    "stepnote": "note",
    "tag": "tags",
}
_DEEPEST_HEADER = 50


class Cell(NamedTuple):
    """`mangled` says what a spreadsheet seems to have made of what was typed: "a date", "a formula"."""

    text: str
    mangled: str = ""


class TableRow(NamedTuple):
    line: int
    cells: list[Cell]


def _column(cell: Cell) -> str:
    name = re.sub(r"[\W_]", "", cell.text.lower())
    return name if re.fullmatch(r"step\d+", name) else _ALIASES.get(name, "")


def _maths_columns(names: list[str]) -> list[str]:
    """The columns that hold steps: a pair, a numbered run, or one for an example's rows to go down."""
    if {"source", "target"} <= set(names):
        return ["source", "target"]
    if {"step1", "step2"} <= set(names):
        return [name for name in names if re.fullmatch(r"step\d+", name)]
    return sorted({"step", "text"}.intersection(names))[-1:] if "example" in names else []


def header_place(rows: list[TableRow]) -> int | None:
    """Which row names the columns. A title and blank rows may stand above it."""
    for place, row in enumerate(rows[:_DEEPEST_HEADER]):
        if _maths_columns(list(map(_column, row.cells))):
            return place
    return None


NO_HEADER = "has no header row such as source,target or example,step or step 1,step 2"


def read_table(rows: list[TableRow], header: int, collector: Collector) -> dict[str, Any]:
    """Returns the corpus's own fields, where an export of ours recorded them."""
    headings = [cell.text.strip() for cell in rows[header].cells]
    names = [_column(cell) for cell in rows[header].cells]
    names = [name if name not in names[:place] else "" for place, name in enumerate(names)]
    reader = _Reader(collector, _maths_columns(names))
    for line, cells in rows[header + 1 :]:
        if not any(cell.text.strip() for cell in cells) or [cell.text.strip() for cell in cells] == headings:
            continue
        known = {name: cell for name, cell in zip(names, cells, strict=False) if name}
        others = [
            (headings[at] if at < len(names) else "", cell.text)
            for at, cell in enumerate(cells)
            if cell.text.strip() and not "".join(names[at : at + 1])
        ]
        reader.add(line, known, others)
    reader.finish()
    return reader.corpus


class _Reader:
    def __init__(self, collector: Collector, columns: list[str]) -> None:
        self.collector, self.columns = collector, columns
        self.examples: dict[str, dict[str, Any]] = {}
        self.corpus: dict[str, Any] = {}
        self.lines: dict[str, int] = {}
        self.last = ""

    def add(self, line: int, cells: dict[str, Cell], others: list[tuple[str, str]]) -> None:
        text = {name: cells[name].text if name in cells else "" for name in _ALIASES.values()}
        maths = [cells.get(name, Cell("")) for name in self.columns]
        while maths[2:] and not maths[-1].text.strip():
            maths.pop()
        key = text["example"].strip() or ("" if maths[1:] else self.last)
        empty = not any(cell.text.strip() for cell in maths)
        if empty:
            typed = [*(cell.text for cell in cells.values()), *(value for _, value in others)]
            self.collector.notices.append(Notice(line, f"This row has no step: {' '.join(' '.join(typed).split())}"))
        elif maths[1:] and key in self.examples and self.examples[key]["steps"]:
            # Rows of one example chain up where each source is the target before.
            if self.examples[key]["steps"][-1]["text"].strip() == maths[0].text.strip():
                maths = maths[1:]
            else:
                self.examples[f"{key}\0{line}"] = self.examples.pop(key)
        if key not in self.examples:
            id = self.collector.new_id(key)
            key = key or id
            self.examples[key] = {"id": id, "steps": []}
            self.lines[id] = line
        self.last, example = key, self.examples[key]
        example.update({name: text[name] for name in EXAMPLE_TEXTS if text[name] and name not in example})
        if text["tags"].strip():
            example.setdefault("tags", [tag.strip() for tag in re.split(r"[;,]", text["tags"]) if tag.strip()])
        if empty:  # it may still name and describe the example whose steps follow
            return
        self.collector.rows += 1
        for cell in maths:
            example["steps"].append({"text": self._text(cell, line, example["id"])})
        if any(not heading for heading, _ in others):
            message = "This row has more cells than the header. If a step holds the separator, put it in quotes."
            self.collector.notices.append(Notice(line, message, example["id"], unreadable=True))
        notes = [text["note"], *(f"{heading}: {value}" if heading else value for heading, value in others)]
        step = example["steps"][-1]
        step.update(note="\n".join(filter(None, notes)), accepted=text["accepted"])
        try:
            step["annotations"] = json.loads(text["annotations"].strip() or "[]")
            more = json.loads(text["more"].strip() or "{}")
            Step.model_validate({**step, **more.get("step", {})})
            Example.model_validate({**example, **more.get("example", {}), "steps": []})
            Corpus.model_validate(more.get("corpus", {}))
        except (ValueError, TypeError, AttributeError, RecursionError) as error:
            cause = described(error) if isinstance(error, ValidationError) else "It is not valid JSON."
            self.collector.notices.append(
                Notice(line, f"The annotations or more cell is kept in the note. {cause}", example["id"])
            )
            step.update(annotations=[], note="\n".join(filter(None, [step["note"], text["annotations"], text["more"]])))
            return
        for fields, name in ((step, "step"), (example, "example"), (self.corpus, "corpus")):
            fields.update(
                {field: value for field, value in more.get(name, {}).items() if field not in ("steps", "examples")}
            )

    def _text(self, cell: Cell, line: int, id: str) -> str:
        if not cell.mangled:
            return self.collector.step(cell.text, line, id).text
        message = (
            f"The spreadsheet has turned this cell into {cell.mangled}: {cell.text}. "
            "Format the column as text and type it again."
        )
        self.collector.notices.append(Notice(line, message, id, unreadable=True))
        return f"{cell.text} [{cell.mangled}?]"  # so that it cannot pass for maths later

    def finish(self) -> None:
        ordered = sorted(self.examples.values(), key=lambda example: self.lines.get(example["id"], 0))
        self.collector.examples += [Example.model_validate(example) for example in ordered if example["steps"]]


def table_rows(corpus: Corpus) -> Iterator[list[str]]:
    """A header, then a row for each step. What has no column of its own goes into `more`, as JSON."""
    yield list(COLUMNS)
    whole = corpus.model_dump(exclude_defaults=True, exclude={"examples"})
    for example in corpus.examples:
        plain_tags = all(tag == tag.strip() != "" and not re.search("[;,]", tag) for tag in example.tags)
        spelt = {"id"} if example.id == example.id.strip() != "" else set()
        extra = example.model_dump(
            exclude_defaults=True, exclude={*spelt, "steps", *EXAMPLE_TEXTS, *(["tags"] if plain_tags else [])}
        )
        about = {name: getattr(example, name) for name in EXAMPLE_TEXTS} | {"tags": "; ".join(example.tags)}
        for step in example.steps:
            own = step.model_dump(exclude_defaults=True)
            row = {
                "example": example.id,
                "step": own.pop("text"),
                **about,
                "note": own.pop("note", ""),
                "accepted": own.pop("accepted", ""),
            }
            row["annotations"] = _json(own.pop("annotations", None))
            row["more"] = _json(
                {name: fields for name, fields in (("corpus", whole), ("example", extra), ("step", own)) if fields}
            )
            yield [row.get(name, "") for name in COLUMNS]
            whole, extra, about = {}, {}, {}


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False) if value else ""
