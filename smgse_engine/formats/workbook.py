"""Excel workbooks (xlsx)."""

import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils.escape import unescape

from smgse_engine import limits
from smgse_engine.files import FileError
from smgse_engine.formats.table import Cell, TableRow

_LONGEST_CELL = 32_767  # Excel's own limit
_WIDEST = 200  # columns read; a sheet may claim thousands that are empty


def read_sheets(data: bytes, name: str) -> dict[str, list[TableRow]]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > limits.MAX_FILE_BYTES:
                raise FileError(f"{name} unzips to more than {limits.MAX_FILE_BYTES >> 20} MB, which is the limit.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs record them wrongly
                rows = enumerate(sheet.iter_rows(), 1)
                sheets[sheet.title] = [
                    TableRow(line, [_cell(cell) for cell in row[:_WIDEST]]) for line, row in rows if row
                ]
            return sheets
    except FileError:
        raise
    except Exception as error:  # a damaged workbook fails in zip, XML or openpyxl, each in ways of its own
        raise FileError(f"{name} is not an xlsx workbook, or it is damaged or protected by a password.") from error


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(str(value).removesuffix(" 00:00:00"), "a date")
    if value is None or cell.data_type in ("f", "e"):
        return Cell(str(value or ""), "an error" if cell.data_type == "e" else "")
    if isinstance(value, int | float) and not isinstance(value, bool):
        if re.search(r"[?#]/[?#\d]", cell.number_format) and (fraction := _as_fraction(value, cell.number_format)):
            return Cell(fraction)
        percent = "%" in cell.number_format
        return Cell(format(Decimal(f"{value * (100 if percent else 1):.15g}"), "f") + "%" * percent)
    return Cell(unescape(str(value)))


def _as_fraction(value: float, number_format: str) -> str:
    """Excel stores a typed 1 1/3 as 1.333…, and only the cell's format tells that it was a fraction."""
    fraction = Fraction(value).limit_denominator(9_999)
    if fraction.denominator == 1 or not math.isclose(fraction, value, rel_tol=1e-13):
        return ""
    whole, part = divmod(abs(fraction), 1)
    return "-" * (value < 0) + f"{whole} {part}" if whole and re.search(r"[#0]\\? ", number_format) else str(fraction)


def workbook_bytes(rows: Iterable[list[str]]) -> bytes:
    """Every cell is text, and stays text when it is edited."""
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("steps")
    sheet.freeze_panes = "A2"
    for letter, width in (("A", 24), ("B", 48), ("C", 28)):
        sheet.column_dimensions[letter].width = width
    table = [
        [re.sub(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", _escaped, text) for text in row]
        for row in rows
    ]
    for row in table:
        if max(map(len, row)) > _LONGEST_CELL:
            raise FileError(
                f"{row[0]} has a text of more than {_LONGEST_CELL} characters, which no xlsx cell can hold."
            )
    for row in table:
        cells = [WriteOnlyCell(sheet, text) for text in row]
        for cell in cells:
            cell.data_type, cell.number_format, cell.quotePrefix = "s", "@", True
        sheet.append([cell if cell.value else None for cell in cells])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _escaped(found: re.Match[str]) -> str:
    return f"_x{ord(found[0]):04X}_"
