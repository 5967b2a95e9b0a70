"""A worksheet as a PDF, drawn with matplotlib so that it needs neither Qt nor TeX."""

import functools
import io
import textwrap
import warnings
from collections.abc import Collection

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

from smgse_engine.expression import Expression, Node
from smgse_engine.formats.worksheet import Worksheet, printable
from smgse_engine.typesetting.forms import form_of
from smgse_engine.typesetting.layout import STROKE, Box, font_file, laid_out

_WIDTH, _HEIGHT, _MARGIN = 595, 842, 62  # A4, in points
_MATHS = 14


@functools.cache
def _font(italic: bool, size: float) -> FontProperties:
    return FontProperties(fname=font_file(italic), size=size)


@functools.cache
def _measure(text: str, italic: bool) -> float:
    def width(of: str) -> float:
        return float(text_to_path.get_text_width_height_descent(of, _font(italic, 100), ismath=False)[0]) / 100

    return width(f"|{text}|") - width("||")  # the advance, where matplotlib measures only the ink


class _Pages:
    """Flows text and maths down the page, and onto the next."""

    def __init__(self, pdf: PdfPages) -> None:
        self.pdf = pdf
        self.figure = Figure((_WIDTH / 72, _HEIGHT / 72))
        self.y: float = _MARGIN

    def turn(self) -> None:
        self.figure.savefig(self.pdf, format="pdf")  # type: ignore[arg-type]
        self.figure.clear()
        self.y = _MARGIN

    def keep(self, height: float) -> None:
        """Turns the page unless this much fits on it."""
        if self.y + height > _HEIGHT - _MARGIN and self.y > _MARGIN:
            self.turn()

    def _put(self, x: float, y: float, text: str, font: FontProperties) -> None:
        self.figure.text(x / _WIDTH, 1 - y / _HEIGHT, text, fontproperties=font, parse_math=False)

    def words(self, text: str, size: float, bold: bool = False, indent: float = 0) -> None:
        font = FontProperties(family=["DejaVu Serif", "DejaVu Sans"], size=size, weight="bold" if bold else "normal")
        room = int((_WIDTH - 2 * _MARGIN - indent) / (size * (0.64 if bold else 0.57)))
        for line in (line for paragraph in printable(text).split("\n") for line in textwrap.wrap(paragraph, room)):
            self.keep(1.45 * size)
            self._put(_MARGIN + indent, self.y + size, line, font)
            self.y += 1.45 * size

    def maths(self, box: Box, label: str = "") -> None:
        size = min(_MATHS, (_WIDTH - 2 * _MARGIN - 28) / box.width)
        self.keep(box.height * size + 9)
        x, y = _MARGIN + 28, self.y + 5 + box.ascent * size
        self._put(_MARGIN, y, label, _font(False, 12))
        for glyphs in box.glyphs:
            self._put(x + glyphs.x * size, y + glyphs.y * size, glyphs.text, _font(glyphs.italic, glyphs.size * size))
        for stroke in box.strokes:
            xs, ys = (
                [(x + px * size) / _WIDTH for px, _ in stroke],
                [1 - (y + py * size) / _HEIGHT for _, py in stroke],
            )
            self.figure.add_artist(Line2D(xs, ys, linewidth=STROKE * size, color="black"))
        self.y += box.height * size + 9


def _box(step: Expression, blanks: Collection[Node] = ()) -> Box:
    return laid_out(form_of(step, blanks), _measure)


def pdf_handout(sheet: Worksheet) -> bytes:
    out = io.BytesIO()
    metadata = {"Title": printable(sheet.title), "CreationDate": None}
    with warnings.catch_warnings(), rc_context({"pdf.fonttype": 42}), PdfPages(out, metadata=metadata) as pdf:
        warnings.filterwarnings("ignore", "Glyph")  # a letter that the font lacks is drawn as a box
        pages = _Pages(pdf)
        pages.words(sheet.title, 18, bold=True)
        for number, problem in enumerate(sheet.problems, 1):
            boxes = [_box(step, problem.blanks) for step in problem.steps]
            pages.y += 12
            pages.keep(40 + sum(box.height * _MATHS + 9 for box in boxes))
            pages.words(f"{number}. {problem.example.title}", 11, bold=True)
            pages.words(problem.example.notes, 10)
            for step, box in zip(problem.example.steps, boxes, strict=True):
                pages.maths(box)
                pages.words(step.note, 9, indent=44)
        pages.turn()
        pages.words("Answer key", 18, bold=True)
        for number, problem in enumerate(sheet.problems, 1):
            pages.y += 6
            for place, answer in enumerate(problem.answer):
                pages.maths(_box(answer), "" if place else f"{number}.")
        pages.y += 18
        pages.words("\n".join(sheet.credits), 8)
        pages.turn()
    return out.getvalue()
