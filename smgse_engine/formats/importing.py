"""Brings a file or a pasted text in, choosing the reader by the file's ending."""

import re
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Any

from smgse_engine.corpus.storage import parse_corpus
from smgse_engine.files import FileError, decoded, read_bytes
from smgse_engine.formats import delimited, lines
from smgse_engine.formats.imported import Collector, Imported, Notice
from smgse_engine.formats.latex import read_latex
from smgse_engine.formats.plain import read_plain
from smgse_engine.formats.table import NO_HEADER, header_place, read_table

ENDINGS = (".tex", ".md", ".markdown", ".txt", ".csv", ".tsv", ".xlsx", ".jsonl", ".json")


def import_file(path: str | Path, *, encoding: str | None = None, executor: Executor | None = None) -> Imported:
    """A row that cannot be read is kept as typed, with a notice. Raises `FileError` if nothing can be."""
    path, name = Path(path), str(path)
    ending = path.suffix.lower()
    if ending not in ENDINGS:
        advice = (
            "Save it as xlsx or CSV." if ending in (".xls", ".ods", ".numbers") else f"Use one of: {' '.join(ENDINGS)}."
        )
        raise FileError(f"{name} has an ending that cannot be imported. {advice}")
    data = read_bytes(path)
    if not data.strip():
        raise FileError(f"{name} is empty.")
    collector = Collector(re.sub(r"\W+", "-", path.stem).strip("-").lower() or "example", executor)
    fields: dict[str, Any] = {}
    if ending == ".json" and not decoded(data, name, encoding).text.lstrip().startswith("["):
        corpus = parse_corpus(data, name)
        return Imported(corpus, (), sum(len(example.steps) for example in corpus.examples))
    if ending == ".xlsx":
        fields = _read_workbook(data, name, collector)
    else:
        text, guess = decoded(data, name, encoding)
        if guess:
            collector.notices.append(
                Notice(
                    None,
                    f"The file is not UTF-8 throughout and was read as {guess}. If signs look wrong, save it as UTF-8.",
                )
            )
        if ending in (".jsonl", ".json"):
            read_table(lines.read_lines(text, name), 0, collector)
        elif ending in (".csv", ".tsv"):
            fields = read_table(*delimited.read_rows(text, name), collector)
        elif ending == ".txt":
            fields = _read_any(text, collector)
        else:
            read_latex(text, collector, comments=ending == ".tex")
    if not collector.examples:
        hint = (
            r" Only display maths is read: align, gather, \[ \] or $$ $$."
            if ending in (".tex", ".md", ".markdown")
            else ""
        )
        raise FileError(f"No steps were found in {name}.{hint}")
    imported = collector.result()
    return replace(
        imported, corpus=type(imported.corpus).model_validate({**fields, "examples": imported.corpus.examples})
    )


def import_text(text: str) -> Imported:
    """The steps in a pasted text: a LaTeX block, cells from a spreadsheet, or plain lines."""
    collector = Collector("pasted")
    _read_any(text.replace("\r\n", "\n").replace("\r", "\n"), collector)
    return collector.result()


def _read_any(text: str, collector: Collector) -> dict[str, Any]:
    try:
        table = delimited.read_rows(text, "") if "\t" in text else None  # what Excel calls Unicode Text
    except FileError:
        table = None
    if table:
        return read_table(*table, collector)
    outside_matrices = re.sub(r"(?s)\\begin\{(\w*matrix|array)\}.*?\\end\{\1\}", "", text)
    comments = not re.search(r"\d ?%", text)
    if not read_latex(text, collector, comments):
        if "\\\\" in outside_matrices:  # the rows of an align, without the align
            read_latex(f"\\[{text}\\]", collector, comments)
        else:
            read_plain(text, collector)
    return {}


def _read_workbook(data: bytes, name: str, collector: Collector) -> dict[str, Any]:
    from smgse_engine.formats.workbook import read_sheets  # openpyxl takes long to import

    fields: dict[str, Any] = {}
    sheets = read_sheets(data, name)
    headers = {title: header_place(rows) for title, rows in sheets.items()}
    if all(header is None for header in headers.values()):
        raise FileError(f"{name} {NO_HEADER}.")
    for title, rows in sheets.items():
        known = len(collector.notices)
        if (header := headers[title]) is not None:
            fields |= read_table(rows, header, collector)
            collector.catch_up()
        elif any(cell.text for row in rows for cell in row.cells):
            collector.notices.append(Notice(None, f"It {NO_HEADER}, and is left out."))
        if len(sheets) > 1:
            collector.notices[known:] = [
                n._replace(message=f"Sheet {title}: {n.message}") for n in collector.notices[known:]
            ]
    return fields
