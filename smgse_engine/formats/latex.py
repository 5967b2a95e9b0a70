"""Imports the displays of a LaTeX or Markdown file. Side-by-side columns become separate examples."""

import re
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from smgse_engine.corpus import Example, Step
from smgse_engine.expression import ReadError, read
from smgse_engine.expression.tokens import Scanner, Token
from smgse_engine.formats.chains import Entry, sequences
from smgse_engine.formats.displays import Display, Row, displays, pieces, without_comments
from smgse_engine.formats.imported import BATCH, Collector, Notice
from smgse_engine.formats.macros import Macro, MacroError, argument, definitions, expanded
from smgse_engine.formats.plain import split_at_arrows
from smgse_engine.parallel import mapped

_TEXT = re.compile(r"\\(?:text|textrm|textit|textbf|mbox)\s*\{([^{}]*)\}")
_TRAILING_REMARK = re.compile(r"(?:\\q?quad\s*)+(?=\\(?:text|mbox))|(?=\\text\s*\{\s*\()")
_INTERTEXT = re.compile(r"\\(?:short)?intertext")
_JOINERS = ("or", "and")
_OPERATORS = ("+", "-", "±", "*", "÷")


@dataclass
class _Segment:
    """The cells of a row that make one statement."""

    column: int
    text: str
    tokens: list[Token]
    indented: bool
    note: str = ""


class _Reading(NamedTuple):
    """What one display holds."""

    examples: list[list[Step]]
    remarks: str
    notices: list[Notice]
    rows: int


def read_latex(text: str, collector: Collector, comments: bool = True) -> int:
    """Returns how many displays it found. Markdown has no `comments`: its % is a per cent sign."""
    macros, text = definitions(without_comments(text) if comments else text)
    for name, macro in macros.items():  # shorthands such as \beq decide where displays are
        if not macro.arity and re.fullmatch(r"\s*\\(begin|end)\s*\{[a-z*]+\}\s*", macro.body):
            text = re.sub(re.escape(name) + "(?![A-Za-z])", macro.body.replace("\\", "\\\\"), text)
    found = list(displays(text))
    readings = mapped(partial(_read_display, macros), found, collector.executor, BATCH)
    for display, reading in zip(found, readings, strict=True):
        examples = [
            Example(id=collector.new_id(), title=display.heading, notes=reading.remarks, steps=tuple(steps))
            for steps in reading.examples
        ]
        collector.examples += examples
        collector.rows += reading.rows
        collector.notices += [notice._replace(example=examples[0].id if examples else "") for notice in reading.notices]
    return len(found)


def _read_display(macros: dict[str, Macro], display: Display) -> _Reading:
    columns: dict[int, list[tuple[Row, _Segment]]] = {}
    remarks, notices, rows = [], [], 0
    for row in display.rows:
        try:
            segments, remark = _segments(expanded(row.text, macros), display.three_columns)
        except MacroError as error:
            segments, remark = [_Segment(0, "", [], False)], ""
            notices.append(Notice(row.line, f"{row.text} cannot be read: {error}", unreadable=True))
        if segments:
            segments[0].note = f"{segments[0].note} {remark}".strip()
            rows += 1
        elif remark:
            remarks.append(remark)
        for segment in segments:
            column = columns.setdefault(segment.column, [])
            # An indented row that starts with + or − carries on an expression too long for one line.
            if column and segment.indented and segment.tokens and segment.tokens[0].kind in _OPERATORS:
                column[-1][1].text += " " + segment.text
            else:
                column.append((row if len(segments) == 1 else Row(row.line, segment.text), segment))
    if display.rows and not display.closed:
        notices.append(
            Notice(display.rows[0].line, "This display is never closed. It is read to the end of its paragraph.")
        )
    examples = [
        steps
        for column in columns.values()
        for steps in sequences([entry for row, segment in column for entry in _entries(row, segment, notices)])
    ]
    if not any(notice.unreadable for notice in notices):  # a row can be readable and still continue nothing
        for text in (step.text for steps in examples for step in steps):
            try:
                read(text)
            except ReadError as error:
                notices.append(Notice(display.rows[0].line, f"{text} cannot be read: {error.hint}", unreadable=True))
    return _Reading(examples, " ".join(remarks), notices, rows)


def _tokens(cell: str) -> list[Token]:
    try:
        return Scanner(cell).tokens[:-1]
    except ReadError:
        return [Token("unreadable", cell, 0, 0)]


def _segments(row: str, three_columns: bool) -> tuple[list[_Segment], str]:
    """A row's statements, and its remarks in words."""
    remarks = []
    while (found := _INTERTEXT.search(row)) and (taken := argument(row, found.end())):
        remarks.append(taken[0])
        row = row[: found.start()] + row[taken[1] :]
    segments: list[_Segment] = []
    last, joining = -1, False
    for place, (_, cell) in enumerate(pieces(row, rows=False)):
        if not any(word.strip() in _JOINERS for word in _TEXT.findall(cell)):
            cell, *remark = _TRAILING_REMARK.split(cell, maxsplit=1)
            remarks += map(_in_words, remark)
        tokens = _tokens(cell)
        if not tokens:
            continue
        current = segments[-1] if segments else None
        starts = tokens[0].kind
        has_relation = current is not None and any(token.kind == "relation" for token in current.tokens)
        continues = last == place - 1 and (not has_relation if starts != "relation" else place % 2 or not has_relation)
        continues = continues and (starts == "relation" or (place % 2 and not _is_prose(cell, tokens)))
        trailing = (
            starts in _OPERATORS and place % 2 and last < place - 1 and not any(t.kind == "relation" for t in tokens)
        )
        if current and (
            joining or continues or trailing or starts in _JOINERS or current.tokens[-1].kind == "relation"
        ):
            current.text += " " + cell
            current.tokens += tokens
        elif _is_prose(cell, tokens) and (current or all(token.kind == "unit" for token in tokens)):
            remarks.append(_in_words(cell))
        else:
            segments.append(_Segment(0 if three_columns else place // 2, cell, tokens, indented=place % 2 == 1))
        last, joining = place, tokens[-1].kind in _JOINERS
    return segments, " ".join(remarks)


def _is_prose(cell: str, tokens: list[Token]) -> bool:
    words = _TEXT.findall(cell)
    return bool(words) and (
        cell.strip().startswith(("\\text", "(", "\\ldots")) or not any(t.kind == "relation" for t in tokens)
    )


def _in_words(cell: str) -> str:
    text = re.sub(r"\\(?:q?quad|[,;: ])", " ", _TEXT.sub(r"\1", cell)).replace(r"\ldots", "…")
    return " ".join(re.sub(r"\\([%$&#_])", r"\1", text).split())


def _entries(row: Row, segment: _Segment, notices: list[Notice]) -> list[Entry]:
    if not segment.tokens:
        return [Entry(row.text, None, "", segment.note)]
    sign, text = "", segment.text
    if (first := segment.tokens[0]).kind == "relation":
        sign, text = first.text, text[: first.start] + " " + text[first.end :]
    entries: list[Entry] = []
    try:
        for part in split_at_arrows(text) or [text]:
            tree = read(part)
            notices += [Notice(row.line, warning.message) for warning in tree.warnings]
            entries.append(Entry(part, tree.root, "" if entries else sign))
    except ReadError as error:
        notices.append(Notice(row.line, f"{row.text} cannot be read: {error.hint}", unreadable=True))
        return [Entry(row.text, None, sign, f"{segment.note} Not read on import: {error.hint}".strip())]
    return [*entries[:-1], entries[-1]._replace(note=segment.note)]
