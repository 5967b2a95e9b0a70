"""The paper's study on the open corpus, with a way from each surprising number to its step."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QComboBox, QFileDialog, QStackedWidget, QWidget

from smgse_engine.corpus import Corpus
from smgse_engine.parallel import Progress
from smgse_engine.search import Settings
from smgse_gui.dialogs.messages import tell
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session
from smgse_gui.widgets import Table, button, column, label, row

_FIGURES = {"conditions": "Figure: the six conditions", "savings": "Figure: savings and distance"}


class _Figure(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.picture = QPixmap()
        self.setAccessibleName("Figure")

    def paintEvent(self, event: QPaintEvent) -> None:
        size = self.picture.size().scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawPixmap(
                QRectF((self.width() - size.width()) / 2, 0, size.width(), size.height()),
                self.picture,
                QRectF(self.picture.rect()),
            )


class StudyPanel(Panel):
    title = "Study"
    #: The inspector must use these settings to show what the study saw.
    settings_wanted = Signal(Settings)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.model, self.views, self.message = QComboBox(), QComboBox(), label()
        self.model.addItems(["Paper model", "Window's settings"])
        self.model.setAccessibleName("Settings for the study")
        self.views.setAccessibleName("Result to show")
        self.views.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.run_button, self.save_button = (
            button("Run the study", self.run),
            button("Save…", self._save, "Tables and figures, into a folder"),
        )
        self.table, self.figure, self._stack = Table("Study results", [""], list), _Figure(), QStackedWidget()
        self._stack.addWidget(self.table)
        self._stack.addWidget(self.figure)
        self.lay_out(
            column(
                row(self.run_button, self.model, self.views, self.save_button, grow=self.views),
                self.message,
                self._stack,
                grow=self._stack,
            )
        )
        self._run: dict[str, Any] | None = None
        self._studied: tuple[Corpus, Settings] | None = None
        self._results: list[Any] = []  # a table, or the bytes of a figure, for each view
        self._surprises: list[dict[str, Any]] = []
        self.views.currentIndexChanged.connect(self._show)
        self.views.activated.connect(self.invalidate)
        self.table.opened.connect(self._inspect)

    def refresh(self) -> None:
        for widget in (self.views, self.save_button):
            widget.setEnabled(self._run is not None)
        if self._studied is None:
            self.message.setText(
                "Measures how early the search finds the annotated procedures. "
                "File ▸ Shipped examples has corpora for it."
            )
        elif self._studied[0] is not self.session.corpus:
            self.message.setText("Out of date: the corpus has changed since this run.")
        else:
            self.message.setText(
                f"{len(self._surprises)} intended procedures are not first. "
                + "Click one to inspect it." * (not self.views.currentIndex())
            )

    def run(self) -> None:
        corpus, workers = self.session.corpus, self.session.workers
        settings = self.session.settings if self.model.currentIndex() else Settings(model="paper")

        def work(progress: Progress) -> tuple[dict[str, Any], dict[str, bytes]]:
            # numpy and matplotlib would slow the window's start.
            from smgse_engine.study.figures import figures
            from smgse_engine.study.running import run_study

            run = run_study([corpus], settings, executor=workers, progress=progress)
            return run, workers.call(progress, figures, run)

        self.session.job.start(
            "Running the study",
            work,
            lambda found: self._ran(corpus, settings, *found),
            lambda error: tell(self, error),
        )

    def _ran(self, corpus: Corpus, settings: Settings, run: dict[str, Any], figures: dict[str, bytes]) -> None:
        from smgse_engine.study.tables import surprise_table, surprises, tables

        self._run, self._studied = run, (corpus, Settings(**{**vars(settings), "ordering": "full"}))
        self._surprises = [record for records in surprises(run).values() for record in records]
        listed = [surprise_table(run), *tables(run)]
        self._results = [*listed, *figures.values()]
        self.views.clear()
        self.views.addItems([table.title for table in listed] + [_FIGURES[name] for name in figures])
        self.views.setCurrentIndex(0 if self._surprises else 1)
        self.invalidate()

    def _show(self, place: int) -> None:
        if place < 0:
            return
        result = self._results[place]
        self._stack.setCurrentIndex(isinstance(result, bytes))
        if isinstance(result, bytes):
            self.figure.picture.loadFromData(result)
            self.figure.update()
        else:
            self.table.fill(result.rows, header=result.header)

    def _inspect(self, place: int) -> None:
        if self.views.currentIndex() or self._studied is None:
            return
        record = self._surprises[place]
        for at, example in enumerate(self.session.corpus.examples):
            if example.id == record["example"] and example.texts[record["step"] - 2 : record["step"]] == (
                record["source"],
                record["target"],
            ):
                self.settings_wanted.emit(self._studied[1])
                self.session.select(at, record["step"] - 1, record["numeral"])
                return
        self.session.said.emit("That step is no longer in the corpus.")

    def _save(self) -> None:
        from smgse_engine.study.report import save_run

        session, run = self.session, self._run
        if folder := QFileDialog.getExistingDirectory(self, "Save the study's tables and figures"):
            session.job.start(
                "Saving the study",
                lambda progress: session.workers.call(progress, save_run, run, Path(folder)),
                lambda _: session.said.emit(f"Saved the study in {folder}."),
                lambda error: tell(self, error),
            )
