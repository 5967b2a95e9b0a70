"""Starts the window as `smgse-gui` does, and prints JSON: `python -m benchmarks.typist [CORPUS TEXT...]`.

With no arguments it tells when the shipped examples were on screen. Otherwise it opens the corpus, and types
each text as the next step of one example after another.
"""

import json
import multiprocessing
import os
import re
import sys
import tempfile
import time
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from smgse_gui.window import Window

_BETWEEN_KEYS = 0.1  # seconds: a quick typist
_BETWEEN_STEPS = 0.4  # long enough for checking to start again


def _started(folder: Path, example: bool) -> "Window":
    # Worker processes import this module too, and must not pay for Qt.
    from smgse_gui import launch

    if message := launch.obstacle():
        sys.exit(message)
    from PySide6.QtCore import QSettings, qInstallMessageHandler

    from smgse_gui import application, recovery

    # The offscreen platform says this of every window with a minimum size.
    qInstallMessageHandler(lambda _, __, text: None if "propagateSizeHints" in text else print(text, file=sys.stderr))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    recovery._folder = lambda: folder
    window = application.start(None, example)
    sys.excepthook = sys.__excepthook__  # nobody is here to answer a message box
    _draw()
    return window


def _draw() -> None:
    from PySide6.QtWidgets import QApplication

    for _ in range(3):  # an event leads to a new layout, and that to painting
        QApplication.processEvents()


def _idle_until(due: float) -> None:
    from PySide6.QtCore import QEventLoop, Qt, QTimer

    loop, timer = QEventLoop(), QTimer(singleShot=True, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(loop.quit)
    timer.start(max(0, int(1000 * (due - time.perf_counter())) + 1))
    loop.exec()


def _typed(window: "Window", texts: list[str]) -> list[tuple[float, float]]:
    """Each key is timed from when it was due, so that waiting for a busy window counts, and by processor time.

    A key that leaves the step unreadable draws no trees and no list, and would flatter the figure.
    """
    from PySide6.QtCore import QEvent, Qt
    from PySide6.QtGui import QKeyEvent
    from PySide6.QtWidgets import QApplication

    times = []
    for place, text in enumerate(texts):
        window.session.select(place)
        window.steps.focus_step(1)
        _idle_until(time.perf_counter() + _BETWEEN_STEPS)
        for character in text:
            _idle_until(due := time.perf_counter() + _BETWEEN_KEYS)
            used = time.thread_time()
            key = QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, character)
            QApplication.sendEvent(window.steps.rows[1].field, key)
            _draw()
            if window.session.analysis:
                times.append((time.perf_counter() - due, time.thread_time() - used))
        assert window.session.corpus.examples[place].texts[1] == text
    return times


def _megabytes(pid: int | None) -> float:
    """The most that the process has held in memory, or 0 where the system does not say."""
    status = Path(f"/proc/{pid}/status")
    found = re.search(r"VmHWM:\s*(\d+) kB", status.read_text()) if status.exists() else None
    return int(found[1]) * 1024 / 1e6 if found else 0


def main(arguments: list[str]) -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        window = _started(Path(folder), example=not arguments)
        found: dict[str, object] = {"ready": time.time()}
        if arguments:
            start = time.perf_counter()
            window.files.take(Path(arguments[0]))
            _draw()
            found["opening"] = time.perf_counter() - start
            found["keys"] = _typed(window, arguments[1:])
            found["megabytes"] = [
                _megabytes(os.getpid()),
                *(_megabytes(p.pid) for p in multiprocessing.active_children()),
            ]
        assert window.session.analysis
        window.session.document.history.setClean()
        window.close()
    print(json.dumps(found))


if __name__ == "__main__":
    main(sys.argv[1:])
