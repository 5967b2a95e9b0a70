"""Places forms on a plane, as glyphs and strokes that any vector painter can draw.

Lengths are in ems of the main font. The origin is on the baseline at the left, and y grows downward.
"""

import importlib.util
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from smgse_engine.expression import Node
from smgse_engine.typesetting.forms import NOTHING, Form

#: The advance of a text at size 1, upright or italic.
Measure = Callable[[str, bool], float]
Point = tuple[float, float]

_ASCENT, _DESCENT, _AXIS, _RULE = 0.72, 0.22, 0.26, 0.055
_SMALLEST = 0.55
_PADDING = {"operator": (0.22, 0.22), "relation": (0.3, 0.3), "comma": (0.0, 0.22), "letter": (0.02, 0.03)}
#: The left bracket of each pair, in a unit square from its top left. The right one is its mirror image.
_OUTLINES: dict[str, list[Point]] = {
    "(": [(1 - math.sin(math.pi * n / 16) ** 0.8, n / 16) for n in range(17)],
    "[": [(1, 0), (0.15, 0), (0.15, 1), (1, 1)],
    "|": [(0.5, 0), (0.5, 1)],
    "⟨": [(1, 0), (0, 0.5), (1, 1)],
    "⌊": [(0.15, 0), (0.15, 1), (1, 1)],
    "⌈": [(1, 0), (0.15, 0), (0.15, 1)],
    "{": [(1, 0), (0.5, 0.06), (0.5, 0.44), (0, 0.5), (0.5, 0.56), (0.5, 0.94), (1, 1)],
}
_MIRRORS = dict(zip(")]|⟩⌋⌉}", "([|⟨⌊⌈{", strict=True))


