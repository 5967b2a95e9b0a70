"""One step: its text, its typeset form and its mark."""

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QPainter, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import QLabel, QWidget

from smgse_engine.expression.tree import Span
from smgse_gui.drawing.colours import Colours
from smgse_gui.drawing.maths_view import MathsView
from smgse_gui.widgets import Field, label, row


def tint(widget: QLabel, colour: QColor) -> None:
    palette = widget.palette()
    if palette.color(QPalette.ColorRole.WindowText) != colour:
        for role in (QPalette.ColorRole.WindowText, QPalette.ColorRole.Text):
            palette.setColor(role, colour)
        widget.setPalette(palette)


class StepField(Field):
    """Underlines an error with a wave, and an ambiguous form with dots."""

    entered = Signal()
    left_by = Signal(int)  # up or down
    erased = Signal()  # Backspace, with nothing left to erase

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.error: Span | None = None
        self.doubts: list[Span] = []

    def underline(self, error: Span | None, doubts: list[Span]) -> None:
        if (error, doubts) != (self.error, self.doubts):
            self.error, self.doubts = error, doubts
            self.update()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() not in (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason):
            self.entered.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if move := {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}.get(Qt.Key(event.key())):
            self.left_by.emit(move)
        elif event.key() == Qt.Key.Key_Backspace and not self.text() and not event.isAutoRepeat():
            self.erased.emit()
        else:
            super().keyPressEvent(event)

    def _x(self, position: int) -> float:
        # Only the cursor's place is public, so the rest is measured from it. Qt counts in UTF-16 units.
        text, metrics = self.text(), self.fontMetrics()
        before_cursor = text.encode("utf-16-le", "surrogatepass")[: 2 * self.cursorPosition()].decode(
            "utf-16-le", "surrogatepass"
        )
        return (
            self.cursorRect().center().x()
            + metrics.horizontalAdvance(text[:position])
            - metrics.horizontalAdvance(before_cursor)
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        colours, y = Colours.of(self.palette()), self.cursorRect().bottom()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colours.changed, 2, Qt.PenStyle.DotLine))
            for start, end in self.doubts:
                painter.drawLine(QPointF(self._x(start), y), QPointF(self._x(end), y))
            if self.error:
                left = self._x(self.error[0])
                painter.setPen(QPen(colours.wrong, 1.4))
                peaks = range(max(5, int(self._x(self.error[1]) - left) // 2 + 1))
                painter.drawPolyline([QPointF(left + 2 * peak, y + 1 - 2 * (peak % 2)) for peak in peaks])


class StepRow(QWidget):
    def __init__(self, place: int) -> None:
        super().__init__()
        self.selected = False
        self.field, self.maths = StepField(f"Step {place + 1}"), MathsView(f"Step {place + 1}, typeset")
        number, self.mark = label(str(place + 1), wrap=False), label(wrap=False)
        number.setFixedWidth(self.fontMetrics().horizontalAdvance("99") + 4)
        number.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.mark.setFixedWidth(self.fontMetrics().horizontalAdvance("? not checked") + 6)
        layout = row(number, self.field, self.maths, self.mark)
        layout.setContentsMargins(6, 1, 2, 1)
        layout.setStretch(1, 4)
        layout.setStretch(2, 6)
        self.setLayout(layout)

    def set_selected(self, selected: bool) -> None:
        if selected != self.selected:
            self.selected = selected
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.selected:
            colours = Colours.of(self.palette())
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), colours.faded(colours.evidence, 0.07))
                painter.fillRect(0, 0, 3, self.height(), colours.evidence)
