"""Small widgets that every panel uses. None of them takes a user's text for markup."""

import html
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()


def label(text: str = "", wrap: bool = True) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    made.setText(text)
    return made


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is rich text, so it is always made so, with the text escaped."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>" if text else ""


def button(text: str, clicked: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setAutoDefault(False)
    made.setToolTip(tooltip(tip))
    made.clicked.connect(lambda: clicked())
    return made


def _filled(
    layout: QBoxLayout, parts: Sequence[QWidget | QLayout | None], grow: QWidget | QLayout | None
) -> QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part, part is grow)
        else:
            layout.addWidget(part, part is grow)
    return layout


def row(*parts: QWidget | QLayout | None, grow: QWidget | QLayout | None = None) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, grow)


def column(*parts: QWidget | QLayout | None, grow: QWidget | QLayout | None = None) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, grow)


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def _is_undo(event: QEvent) -> bool:
    keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
    return (
        event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and any(map(event.matches, keys))
    )


class Field(QLineEdit):
    """A line of the document. Undo belongs to the document's history, not to the field's own."""

    def __init__(self, name: str, placeholder: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        self.setMaxLength(1_000_000)

    def event(self, event: QEvent) -> bool:
        return False if _is_undo(event) else super().event(event)

    def show_text(self, text: str) -> None:
        """Without disturbing the cursor when the text is the one being typed."""
        if text != self.text():
            self.setText(text)
            if not self.hasFocus():
                self.setCursorPosition(0)


class Paragraphs(QPlainTextEdit):
    """As `Field`, for several lines."""

    edited = Signal(str)

    def __init__(self, name: str, placeholder: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        self.setTabChangesFocus(True)
        self.setUndoRedoEnabled(False)
        self.textChanged.connect(lambda: self.edited.emit(self.toPlainText()))

    def event(self, event: QEvent) -> bool:
        return False if _is_undo(event) else super().event(event)

    def show_text(self, text: str) -> None:
        if text != self.toPlainText():
            self.blockSignals(True)
            self.setPlainText(text)
            self.blockSignals(False)


class TableModel(QAbstractTableModel):
    """Any items, a row each. Cells are written only for the rows on screen."""

    def __init__(self, parent: QWidget, header: Sequence[str], cells: Callable[[Any], Sequence[str]]) -> None:
        super().__init__(parent)
        self.header, self.cells = header, cells
        self.items: Sequence[Any] = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.header)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role not in _TEXT_ROLES or not index.isValid():
            return None
        text = self.cells(self.items[index.row()])[index.column()]
        return tooltip(text) if role == Qt.ItemDataRole.ToolTipRole else text

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> str | None:
        shown = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.header[section] if shown and section < len(self.header) else None


_TEXT_ROLES = (int(Qt.ItemDataRole.DisplayRole), int(Qt.ItemDataRole.ToolTipRole))
_SIZED_BY = 12  # rows
_WIDEST_COLUMN = 200


class Table(QTableView):
    """`chosen` follows the current row. `opened` is a click, or Enter."""

    chosen = Signal(int)
    opened = Signal(int)
    hovered = Signal(int)  # -1 on leaving

    def __init__(
        self, name: str, header: Sequence[str], cells: Callable[[Any], Sequence[str]], stretch: int = -1
    ) -> None:
        super().__init__()
        self.rows = TableModel(self, header, cells)
        self.setModel(self.rows)
        self._stretch, self._quiet = stretch, False
        self.setAccessibleName(name)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setMouseTracking(True)
        self.setMinimumHeight(60)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        self.horizontalHeader().setHighlightSections(False)
        self.clicked.connect(lambda index: self.opened.emit(index.row()))
        self.entered.connect(lambda index: self.hovered.emit(index.row()))

    @property
    def current(self) -> Any:
        return self.rows.items[self.currentIndex().row()] if self.currentIndex().isValid() else None

    def fill(self, items: Sequence[Any], current: int = -1, header: Sequence[str] | None = None) -> None:
        self._quiet = True
        if items is not self.rows.items and (items or self.rows.items or header):
            scrolled = self.verticalScrollBar().value()
            self.rows.beginResetModel()
            self.rows.items, self.rows.header = items, header or self.rows.header
            self.rows.endResetModel()
            self._size_columns()
            self.verticalScrollBar().setValue(scrolled)
        if 0 <= current < len(items):
            self.selectRow(current)
        self._quiet = False

    def _size_columns(self) -> None:
        # Qt's own sizing asks the model for seven roles of every cell, which is too slow between keystrokes.
        lines = [self.rows.header, *map(self.rows.cells, self.rows.items[:_SIZED_BY])]
        metrics, columns = self.fontMetrics(), self.horizontalHeader()
        for place in range(len(self.rows.header)):
            stretches = place == self._stretch % len(self.rows.header)
            columns.setSectionResizeMode(
                place, QHeaderView.ResizeMode.Stretch if stretches else QHeaderView.ResizeMode.Interactive
            )
            if not stretches:
                columns.resizeSection(
                    place, min(_WIDEST_COLUMN, max(metrics.horizontalAdvance(line[place]) for line in lines) + 16)
                )

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and not self._quiet:
            self.chosen.emit(current.row())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.opened.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(-1)