def font_file(italic: bool) -> Path:
    """The STIX fonts that come with matplotlib, found without the cost of importing it."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / f"STIXGeneral{'Italic' * italic}.ttf"


class Glyphs(NamedTuple):
    x: float
    y: float
    text: str
    size: float
    italic: bool


class Area(NamedTuple):
    """Where a node is drawn."""

    x: float
    y: float
    width: float
    height: float
    node: Node


@dataclass
class Box:
    width: float = 0.0
    ascent: float = 0.0
    descent: float = 0.0
    glyphs: list[Glyphs] = field(default_factory=list)
    strokes: list[list[Point]] = field(default_factory=list)  # each a line of thickness `STROKE`
    areas: list[Area] = field(default_factory=list)

    @property
    def height(self) -> float:
        return self.ascent + self.descent

    def place(self, other: "Box", x: float, y: float = 0.0) -> "Box":
        """Draws another box into this one, which grows to hold it."""
        self.glyphs += [Glyphs(g.x + x, g.y + y, g.text, g.size, g.italic) for g in other.glyphs]
        self.strokes += [[(px + x, py + y) for px, py in stroke] for stroke in other.strokes]
        self.areas += [Area(a.x + x, a.y + y, a.width, a.height, a.node) for a in other.areas]
        self.width = max(self.width, x + other.width)
        self.ascent = max(self.ascent, other.ascent - y)
        self.descent = max(self.descent, other.descent + y)
        return self


STROKE = _RULE


def laid_out(form: Form, measure: Measure) -> Box:
    return _Setter(measure).box(form, 1.0)


class _Setter:
    def __init__(self, measure: Measure) -> None:
        self.measure = measure

    def box(self, form: Form, size: float) -> Box:
        match form.shape:
            case "row":
                boxes = [self.box(part, size) for part in form.parts]
                box = boxes[0] if boxes else Box()
                for part in boxes[1:]:
                    box.place(part, box.width)
                if form.node:
                    box.areas.append(Area(0, -box.ascent, box.width, box.height, form.node))
                return box
            case "space":
                return Box(0.17 * size)
            case "blank":
                left, right, top, bottom = 0.1 * size, 1.9 * size, -0.85 * size, 0.3 * size
                return Box(
                    2 * size,
                    0.08 * size - top,  # clear of a fraction's bar
                    0.08 * size + bottom,
                    strokes=[[(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]],
                )
            case "large":
                sign = Box().place(self._text(form.text, 1.6 * size), 0, 0.2 * size)
                sign.width, sign.descent = sign.width + 0.12 * size, 0.7 * size
                return sign
            case "fraction" | "stack":
                return self._fraction(form, size)
            case "scripts":
                return self._scripts(form, size)
            case "under":
                base, below = self.box(form.parts[0], size), self.box(form.parts[1], _smaller(size))
                width = max(base.width, below.width)
                return (
                    Box()
                    .place(base, (width - base.width) / 2)
                    .place(below, (width - below.width) / 2, 0.1 * size + below.ascent)
                )
            case "radical":
                return self._radical(form, size)
            case "fence":
                return self._fence(form, size)
            case "table":
                return self._table(form, size)
        before, after = _PADDING.get(form.shape, (0, 0))
        tight = size if size > 0.8 else 0.3 * size
        box = Box().place(self._text(form.text, size, form.shape == "letter"), before * tight)
        box.width += after * tight + 0.12 * size * (form.text == "f" and form.shape == "letter")
        return box

    def _text(self, text: str, size: float, italic: bool = False) -> Box:
        return Box(
            self.measure(text, italic) * size, _ASCENT * size, _DESCENT * size, [Glyphs(0, 0, text, size, italic)]
        )

    def _fraction(self, form: Form, size: float) -> Box:
        above, below = (self.box(part, max(_SMALLEST, 0.92 * size)) for part in form.parts)
        width, axis, gap = max(above.width, below.width) + 0.4 * size, -_AXIS * size, 0.1 * size
        box = Box(width, strokes=[[(0.1 * size, axis), (width - 0.1 * size, axis)]] if form.shape == "fraction" else [])
        box.place(above, (width - above.width) / 2, axis - gap / 2 - above.descent)
        return box.place(below, (width - below.width) / 2, axis + 1.5 * gap + below.ascent)

    def _scripts(self, form: Form, size: float) -> Box:
        box = self.box(form.parts[0], size)
        x, ascent, descent = box.width + 0.03 * size, box.ascent, box.descent
        if form.parts[1] != NOTHING:
            lower = self.box(form.parts[1], _smaller(size))
            box.place(lower, x, max(descent + 0.05 * size, lower.ascent - 0.3 * size))
        if form.parts[2] != NOTHING:
            upper = self.box(form.parts[2], _smaller(size))
            box.place(upper, x, -max(ascent - 0.3 * size, upper.descent + 0.25 * size))
        return box

    def _radical(self, form: Form, size: float) -> Box:
        body, index = self.box(form.parts[0], size), self.box(form.parts[1], _smaller(_smaller(size)))
        top, bottom = -body.ascent - 0.14 * size, body.descent - 0.05 * size
        x, knee = max(0.05 * size, index.width - 0.22 * size), bottom - 0.5 * size
        start = x + 0.66 * size
        hook = [(x, knee + 0.08 * size), (x + 0.13 * size, knee), (x + 0.33 * size, bottom), (start - 0.06 * size, top)]
        box = Box(
            start + body.width + 0.15 * size, -top + _RULE, strokes=[[*hook, (start + body.width + 0.07 * size, top)]]
        )
        return box.place(body, start).place(index, 0, knee - 0.14 * size)

    def _fence(self, form: Form, size: float) -> Box:
        inner = self.box(form.parts[0], size)
        tall = inner.height > 1.3 * size
        box = Box()
        for side, bracket in enumerate(form.text):
            if tall or bracket not in "()[]":
                outline = _OUTLINES[_MIRRORS[bracket] if side else bracket]
                top, height = -inner.ascent - 0.03 * size, inner.height + 0.06 * size
                stroke = [((0.1 + 0.22 * (1 - x if side else x)) * size, top + y * height) for x, y in outline]
                box.place(Box(0.42 * size, -top, height + top, strokes=[stroke]), box.width)
            else:
                box.place(self._text(bracket, size), box.width)
            if not side:
                box.place(inner, box.width)
        return box

    def _table(self, form: Form, size: float) -> Box:
        rows = [[self.box(cell, size) for cell in row.parts] for row in form.parts]
        widths = [max(cell.width for cell in column) + 0.7 * size for column in zip(*rows, strict=True)]
        table, y = Box(sum(widths) - 0.5 * size), 0.0
        for row in rows:
            y += max(cell.ascent for cell in row) + 0.15 * size
            for place, cell in enumerate(row):
                table.place(cell, sum(widths[:place]) + (widths[place] - cell.width) / 2 - 0.25 * size, y)
            y += max(cell.descent for cell in row) + 0.1 * size
        lift = y / 2 + _AXIS * size
        box = Box().place(table, 0, -lift)
        box.ascent, box.descent = lift, y - lift
        return box


def _smaller(size: float) -> float:
    return max(_SMALLEST, 0.72 * size)
