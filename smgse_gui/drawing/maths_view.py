"""A typeset expression whose numerals can be clicked and reached by keyboard."""

from dataclasses import dataclass, field

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from smgse_engine.expression import Expression, Node, to_text
from smgse_gui.drawing.colours import Colours
from smgse_gui.drawing.maths import advance, box_of, paint_box, paint_text, rectangle

_MARGIN = 5


@dataclass(frozen=True)
class Marks:
    """Changed numbers are boxed with dashes, or solidly once annotated; evidence is underlined."""

    selected: Node | None = None
    changed: frozenset[Node] = frozenset()
    annotated: frozenset[Node] = frozenset()
    evidence: frozenset[Node] = frozenset()
    badges: dict[Node, str] = field(default_factory=dict)  # small text above a numeral


class MathsView(QWidget):
    #: A numeral, counted from 1, was moved to or clicked.
    reached = Signal(int)
    #: A numeral was clicked, or Enter or Space was pressed on it.
    picked = Signal(int)
    #: Somewhere else was clicked.
    missed = Signal()

    def __init__(self, name: str, headroom: int = 0) -> None:
        super().__init__()
        self.tree: Expression | None = None
        self.marks = Marks()
        self._cursor = 0
        self._headroom = headroom
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setEnabled(False)
        self.setMouseTracking(True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def present(self, tree: Expression | None, marks: Marks) -> None:
        if tree is not self.tree:
            self.tree, self._cursor = tree, 0
            self.setAccessibleDescription(to_text(tree) if tree else "")
            self.setEnabled(tree is not None)  # Tab passes over an empty one
            self.updateGeometry()
        elif marks == self.marks:
            return
        self.marks = marks
        if tree and marks.selected in tree.numerals:
            self._cursor = tree.numerals.index(marks.selected)
        self.update()

    def _size(self) -> float:
        """The font's, which shrinks until a long expression fits."""
        full = (3 if self._headroom else 1.65) * self.fontInfo().pixelSize()  # larger where each numeral has a label
        return min(full, max(self.width() - 2 * _MARGIN, 40) / box_of(self.tree).width) if self.tree else full

    def sizeHint(self) -> QSize:
        return QSize(
            200, round((box_of(self.tree).height if self.tree else 1) * self._size()) + 2 * (_MARGIN + self._headroom)
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def _origin(self) -> QPointF:
        assert self.tree
        box, size = box_of(self.tree), self._size()
        return QPointF(_MARGIN, (self.height() - box.height * size) / 2 + box.ascent * size)

    def numeral_rectangles(self) -> list[QRectF]:
        if not self.tree:
            return []
        areas, origin, size = ({area.node: area for area in box_of(self.tree).areas}, self._origin(), self._size())
        return [rectangle(areas[node], origin, size).adjusted(-1.5, -1, 1.5, -0.5) for node in self.tree.numerals]

    def _numeral_at(self, point: QPointF) -> int | None:
        near = [
            (box.center() - point).manhattanLength() if box.adjusted(-3, -3, 3, 3).contains(point) else None
            for box in self.numeral_rectangles()
        ]
        return min(
            (place for place, gap in enumerate(near) if gap is not None),
            key=lambda place: near[place] or 0,
            default=None,
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.tree:
            return
        colours, marks = Colours.of(self.palette()), self.marks
        grey = colours.faded(colours.text, 0.55)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for place, (node, box) in enumerate(zip(self.tree.numerals, self.numeral_rectangles(), strict=True)):
                hue = colours.exact if node in marks.annotated else colours.changed if node in marks.changed else grey
                if node in marks.evidence:
                    painter.fillRect(box, colours.faded(colours.evidence, 0.25))
                if node is marks.selected or node in marks.changed or node in marks.annotated:
                    style = Qt.PenStyle.SolidLine if node in marks.annotated else Qt.PenStyle.DashLine
                    painter.setPen(QPen(hue, 2 if node is marks.selected else 1, style))
                    painter.setBrush(colours.faded(hue, 0.28) if node is marks.selected else Qt.BrushStyle.NoBrush)
                    painter.drawRoundedRect(box, 3, 3)
                if node in marks.evidence or (self.hasFocus() and place == self._cursor):
                    painter.setPen(QPen(colours.evidence if node in marks.evidence else colours.text, 2.5))
                    painter.drawLine(box.bottomLeft() + QPointF(1, 2), box.bottomRight() + QPointF(-1, 2))
                if badge := marks.badges.get(node):
                    self._paint_badge(painter, colours, badge, box)
            paint_box(painter, box_of(self.tree), self._origin(), self._size(), colours.text)

    def _paint_badge(self, painter: QPainter, colours: Colours, badge: str, box: QRectF) -> None:
        """Beside the numeral or, where there is headroom, over it; a denominator's goes under it."""
        painter.setPen(colours.ink(colours.evidence if self._headroom else colours.changed))
        if not self._headroom:
            paint_text(painter, box.topRight() + QPointF(1, 5), badge, 14)
            return
        y = box.bottom() + 11 if box.center().y() > self._origin().y() else box.top() - 1
        paint_text(painter, QPointF(box.center().x() - 6 * advance(badge, False), y), badge, 12)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over = self._numeral_at(event.position()) is not None
        self.setCursor(Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place = self._numeral_at(event.position())
        if place is None:
            self.missed.emit()
            return
        self._cursor = place
        self.reached.emit(place + 1)
        self.picked.emit(place + 1)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        move = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if self.tree and self.tree.numerals and move:
            self._cursor = (self._cursor + move) % len(self.tree.numerals)
            self.update()
            self.reached.emit(self._cursor + 1)
        elif event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.reached.emit(self._cursor + 1)
            self.picked.emit(self._cursor + 1)
        else:
            super().keyPressEvent(event)
