"""Windows for tests: settings in a folder of their own, and dialogs answered through their real buttons."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from PySide6.QtCore import QSettings, QStandardPaths, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLabel, QLineEdit

from smgse_engine import Corpus, Example
from smgse_gui import recovery
from smgse_gui.jobs import Workers
from smgse_gui.window import Window

CTRL, ALT, SHIFT = Qt.ControlModifier, Qt.AltModifier, Qt.ShiftModifier


@pytest.fixture(autouse=True)
def isolated(qapp, tmp_path, monkeypatch):
    QStandardPaths.setTestModeEnabled(True)
    qapp.setOrganizationName("SMGSE tests")
    QSettings.setDefaultFormat(QSettings.IniFormat)
    QSettings.setPath(QSettings.IniFormat, QSettings.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(recovery, "_folder", lambda: tmp_path / "recovery")


class User:
    """Acts on one window only as a person could: with keys, clicks and menus."""

    def __init__(self, qtbot, monkeypatch, folder):
        self.qtbot, self.monkeypatch, self.folder = qtbot, monkeypatch, folder
        self.window = Window(Workers(ThreadPoolExecutor))
        self.session = self.window.session
        self.dialogs = []  # the text of each dialog that has been answered
        self._answers = []
        self._watch = QTimer(interval=5, timeout=self._answer)
        self._watch.start()
        self.window.resize(1366, 740)
        self.window.show()
        self.activate()

    def activate(self):
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=30_000)

    def start_with(self, *examples):
        examples = [
            e if isinstance(e, Example) else Example.of(f"e{n}", e.split(" → ")) for n, e in enumerate(examples, 1)
        ]
        self.session.document.reset(Corpus(examples=tuple(examples)))
        self.window.files.opened.emit()
        QApplication.processEvents()

    def type(self, text):
        for character in text:
            QTest.keyClick(QApplication.focusWidget(), Qt.Key_Return if character == "\n" else character)

    def press(self, key, modifiers=Qt.NoModifier):
        self._refocus()
        QTest.keyClick(QApplication.focusWidget() or self.window, key, modifiers)

    def _refocus(self):
        if not QApplication.activeModalWidget() and not self.window.isActiveWindow() and self.window.isVisible():
            self.activate()  # there is no window manager to do it after a dialog

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.press(Qt.Key_V, CTRL)

    def menu(self, name):
        action = self.window.menus.actions[name]
        assert action.isEnabled()
        action.trigger()

    def click(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        (button,) = [
            b for b in buttons if b.text().replace("&", "").startswith(text) and b.isVisible() and b.visibleRegion()
        ]
        assert button.isEnabled()
        QTest.mouseClick(button, Qt.LeftButton, pos=button.rect().adjusted(0, 0, 20 - button.width(), 0).center())

    def click_numeral(self, view, numeral):
        QTest.mouseClick(view, Qt.LeftButton, pos=view.numeral_rectangles()[numeral - 1].center().toPoint())

    def click_row(self, view, row):
        index = view.model().index(row, 0)
        view.scrollTo(index)
        QTest.mouseClick(view.viewport(), Qt.LeftButton, pos=view.visualRect(index).center())

    def choose(self, combo, text):
        steps = combo.findText(text) - combo.currentIndex()
        for _ in range(abs(steps)):
            QTest.keyClick(combo, Qt.Key_Down if steps > 0 else Qt.Key_Up)
        assert combo.currentText() == text

    def will_answer(self, answer, typing=None):
        """The next dialog gets `typing` in its first field and then this button, or is handed to a function."""
        self._answers.append((answer, typing))

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or (
            not self.window.isAncestorOf(dialog.parentWidget()) and dialog.parentWidget() is not self.window
        ):
            return
        if not self._answers:  # it would wait for ever
            dialog.reject()
            raise AssertionError(f"Unexpected dialog: {[label.text() for label in dialog.findChildren(QLabel)]}")
        answer, typing = self._answers.pop(0)
        self.dialogs.append(" ".join(label.text() for label in dialog.findChildren(QLabel)))
        try:
            if typing:
                QTest.keyClicks(dialog.findChild(QLineEdit), typing)
            answer(dialog) if callable(answer) else self.click(answer, dialog)
        except BaseException:
            dialog.reject()
            raise

    def answered(self):
        self.until(lambda: not self._answers and not QApplication.activeModalWidget())
        self._refocus()

    def will_pick(self, *names):
        """File choosers are the system's own, so their answers are put in directly."""
        paths = [str(self.folder / name) for name in names]
        self.monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (paths[0], ""))
        self.monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (paths, ""))
        self.monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: paths[0])
        return self.folder / names[0]

    def checked(self):
        self.until(lambda: self.session.reviewer.is_current)

    def idle(self):
        self.until(lambda: not self.session.job.busy)

    @property
    def texts(self):
        return self.session.example.texts

    def shown(self, table):
        model = table.model()
        return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]

    def leave(self):
        self._watch.stop()
        if self.window.isVisible():
            self.session.document.history.setClean()
            self.window.close()
        self.window.deleteLater()


@pytest.fixture
def open_window(qtbot, monkeypatch, tmp_path):
    users = []

    def open_one():
        users.append(User(qtbot, monkeypatch, tmp_path))
        return users[-1]

    yield open_one
    for user in users:
        user.leave()


@pytest.fixture
def user(open_window):
    return open_window()
