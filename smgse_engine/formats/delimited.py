"""CSV and TSV, as spreadsheets really save and open them."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from smgse_engine import limits
from smgse_engine.files import FileError
from smgse_engine.formats.table import NO_HEADER, Cell, TableRow, header_place

_SEPARATORS = ",;\t|"
_MONTH = "(?:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_DATE = re.compile(
    rf"(?i)(\d{{1,2}}[-. /]+{_MONTH}([-. /]+\d{{2,4}})?|{_MONTH}[-. /]+\d{{1,4}}"
    r"|\d{1,2}([/.-])\d{1,2}\3(19|20)\d\d|(19|20)\d\d([/-])\d\d\6\d\d)([ T]\d\d?:\d\d.*)?"
)
_ERROR = re.compile(r"#(NAME\?|VALUE!|REF!|DIV/0!|NUM!|N/A)|Err:\d+")
#: What a spreadsheet would not leave as text: a formula, a number, a date, or the mark that guards those.
_AT_RISK = re.compile(r"(?s)\s*[=+\-@'＝＋－＠].*|[\t\r\n].*|[\s(]*[$£€]?[\d.][\d\s.,:/%eE)+-]*|(?i:true|false)")


def _at_risk(text: str) -> bool:
    return bool(_AT_RISK.fullmatch(text) or _DATE.fullmatch(text) or _ERROR.fullmatch(text))


def cell_of(text: str) -> Cell:
    if text.startswith("'") and _at_risk(text[1:]):
        return Cell(text[1:])
    return Cell(
        text, "a date" if _DATE.fullmatch(text.strip()) else "an error" if _ERROR.fullmatch(text.strip()) else ""
    )


def read_rows(text: str, name: str) -> tuple[list[TableRow], int]:
    """The rows, and which is the header. The separator is the one under which a header appears."""
    csv.field_size_limit(limits.MAX_FILE_BYTES)
    for separator in _SEPARATORS:
        start = csv.reader(io.StringIO(text[:20_000]), delimiter=separator, skipinitialspace=True)
        if header_place([TableRow(0, [Cell(field) for field in fields]) for fields in start]) is None:
            continue
        # A space after each separator in the header means that such spaces are layout and not content.
        spaced = re.search(rf"(?i)(source|target|example|step)\"?{re.escape(separator)} ", text[:20_000]) is not None
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=spaced, strict=True)
        rows, line = [], 1
        try:
            for fields in reader:
                rows.append(TableRow(line, [cell_of(field) for field in fields]))
                line = reader.line_num + 1
        except csv.Error:
            raise FileError(
                f'{name}, line {line}: a quote is not closed properly. Inside a quoted cell, write "" for a quote.'
            ) from None
        if (header := header_place(rows)) is not None:
            return rows, header
    raise FileError(f"{name} {NO_HEADER}.")


def csv_bytes(rows: Iterable[Sequence[object]], separator: str = ",") -> bytes:
    """Text that a spreadsheet would change gets a leading apostrophe, which importing takes off again."""
    out = io.StringIO()
    guarded = ([f"'{cell}" if isinstance(cell, str) and _at_risk(cell) else cell for cell in row] for row in rows)
    csv.writer(out, delimiter=separator).writerows(guarded)
    return out.getvalue().encode("utf-8-sig", "backslashreplace")  # Excel needs the mark to take it as UTF-8
