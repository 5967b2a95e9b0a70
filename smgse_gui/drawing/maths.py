"""Paints typeset maths."""

import functools

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetricsF, QPainter, QPen

from smgse_engine.expression import Expression
from smgse_engine.typesetting.forms import form_of
from smgse_engine.typesetting.layout import STROKE, Area, Box, font_file, laid_out

_EM = 64  # glyphs are measured and drawn at this size, then scaled, so that hinting cannot shift them


@functools.cache
def maths_font(italic: bool, size: int = _EM) -> QFont:
    font = QFont(_family(), italic=italic)
    font.setPixelSize(size)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@functools.cache
def _family() -> str:
    loaded = [QFontDatabase.addApplicationFont(str(font_file(italic))) for italic in (False, True)]
    return next(iter(QFontDatabase.applicationFontFamilies(loaded[0])), "serif")


@functools.lru_cache(maxsize=4096)
def advance(text: str, italic: bool) -> float:
    return QFontMetricsF(maths_font(italic)).horizontalAdvance(text) / _EM


@functools.lru_cache(maxsize=256)
def box_of(tree: Expression) -> Box:
    return laid_out(form_of(tree), advance)


def rectangle(area: Area, origin: QPointF, size: float) -> QRectF:
    return QRectF(origin.x() + area.x * size, origin.y() + area.y * size, area.width * size, area.height * size)


def paint_text(painter: QPainter, at: QPointF, text: str, size: float, italic: bool = False) -> None:
    painter.save()
    painter.translate(at)
    painter.scale(size / _EM, size / _EM)
    painter.setFont(maths_font(italic))
    painter.drawText(QPointF(), text)
    painter.restore()


def paint_box(painter: QPainter, box: Box, origin: QPointF, size: float, colour: QColor) -> None:
    """`origin` is the left end of the baseline, and `size` the main font's in pixels."""
    painter.setPen(
        QPen(colour, STROKE * size, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)
    )
    for glyphs in box.glyphs:
        paint_text(painter, origin + QPointF(glyphs.x, glyphs.y) * size, glyphs.text, glyphs.size * size, glyphs.italic)
    for stroke in box.strokes:
        painter.drawPolyline([origin + QPointF(x, y) * size for x, y in stroke])
