"""The one window: its panels, where they dock, and its title."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer, Slot
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QSizePolicy, QSplitter, QStackedWidget, QTabWidget, QWidget

from smgse_engine.corpus import Conflict
from smgse_gui import annotating
from smgse_gui.dialogs.settings import SettingsBar
from smgse_gui.drawing.colours import apply_theme
from smgse_gui.files import Files
from smgse_gui.jobs import Workers
from smgse_gui.menus import Menus
from smgse_gui.panels.agreement import AgreementPanel
from smgse_gui.panels.compare import ComparePanel
from smgse_gui.panels.details import DetailsPanel
from smgse_gui.panels.examples import ExamplesPanel
from smgse_gui.panels.explanations import ExplanationsPanel
from smgse_gui.panels.family import FamilyPanel
from smgse_gui.panels.mapping import MappingPanel
from smgse_gui.panels.panel import Panel
from smgse_gui.panels.problems import ProblemsPanel
from smgse_gui.panels.procedures import ProceduresPanel
from smgse_gui.panels.stages import StagesPanel
from smgse_gui.panels.steps import StepsPanel
from smgse_gui.panels.study import StudyPanel
from smgse_gui.recovery import Recovery
from smgse_gui.session import Session
from smgse_gui.status import Status
from smgse_gui.welcome import Welcome

Area = Qt.DockWidgetArea


class Window(QMainWindow):
    def __init__(self, workers: Workers | None = None) -> None:
        super().__init__()
        if (theme := str(QSettings().value("theme", "System"))) != "System":
            apply_theme(theme)
        session = self.session = Session(self, workers or Workers())
        self.recovery = Recovery(session.document)
        self.files = Files(self, session, self.recovery)
        self.status = Status(session)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self._make_panels()
        self.settings_bar = SettingsBar(session.settings)
        self.menus = Menus(self)
        self._make_toolbar()
        self._connect()
        self.resize(QSize(1366, 740).boundedTo(self.screen().availableSize() - QSize(0, 28)))
        if isinstance(geometry := QSettings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        for action in self.menus.editing:
            action.setEnabled(False)
        self._retitle()
        self.welcome.setFocus()

    def _make_panels(self) -> None:
        session = self.session
        # They join the window in the order in which Tab goes through them.
        self.examples, self.details, self.steps, self.mapping = (
            ExamplesPanel(session),
            DetailsPanel(session),
            StepsPanel(session),
            MappingPanel(session),
        )
        self.explanations, self.stages = ExplanationsPanel(session), StagesPanel(session)
        self.problems, self.procedures, self.family = (
            ProblemsPanel(session),
            ProceduresPanel(session),
            FamilyPanel(session),
        )
        self.agreement, self.compare, self.study = (AgreementPanel(session), ComparePanel(session), StudyPanel(session))
        self._tabbed: list[Panel] = [
            self.problems,
            self.procedures,
            self.family,
            self.agreement,
            self.compare,
            self.study,
        ]
        self.docks: dict[Panel, QDockWidget] = {}
        self._dock(self.examples, self.details)
        self.welcome = Welcome(
            [
                ("Look at some examples", "A dozen worked examples to explore and change", self.files.open_shipped),
                ("Start a new corpus", "Type or paste your own steps", self.files.new),
                ("Import examples", "From LaTeX, Markdown, plain text, CSV or Excel", self.files.choose_and_import),
                ("Open a corpus", "Carry on with a file saved earlier", self.files.choose_and_open),
            ]
        )
        self.splitter, self.pages = QSplitter(Qt.Orientation.Vertical), QStackedWidget()
        self.splitter.addWidget(self.steps)
        self.splitter.addWidget(self.mapping)
        self.splitter.setCollapsible(0, False)
        self.pages.addWidget(self.welcome)
        self.pages.addWidget(self.splitter)
        self.setCentralWidget(self.pages)
        self._dock(self.explanations, self.stages, *self._tabbed)
        self.setTabPosition(Area.BottomDockWidgetArea, QTabWidget.TabPosition.North)

    def _dock(self, *panels: Panel) -> None:
        for panel in panels:
            dock = self.docks[panel] = QDockWidget(panel.title, self)
            dock.setObjectName(panel.title)
            dock.setWidget(panel)
            dock.hide()
            panel.set_seen(False)
            dock.visibilityChanged.connect(panel.set_seen)
            if panel in self._tabbed:  # its tab is its title, and the height is better spent on content
                dock.setTitleBarWidget(QWidget())
            if panel in self._tabbed[2:]:
                dock.visibilityChanged.connect(partial(self._make_room, dock))

    def _make_room(self, dock: QDockWidget, visible: bool) -> None:
        """The panels that are worked in, and not just glanced at, need more than a few rows."""
        if visible and dock.height() < (wanted := round(0.33 * self.height())):
            self.resizeDocks([dock], [wanted], Qt.Orientation.Vertical)

    def _make_toolbar(self) -> None:
        self.toolbar = self.addToolBar("Toolbar")
        self.toolbar.setObjectName("Toolbar")
        self.toolbar.setMovable(False)
        for name in (
            "New example",
            "Import",
            "Save",
            "Export",
            "",
            "Start annotating",
            "Blind mode",
            "",
            "Make variants",
        ):
            self.toolbar.addAction(self.menus.actions[name]) if name else self.toolbar.addSeparator()
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.toolbar.addWidget(gap)
        self.toolbar.addWidget(self.settings_bar)
        self.toolbar.hide()

    def _connect(self) -> None:
        document = self.session.document
        document.renamed.connect(self._retitle)
        document.history.cleanChanged.connect(self._retitle)
        self.recovery.failed.connect(self.status.say)
        self.files.opened.connect(self._show_workspace)
        self.files.merged.connect(self._show_merged)
        self.files.blocked.connect(lambda: self.reveal(self.problems))
        self.settings_bar.changed.connect(self.session.configure)
        self.study.settings_wanted.connect(self.settings_bar.choose)
        self.family.handouts.requested.connect(self.files.export_handout)
        self.explanations.named.connect(self.status.count)
        self.session.changed.connect(lambda: self.mapping.setHidden(self.session.blind))
        self.steps.numeral_picked.connect(self._inspect)

    def arrange(self) -> None:
        """The layout that the window starts with, which fits 1366 × 768."""
        self.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        for dock in self.docks.values():
            dock.hide()  # shown side by side even for a moment, they would widen the window
        sides = {
            Area.LeftDockWidgetArea: [self.examples, self.details],
            Area.RightDockWidgetArea: [self.explanations, self.stages],
        }
        for area, panels in {**sides, Area.BottomDockWidgetArea: self._tabbed}.items():
            for panel in panels:
                self.docks[panel].setFloating(False)
                self.addDockWidget(area, self.docks[panel])
                if panel in self._tabbed[1:]:
                    self.tabifyDockWidget(self.docks[self.problems], self.docks[panel])
        for dock in self.docks.values():
            dock.show()
        self.docks[self.problems].raise_()
        self.toolbar.show()
        scale = self.fontMetrics().height() / 15
        self.resizeDocks(
            [self.docks[self.examples], self.docks[self.explanations]],
            [round(235 * scale), round(365 * scale)],
            Qt.Orientation.Horizontal,
        )
        heights = {
            self.examples: 0.53,
            self.details: 0.36,
            self.explanations: 0.52,
            self.stages: 0.37,
            self.problems: 0.24,
        }
        self.resizeDocks(
            [self.docks[panel] for panel in heights],
            [round(share * self.height()) for share in heights.values()],
            Qt.Orientation.Vertical,
        )
        self.splitter.setSizes([470, 530])

    @Slot()
    def _show_workspace(self) -> None:
        if self.pages.currentWidget() is self.welcome:
            self.setFocus()  # or Qt would hand it from the welcome to the first step, and so select that
            self.pages.setCurrentWidget(self.splitter)
            for action in self.menus.editing:
                action.setEnabled(True)
            layout, split = QSettings().value("layout"), QSettings().value("split")
            self.arrange()
            if isinstance(layout, QByteArray) and isinstance(split, QByteArray):
                self.restoreState(layout)
                self.splitter.restoreState(split)
        if self.session.step:
            self.examples.tree.setFocus()
        else:
            self.steps.focus_step()

    def reveal(self, panel: Panel) -> None:
        self.docks[panel].show()
        self.docks[panel].raise_()
        panel.set_seen(True)

    def search(self) -> None:
        self.reveal(self.examples)
        self.examples.search.setFocus()
        self.examples.search.selectAll()

    def show_family(self, topic: int) -> None:
        self.reveal(self.family)
        self.family.topics.setCurrentRow(topic)
        self.family.topics.setFocus()

    def make_variants(self) -> None:
        self.show_family(0)
        if self.family.currentIndex():
            self.family.variants.make.click()

    def run_study(self) -> None:
        self.reveal(self.study)
        self.study.run()

    def start_annotating(self) -> None:
        session = self.session
        if session.annotator or self.explanations.ask_name():
            self.reveal(self.explanations)
            number, step = session.number, session.step
            if not (
                number and step and number.status != "copied" and not annotating.own(session, step, number.numeral)
            ):
                annotating.go(session, 1, only_open=True)
            self.explanations.take_focus()

    @Slot()
    def _inspect(self) -> None:
        if self.session.number:
            self.reveal(self.explanations)
            self.explanations.take_focus()

    @Slot(object)
    def _show_merged(self, conflicts: tuple[Conflict, ...]) -> None:
        self.agreement.show_conflicts(conflicts)
        self.reveal(self.agreement)

    @Slot()
    def _retitle(self) -> None:
        document = self.session.document
        name = document.path.name if document.path else "Untitled"
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – SMGSE")
        self.setWindowModified(document.modified)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()
        QTimer.singleShot(0, self, lambda: self.files.take(path))  # a dialog now would hold up the program dragged from

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_discard():
            event.ignore()
            return
        settings = QSettings()
        settings.setValue("geometry", self.saveGeometry())
        if self.pages.currentWidget() is self.splitter:
            settings.setValue("layout", self.saveState())
            settings.setValue("split", self.splitter.saveState())
        self.recovery.close()
        self.session.close()
        self.session.document.history.cleanChanged.disconnect(self._retitle)  # it fires again as the stack is destroyed
        self.session.document.history.setClean()
        event.accept()
