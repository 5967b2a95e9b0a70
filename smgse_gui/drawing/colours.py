"""The paper's three colours, adjusted to the palette, and the light and dark palettes themselves."""

import functools
from typing import NamedTuple

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

Role = QPalette.ColorRole
THEMES = ("System", "Light", "Dark")


class Colours(NamedTuple):
    text: QColor
    paper: QColor
    exact: QColor
    changed: QColor
    evidence: QColor
    wrong: QColor

    @classmethod
    def of(cls, palette: QPalette) -> "Colours":
        return _colours(palette.color(Role.Text).rgba(), palette.color(Role.Base).rgba())

    def faded(self, colour: QColor, strength: float) -> QColor:
        return mixed(self.paper, colour, strength)

    def ink(self, colour: QColor) -> QColor:
        """A colour with enough contrast for small text."""
        return mixed(colour, self.text, 0.3)


@functools.cache
def _colours(text: int, base: int) -> Colours:
    paper = QColor.fromRgba(base)
    hues = [QColor(code) for code in ("#009E73", "#D97706", "#0072B2", "#C62828")]
    if paper.lightness() < 128:
        hues = [mixed(hue, QColor("white"), 0.3) for hue in hues]
    return Colours(QColor.fromRgba(text), paper, *hues)


def mixed(a: QColor, b: QColor, share: float) -> QColor:
    return _mixed(a.rgb(), b.rgb(), share)


@functools.cache  # every node and link asks for the same few, at each keystroke
def _mixed(a: int, b: int, share: float) -> QColor:
    return QColor(*(round(x + (y - x) * share) for x, y in zip(a.to_bytes(4)[1:], b.to_bytes(4)[1:], strict=True)))


def palette_of(dark: bool) -> QPalette:
    window, base, text = ("#383A40", "#1C1D20", "#E8E8EA") if dark else ("#F1F2F4", "#FFFFFF", "#1B1C1E")
    palette = QPalette(QColor(window), QColor(window))
    dim = mixed(QColor(text), QColor(base), 0.45)
    for role in (Role.Text, Role.WindowText, Role.ButtonText, Role.ToolTipText):
        palette.setColor(role, QColor(text))
        palette.setColor(QPalette.ColorGroup.Disabled, role, dim)
    for role, colour in (
        (Role.Base, base),
        (Role.ToolTipBase, base),
        (Role.AlternateBase, window),
        (Role.Highlight, "#1F6FB5"),
        (Role.HighlightedText, "white"),
    ):
        palette.setColor(role, QColor(colour))
    palette.setColor(Role.PlaceholderText, dim)
    return palette


def apply_theme(theme: str) -> None:
    if theme != "System":
        QApplication.setStyle("Fusion")  # the native styles ignore much of a palette
    QApplication.setPalette(QPalette() if theme == "System" else palette_of(theme == "Dark"))
