"""What the window shows before there is a corpus."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCommandLinkButton, QWidget

from smgse_gui.widgets import column, holder, label, row


class Welcome(QWidget):
    def __init__(self, choices: list[tuple[str, str, Callable[[], object]]]) -> None:
        super().__init__()
        heading = label("SMGSE")
        font = heading.font()
        font.setPointSizeF(font.pointSizeF() * 2.4)
        heading.setFont(font)
        lead = label(
            "Type a worked example step by step. "
            "See whether each step is sound and where each number comes from, then make more like it."
        )
        self.buttons = [QCommandLinkButton(text, description) for text, description, _ in choices]
        for button, (_, _, chosen) in zip(self.buttons, choices, strict=True):
            button.clicked.connect(lambda _=False, chosen=chosen: chosen())
            button.setCursor(Qt.CursorShape.PointingHandCursor)
            button.setAutoDefault(True)  # so that Enter presses the one with the focus
        middle = column(None, heading, lead, *self.buttons, None)
        middle.setSpacing(12)
        page = holder(middle)
        page.setFixedWidth(520)
        self.setLayout(row(None, page, None))
        self.setFocusProxy(self.buttons[0])
