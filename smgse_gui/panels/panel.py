"""What every panel does: follow the session while it can be seen, and say what to do while it is empty."""

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLayout, QStackedWidget

from smgse_gui.session import Session
from smgse_gui.widgets import holder, label

BLIND = "Hidden in blind mode, so that your annotations are your own. Annotate ▸ Blind mode turns it off."


class Panel(QStackedWidget):
    title = ""
    #: It would give away the engine's ranking or other people's answers.
    revealing = True

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.setAccessibleName(self.title)
        self.hint = label()
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.hint.setMargin(12)
        self.hint.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self.addWidget(self.hint)
        self._seen, self._outdated = True, True
        session.changed.connect(self.invalidate)

    def lay_out(self, layout: QLayout) -> None:
        layout.setContentsMargins(4, 4, 4, 4)
        self.addWidget(holder(layout))

    def refresh(self) -> str | None:
        """Shows the session's present state, or returns a hint to show in its place."""
        raise NotImplementedError

    @Slot()
    def invalidate(self) -> None:
        self._outdated = not self._seen
        if self._seen:
            hint = BLIND if self.revealing and self.session.blind else self.refresh()
            self.hint.setText(hint or "")
            self.setCurrentIndex(0 if hint else 1)

    @Slot(bool)
    def set_seen(self, seen: bool) -> None:
        self._seen = seen
        if seen and self._outdated:
            self.invalidate()
