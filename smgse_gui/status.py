"""The status bar: messages, the long job with its Cancel, and the annotator's progress."""

from functools import partial

from PySide6.QtCore import Slot
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QStatusBar

from smgse_gui import annotating
from smgse_gui.jobs import Latest
from smgse_gui.session import Session
from smgse_gui.widgets import button, holder, label, row


class Status(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.job_label, self.job_bar, self.cancel = (
            label(wrap=False),
            QProgressBar(textVisible=False),
            button("Cancel", session.job.cancel),
        )
        self.annotated_label, self.annotated_bar = label(wrap=False), QProgressBar(textVisible=False)
        for bar, name in ((self.job_bar, "Progress"), (self.annotated_bar, "Numbers annotated")):
            bar.setAccessibleName(name)
            bar.setFixedSize(110, 12)
        self.cancel.setFixedHeight(self.fontMetrics().height() + 5)
        self.job = holder(row(self.job_label, self.job_bar, self.cancel))
        self.annotated = holder(row(self.annotated_label, self.annotated_bar))
        for widget in (self.job, self.annotated):
            widget.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Preferred)
            self.addPermanentWidget(widget)
            widget.hide()
        self._counter = Latest(self)
        session.said.connect(self.say)
        session.job.refused.connect(self.say)
        session.job.started.connect(self._started)
        session.job.progressed.connect(self._progressed)
        session.job.ended.connect(self.job.hide)
        session.reviewer.summarised.connect(self.count)

    @Slot(str)
    def say(self, text: str) -> None:
        self.showMessage(text, 12_000)

    @Slot(str)
    def _started(self, text: str) -> None:
        self.job_label.setText(f"{text}…")
        self._progressed(0, 0)
        self.job.show()

    @Slot(int, int)
    def _progressed(self, done: int, total: int) -> None:
        self.job_bar.setRange(0, total)
        self.job_bar.setValue(done)

    @Slot()
    def count(self) -> None:
        session = self.session
        if session.annotator:
            self._counter.run(
                partial(annotating.progress, session.corpus, session.reviewer.facts, session.annotator), self._counted
            )

    def _counted(self, counts: tuple[int, int]) -> None:
        done, total = counts
        so_far = " found so far" * (not self.session.reviewer.is_current)
        self.annotated_label.setText(f"{self.session.annotator}: {done:,} of {total:,} numbers{so_far} annotated")
        self.annotated_bar.setRange(0, max(total, 1))
        self.annotated_bar.setValue(done)
        self.annotated.setVisible(bool(total))
