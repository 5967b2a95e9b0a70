"""Starts Qt and the window, and keeps both alive through an unexpected exception."""

import gc
import signal
import sys
import traceback
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from smgse_engine.shipped import shipped_path
from smgse_gui.dialogs.messages import tell
from smgse_gui.window import Window


def report_exceptions(window: Window) -> None:
    showing = False

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        nonlocal showing
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, file=sys.stderr)
        if not showing:  # a fault in painting would otherwise open a box for every repaint
            showing = True
            window.recovery.write()
            tell(window, "Something went wrong inside SMGSE. Your work is still here: save it, and carry on.", details)
            showing = False

    sys.excepthook = report


def start(file: str | None, example: bool) -> Window:
    """Shows the window. What was asked for opens once events are handled."""
    application = QApplication(["smgse-gui"])
    application.setOrganizationName("SMGSE")
    application.setApplicationName("SMGSE")
    application.setWindowIcon(QIcon(str(shipped_path("resources/icon.svg"))))
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Painting gives up the interpreter at each call into Qt, and by default waits 5 ms to get it back from a thread.
    sys.setswitchinterval(0.0002)
    window = Window()
    gc.freeze()  # all of this lasts as long as the program, and looking through it for cycles would delay a keystroke
    report_exceptions(window)
    window.show()
    QTimer.singleShot(0, lambda: window.files.start(file, example))
    return window


def run(file: str | None, example: bool) -> int:
    start(file, example)  # the exception hook keeps the window alive
    return QApplication.exec()
