"""Takes a corpus out, in the format that the file's ending names. Only what validates is exported."""

from concurrent.futures import Executor
from pathlib import Path

from smgse_engine.corpus import Corpus
from smgse_engine.corpus.storage import corpus_bytes
from smgse_engine.errors import SmgseError
from smgse_engine.files import FileError, write_bytes
from smgse_engine.formats.delimited import csv_bytes
from smgse_engine.formats.handout_html import html_handout
from smgse_engine.formats.handout_latex import latex_handout
from smgse_engine.formats.lines import lines_text
from smgse_engine.formats.table import table_rows
from smgse_engine.formats.worksheet import worksheet
from smgse_engine.parallel import Progress
from smgse_engine.validation import Finding, validate
from smgse_engine.wording import counted

DATA_FORMATS = {
    ".json": "Validated corpus",
    ".jsonl": "One transformation a line",
    ".csv": "CSV",
    ".tsv": "TSV",
    ".xlsx": "Excel workbook",
}
HANDOUT_FORMATS = {
    ".pdf": "PDF worksheet",
    ".html": "Web page worksheet",
    ".tex": "LaTeX worksheet",
    ".xml": "Moodle questions",
}


class ExportBlocked(SmgseError):
    """The corpus has `errors`, so nothing was written."""

    def __init__(self, errors: tuple[Finding, ...]) -> None:
        super().__init__(errors)
        self.errors = errors

    def __str__(self) -> str:
        return f"Nothing was exported, because of {counted(len(self.errors), 'error')}."


def export_corpus(
    corpus: Corpus,
    path: str | Path,
    *,
    family: str | None = None,
    faded: bool = False,
    skip_invalid: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> tuple[Finding, ...]:
    """Raises `ExportBlocked` while there are errors. With `skip_invalid`, it instead leaves their examples
    out and returns those errors. `family` exports one family alone, and `faded` applies to worksheets."""
    ending = Path(path).suffix.lower()
    if ending not in DATA_FORMATS | HANDOUT_FORMATS:
        raise FileError(
            f"{path} has an ending that cannot be exported. Use one of: {' '.join(DATA_FORMATS | HANDOUT_FORMATS)}."
        )
    if family is not None:
        corpus = corpus.replace(examples=tuple(example for example in corpus.examples if example.family == family))
        if not corpus.examples:
            raise SmgseError(f"No example is in the family {family}.")
    errors = validate(corpus, executor=executor, progress=progress).errors
    faulty = {error.place for error in errors}
    kept = tuple(example for place, example in enumerate(corpus.examples) if place not in faulty)
    if errors and not (skip_invalid and kept):
        raise ExportBlocked(errors)
    content = _content(corpus.replace(examples=kept), ending, faded)
    write_bytes(path, content if isinstance(content, bytes) else content.encode("utf-8", "backslashreplace"))
    return errors


def _content(corpus: Corpus, ending: str, faded: bool) -> str | bytes:
    # openpyxl and matplotlib take long to import, so the formats that need them are imported on first use.
    match ending:
        case ".json":
            return corpus_bytes(corpus)
        case ".jsonl":
            return lines_text(corpus)
        case ".csv" | ".tsv":
            return csv_bytes(table_rows(corpus), "," if ending == ".csv" else "\t")
        case ".xlsx":
            from smgse_engine.formats.workbook import workbook_bytes

            return workbook_bytes(table_rows(corpus))
        case ".tex":
            return latex_handout(worksheet(corpus, faded))
        case ".html":
            return html_handout(worksheet(corpus, faded))
        case ".xml":
            from smgse_engine.formats.moodle import moodle_xml

            return moodle_xml(worksheet(corpus, faded))
    from smgse_engine.formats.handout_pdf import pdf_handout

    return pdf_handout(worksheet(corpus, faded))
