"""A worksheet as a PDF, drawn with matplotlib so that it needs neither Qt nor TeX."""

import functools
import io
import re
import warnings
from collections.abc import Collection, Iterator

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

from smgse_engine.expression import Expression, Node
from smgse_engine.formats.worksheet import Worksheet, printable
from smgse_engine.typesetting.forms import form_of, terms
from smgse_engine.typesetting.layout import STROKE, Box, font_file, laid_out

_WIDTH, _HEIGHT, _MARGIN = 595, 842, 62  # A4, in points
_MATHS, _INDENT, _GAP = 14, 28, 11
_ROOM = _WIDTH - 2 * _MARGIN


@functools.cache
def _font(italic: bool, size: float) -> FontProperties:
    return FontProperties(fname=font_file(italic), size=size)


@functools.cache
def _text_font(size: float, bold: bool) -> FontProperties:
    return FontProperties(family=["DejaVu Serif", "DejaVu Sans"], size=size, weight="bold" if bold else "normal")


def _advance(text: str, font: FontProperties) -> float:
    def ink(of: str) -> float:
        return float(text_to_path.get_text_width_height_descent(of, font, ismath=False)[0])

    return (ink(f"|{text}|") - ink("||")) / 100  # the bars make spaces and side bearings count


@functools.cache
def _measure(text: str, italic: bool) -> float:
    return _advance(text, _font(italic, 100))


@functools.cache
def _letter_width(letter: str, bold: bool) -> float:
    return _advance(letter, _text_font(100, bold))


def _wrapped(paragraph: str, room: float, bold: bool) -> Iterator[str]:
    """Lines of at most `room` ems. A word that no line can hold is broken."""

    def width(text: str) -> float:
        return sum(_letter_width(letter, bold) for letter in text)

    line = ""
    for word in re.findall(r"\S+ ?", " ".join(paragraph.split())):
        for piece in [word] if width(word) <= room else word:
            if line and width((line + piece).rstrip()) > room:
                yield line.rstrip()
                line = ""
            line += piece
    if line:
        yield line


class _Pages:
    """Flows text and maths down the page, and onto the next."""

    def __init__(self, pdf: PdfPages) -> None:
        self.pdf = pdf
        self.figure = Figure((_WIDTH / 72, _HEIGHT / 72))
        self.page = 1
        self.y: float = _MARGIN

    def turn(self) -> None:
        self._put(_WIDTH / 2, _HEIGHT - _MARGIN / 2, str(self.page), _font(False, 10))
        self.figure.savefig(self.pdf, format="pdf")  # type: ignore[arg-type]
        self.figure.clear()
        self.page += 1
        self.y = _MARGIN

    def keep(self, height: float) -> None:
        """Turns the page unless this much fits on it."""
        if self.y + height > _HEIGHT - _MARGIN and self.y > _MARGIN:
            self.turn()

    def _put(self, x: float, y: float, text: str, font: FontProperties) -> None:
        self.figure.text(x / _WIDTH, 1 - y / _HEIGHT, text, fontproperties=font, parse_math=False)

    def words(self, text: str, size: float, bold: bool = False, indent: float = 0) -> None:
        font, room = _text_font(size, bold), (_ROOM - indent) / size
        for line in (line for paragraph in printable(text).split("\n") for line in _wrapped(paragraph, room, bold)):
            self.keep(1.45 * size)
            self._put(_MARGIN + indent, self.y + size, line, font)
            self.y += 1.45 * size

    def maths(self, box: Box, label: str = "") -> None:
        size = min(_MATHS, (_ROOM - _INDENT) / box.width)
        self.keep(box.height * size + _GAP)
        x, y = _MARGIN + _INDENT, self.y + 5 + box.ascent * size
        self._put(_MARGIN, y, label, _font(False, 12))
        for glyphs in box.glyphs:
            self._put(x + glyphs.x * size, y + glyphs.y * size, glyphs.text, _font(glyphs.italic, glyphs.size * size))
        for stroke in box.strokes:
            xs, ys = (
                [(x + px * size) / _WIDTH for px, _ in stroke],
                [1 - (y + py * size) / _HEIGHT for _, py in stroke],
            )
            self.figure.add_artist(Line2D(xs, ys, linewidth=STROKE * size, color="black"))
        self.y += box.height * size + _GAP


def _lines(step: Expression, blanks: Collection[Node] = ()) -> list[Box]:
    """The step, broken between its terms where it is wider than the page."""
    first, *rest = (laid_out(term, _measure) for term in terms(form_of(step, blanks)))
    lines = [first]
    for box in rest:
        if (lines[-1].width + box.width) * _MATHS > _ROOM - _INDENT:
            lines.append(Box(1.5))
        lines[-1].place(box, lines[-1].width)
    return lines


def pdf_handout(sheet: Worksheet) -> bytes:
    out = io.BytesIO()
    metadata = {"Title": printable(sheet.title), "CreationDate": None}
    with warnings.catch_warnings(), rc_context({"pdf.fonttype": 42}), PdfPages(out, metadata=metadata) as pdf:
        warnings.filterwarnings("ignore", "Glyph")  # a letter that the font lacks is drawn as a box
        pages = _Pages(pdf)
        pages.words(sheet.title, 18, bold=True)
        for number, problem in enumerate(sheet.problems, 1):
            steps = [_lines(step, problem.blanks) for step in problem.steps]
            pages.y += 12
            pages.keep(40 + sum(box.height * _MATHS + _GAP for lines in steps for box in lines))
            pages.words(f"{number}. {problem.example.title}", 11, bold=True)
            pages.words(problem.example.notes, 10)
            for step, lines in zip(problem.example.steps, steps, strict=True):
                for box in lines:
                    pages.maths(box)
                pages.words(step.note, 9, indent=44)
        pages.turn()
        pages.words("Answer key", 18, bold=True)
        for number, problem in enumerate(sheet.problems, 1):
            pages.y += 6
            for place, box in enumerate(box for answer in problem.answer for box in _lines(answer)):
                pages.maths(box, "" if place else f"{number}.")
        pages.y += 18
        pages.words("\n".join(sheet.credits), 8)
        pages.turn()
    return out.getvalue()
