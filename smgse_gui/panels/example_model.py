"""The corpus as a tree of families and examples, filtered by a search."""

from collections.abc import Callable

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QFont

from smgse_engine.corpus import Example
from smgse_gui.session import legible
from smgse_gui.widgets import ROOT, Index, tooltip

Role = Qt.ItemDataRole
_ROLES = {int(role) for role in (Role.DisplayRole, Role.ToolTipRole, Role.FontRole)}
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_LEAF_FLAGS = _FLAGS | Qt.ItemFlag.ItemNeverHasChildren


def matches(example: Example, words: list[str]) -> bool:
    """Every word must stand somewhere in it. Spaces in a step do not count."""
    steps = " ".join(step.text.replace(" ", "") + " " + step.note for step in example.steps)
    text = " ".join(
        (example.id, example.title, example.family, example.context, example.notes, *example.tags, steps)
    ).casefold()
    return all(word in text for word in words)


def caption(examples: tuple[Example, ...], place: int) -> str:
    """Its title, unless it shares that with the rest of its section or its original; then its first step."""
    example = examples[place]
    beside = [other.title for other in examples[max(0, place - 1) : place + 2] if not other.origin]
    first = legible(*example.texts[:1])
    return (first if example.origin or beside.count(example.title) > 1 else example.title) or first or "New example"


class ExampleModel(QAbstractItemModel):
    """An example without a family stands at the top level. A child's internal id is its family's row plus 1."""

    def __init__(self, parent: QObject, mark: Callable[[int], tuple[str, str]]) -> None:
        super().__init__(parent)
        self.examples: tuple[Example, ...] = ()
        self._mark = mark
        self._top: list[int | list[int]] = []  # places in the corpus
        self._rows: dict[int, tuple[int, int]] = {}  # for each place shown, its row and its internal id

    def arrange(self, examples: tuple[Example, ...], shown: list[int]) -> None:
        self.beginResetModel()
        self.examples, self._top, self._rows = examples, [], {}
        families: dict[str, tuple[list[int], int]] = {}
        for place in shown:
            if family := examples[place].family:
                if family not in families:
                    families[family] = [], len(self._top) + 1
                    self._top.append(families[family][0])
                members, id = families[family]
                self._rows[place] = len(members), id
                members.append(place)
            else:
                self._rows[place] = len(self._top), 0
                self._top.append(place)
        self.endResetModel()

    def index_of(self, place: int) -> QModelIndex:
        return self.createIndex(self._rows[place][0], 0, self._rows[place][1]) if place in self._rows else QModelIndex()

    def _entry(self, index: Index) -> int | list[int]:
        entry = self._top[index.internalId() - 1 if index.internalId() else index.row()]
        return entry[index.row()] if index.internalId() and isinstance(entry, list) else entry

    def places(self, index: Index) -> list[int]:
        """The example at an index, or all those of the family there."""
        entry = self._entry(index)
        return entry if isinstance(entry, list) else [entry]

    def index(self, row: int, column: int, parent: Index = ROOT) -> QModelIndex:
        if not (0 <= row < self.rowCount(parent) and 0 <= column < 2):
            return QModelIndex()
        return self.createIndex(row, column, parent.row() + 1)

    def parent(self, index: Index = ROOT) -> QModelIndex:  # type: ignore[override]
        return (
            self.createIndex(index.internalId() - 1, 0, 0) if index.isValid() and index.internalId() else QModelIndex()
        )

    def rowCount(self, parent: Index = ROOT) -> int:
        if not parent.isValid():
            return len(self._top)
        entry = self._entry(parent)
        return len(entry) if isinstance(entry, list) and not parent.column() else 0

    def columnCount(self, parent: Index = ROOT) -> int:
        return 2

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.NoItemFlags if not index.isValid() else _LEAF_FLAGS if index.internalId() else _FLAGS

    def data(self, index: Index, role: int = Role.DisplayRole) -> str | QFont | None:
        if role not in _ROLES or not index.isValid():
            return None
        entry = self._entry(index)
        if isinstance(entry, list):
            if role == Role.FontRole:
                font = QFont()
                font.setBold(not index.column())
                return font
            text = tip = str(len(entry)) if index.column() else self.examples[entry[0]].family
        elif index.column():
            text, tip = self._mark(entry)
        else:
            example = self.examples[entry]
            text = caption(self.examples, entry)
            tip = "\n".join(filter(None, (example.title, example.id, *example.texts[:6])))
        return text if role == Role.DisplayRole else tooltip(tip) if role == Role.ToolTipRole else None
