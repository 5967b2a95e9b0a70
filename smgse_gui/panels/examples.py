"""The list of examples, with search and filters."""

from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt, QTimer, Slot
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QHeaderView, QLineEdit, QTreeView

from smgse_engine.wording import counted
from smgse_gui import editing
from smgse_gui.dialogs.messages import ask_text
from smgse_gui.document import Selection
from smgse_gui.panels.example_model import ExampleModel, matches
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session
from smgse_gui.widgets import column, label, row

_FILTERS = {"All": None, "With errors": "error", "With warnings": "warning", "To annotate": "unannotated"}
_ONLY_THIS_ROW = QItemSelectionModel.SelectionFlag.ClearAndSelect | QItemSelectionModel.SelectionFlag.Rows
_EXPANDED_UP_TO = 300  # examples


class ExamplesPanel(Panel):
    title = "Examples"
    revealing = False

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search examples")
        self.filter, self.count_label = QComboBox(), label(wrap=False)
        self.filter.addItems(list(_FILTERS))
        self.filter.setAccessibleName("Show only")
        self.model = ExampleModel(self, self._mark)
        self.tree = QTreeView(headerHidden=True, uniformRowHeights=True, indentation=14)
        self.tree.setAccessibleName("Examples")
        self.tree.setModel(self.model)
        self.tree.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.tree.header().setMinimumSectionSize(10)
        self.lay_out(column(self.search, self.tree, row(self.filter, None, self.count_label), grow=self.tree))
        self._kinds: dict[int, frozenset[str]] = {}  # of finding, by the identity of the example
        self._quiet = False
        self._searching = QTimer(self, singleShot=True, interval=120)
        self._searching.timeout.connect(self._arrange)
        self.search.textChanged.connect(lambda: self._searching.start())
        self.search.returnPressed.connect(self._go_to_results)
        self.filter.currentIndexChanged.connect(self._arrange)
        self.tree.selectionModel().currentChanged.connect(self._chosen)
        session.document.changed.connect(self._edited)
        session.document.renamed.connect(self._forget_search)
        session.reviewer.summarised.connect(self._reviewed)

    def selected_places(self) -> set[int]:
        places = {place for index in self.tree.selectionModel().selectedRows() for place in self.model.places(index)}
        current = self.session.selection.example
        return places or ({current} if self.model.index_of(current).isValid() else set())  # never a hidden one

    def choose_family(self) -> None:
        if example := self.session.example:
            places = self.selected_places()
            question = f"Put {counted(len(places), 'example')} in this family (leave it empty for none):"
            if (family := ask_text(self, "Family", question, example.family)) is not None:
                editing.set_family(self.session, places, family)

    def refresh(self) -> None:
        place = self.session.selection.example
        if self.model.examples is self.session.corpus.examples:
            current = self.tree.currentIndex()
            if not current.isValid() or place not in self.model.places(current)[:1]:
                self._quiet = True
                self.tree.selectionModel().setCurrentIndex(self.model.index_of(place), _ONLY_THIS_ROW)
                self._quiet = False

    def _go_to_results(self) -> None:
        self._searching.stop()
        self._arrange()
        if not self.tree.currentIndex().isValid():
            self.tree.setCurrentIndex(self.model.index(0, 0))
        self.tree.setFocus()

    def _mark(self, place: int) -> tuple[str, str]:
        kinds = self._kinds.get(id(self.model.examples[place]))
        if kinds is None:
            return "…", "Not checked yet"
        if "error" in kinds:
            return "✗", "Has errors: see Problems"
        if "unchecked" in kinds:
            return "?", "Has a step that could not be checked"
        if "unannotated" in kinds:
            return "○", "No errors, but some numbers have no annotation"
        return ("!", "Has warnings: see Problems") if kinds and not self.session.blind else ("✓", "No problems")

    @Slot()
    def _forget_search(self) -> None:
        if not self.session.document.history.count():
            self.search.clear()
            self.filter.setCurrentIndex(0)

    @Slot(Selection, int)
    def _edited(self, selection: Selection, place: int) -> None:
        old, new = self.model.examples, self.session.corpus.examples
        if place < 0 or len(old) != len(new) or old[place].family != new[place].family:
            self._arrange()
            return
        self.model.examples = new
        if (index := self.model.index_of(place)).isValid():
            self.model.dataChanged.emit(index, index.siblingAtColumn(1))
        self.refresh()

    @Slot()
    def _reviewed(self) -> None:
        reviewer = self.session.reviewer
        self._checked = reviewer.summarised_corpus.examples  # kept, so that their identities stay theirs
        self._kinds = reviewer.kinds
        if self.filter.currentIndex():
            self._arrange()
        self.tree.viewport().update()

    @Slot()
    def _arrange(self) -> None:
        examples, words = self.session.corpus.examples, self.search.text().casefold().split()
        kind = _FILTERS[self.filter.currentText()]
        shown = [
            place
            for place, example in enumerate(examples)
            if (not kind or kind in self._kinds.get(id(example), ())) and (not words or matches(example, words))
        ]
        self._quiet = True
        self.model.arrange(examples, shown)
        grouped = any(example.family for example in examples)
        self.tree.setRootIsDecorated(grouped)
        self.tree.header().resizeSection(1, self.fontMetrics().horizontalAdvance(str(len(shown)) * grouped or "✓") + 10)
        if len(shown) <= _EXPANDED_UP_TO:
            self.tree.expandAll()
        self._quiet = False
        self.count_label.setText(
            counted(len(examples), "example") if len(shown) == len(examples) else f"{len(shown):,} of {len(examples):,}"
        )
        self.refresh()

    @Slot(QModelIndex)
    def _chosen(self, index: QModelIndex) -> None:
        if index.isValid() and not self._quiet:
            self.session.select(self.model.places(index)[0])
