"""Draws the README's picture: `python docs/screenshot.py OUT.png`."""

import os
import sys
import tempfile
from collections.abc import Callable

from PySide6.QtCore import QDeadlineTimer, QSettings, QStandardPaths
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from smgse_gui.window import Window

EXAMPLE, STEP, NUMERAL = "pythagoras", 1, 3  # the 144 of c² = 25 + 144


def wait_until(condition: Callable[[], bool]) -> None:
    deadline = QDeadlineTimer(60_000)
    while not condition():
        if deadline.hasExpired():
            sys.exit("The examples were not checked within a minute.")
        QTest.qWait(20)


def draw(path: str) -> None:
    window = Window()
    try:
        window.resize(1366, 768)
        window.show()
        window.files.open_shipped()
        session = window.session
        session.select([example.id for example in session.corpus.examples].index(EXAMPLE), STEP, NUMERAL)
        wait_until(lambda: session.reviewer.is_current)
        QTest.qWait(200)  # for the layout to settle
        if not window.grab().save(path):
            sys.exit(f"{path} cannot be written.")
    finally:
        window.close()


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("Usage: python docs/screenshot.py OUT.png")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    application.setOrganizationName("SMGSE screenshot")
    # The user's own layout and theme must not show, and their recovery copies must not be touched.
    QStandardPaths.setTestModeEnabled(True)
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        draw(sys.argv[1])


if __name__ == "__main__":
    main()
