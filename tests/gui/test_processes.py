"""The program as a process: killed, closed in mid-search, without Qt, and in a real window."""

import json
import multiprocessing
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

from smgse_engine import load_corpus
from smgse_gui import launch, recovery, system
from smgse_gui.jobs import Workers
from smgse_gui.window import Window

ROOT = Path(__file__).parents[2]
linux = pytest.mark.skipif(sys.platform != "linux", reason="uses XDG folders and X11")
_SCRIPT = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from smgse_gui.window import Window

if __name__ == "__main__":
    application = QApplication(["SMGSE"])
    window = Window()
    window.show()
    {}
    sys.exit(application.exec())
"""


@pytest.fixture
def home(tmp_path):
    return {**os.environ, "XDG_CONFIG_HOME": str(tmp_path / "config"), "XDG_DATA_HOME": str(tmp_path / "data")}


def started(folder, home, *lines):
    (script := folder / "script.py").write_text(_SCRIPT.format("\n    ".join(lines)))
    return subprocess.Popen([sys.executable, script], env=home, stderr=subprocess.PIPE, text=True)


def eventually(condition):
    end = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < end
        time.sleep(0.05)
    return found


@linux
def test_work_survives_a_kill(tmp_path, home, open_window, monkeypatch):
    with started(tmp_path, home, "window.files.new()", "QTest.keyClicks(window.steps.rows[0].field, '6*7')") as process:
        try:
            copy = eventually(lambda: next(tmp_path.glob("data/**/recovery/*.json"), None))
            monkeypatch.setattr(recovery, "_folder", lambda: copy.parent)
            assert recovery.orphans() == []  # its window is still running
        finally:
            process.kill()
    user = open_window()
    user.will_answer("Recover")
    user.window.files.start(None, False)
    assert user.texts == ("6*7",) and user.window.isWindowModified() and not user.session.corpus.model_extra
    assert not copy.exists() and len(list(copy.parent.glob("*.json"))) == 1


@linux
def test_closing_in_mid_search(tmp_path, home):
    lines = ['window.menus.actions["The study\'s corpora"].trigger()', "window.run_study()"]
    close = "window.session.job.progressed.connect(window.close)"
    with started(tmp_path, home, *lines, close) as process:
        _, errors = process.communicate(timeout=90)
    assert process.returncode == 0 and all("propagateSizeHints" in line for line in errors.splitlines())


def test_checking_carries_on_after_a_worker_dies(qtbot):
    window = Window(Workers())
    reviewer = window.session.reviewer
    window.files.open_shipped()
    qtbot.waitUntil(lambda: bool(multiprocessing.active_children()))
    for worker in multiprocessing.active_children():
        worker.kill()
    qtbot.waitUntil(lambda: "unexpectedly" in reviewer.trouble, timeout=30_000)
    reviewer.resume()
    qtbot.waitUntil(lambda: reviewer.is_current, timeout=60_000)
    assert len(window.session.corpus.examples) == 12
    window.close()


def test_missing_libraries_are_named(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(system, "_loads", lambda library: "icccm" not in library and "keysyms" not in library)
    assert launch.obstacle().endswith("apt-get install libxcb-icccm4 libxcb-keysyms1")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel, installed away from the checkout."""
    folder = tmp_path_factory.mktemp("installed")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "--target", folder, ROOT], check=True)
    return folder


def test_the_installed_engine_explains_an_export_without_qt(installed, tmp_path):
    code = """
import sys
sys.modules["PySide6"] = None
import smgse_engine as smgse
from smgse_engine.shipped import shipped_path
from smgse_gui.launch import obstacle
smgse.export_corpus(smgse.load_corpus(shipped_path("corpus/showcase.json")), "out.json")
step = smgse.explain(*smgse.load_corpus("out.json").examples[0].texts[:2])
print(shipped_path("corpus"), step.changed[0].explanations[0].procedure, obstacle(), sep="|")"""
    run = subprocess.run(
        [sys.executable, "-c", code],
        env={**os.environ, "PYTHONPATH": str(installed)},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    folder, procedure, obstacle = run.stdout.split("|")
    assert Path(folder).is_relative_to(installed) and procedure == "#2 ^ #3" and ".[gui]" in obstacle
    assert not (installed / "corpus").exists()


@linux
@pytest.mark.skipif(not (shutil.which("Xvfb") and shutil.which("xdotool")), reason="needs Xvfb and xdotool")
def test_the_installed_program_in_a_real_window(installed, tmp_path, home):
    path = tmp_path / "work.json"
    path.write_text(json.dumps({"format": "smgse-corpus", "version": 1, "examples": [{"id": "e", "steps": []}]}))
    with subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24"], stdout=subprocess.PIPE, text=True
    ) as server:
        env = {
            **home,
            "DISPLAY": f":{server.stdout.readline().strip()}",
            "QT_QPA_PLATFORM": "xcb",
            "PYTHONPATH": str(installed),
        }

        def xdotool(*arguments):
            return subprocess.run(["xdotool", *arguments], env=env, capture_output=True, text=True).stdout.split()

        program = subprocess.Popen([installed / "bin" / "smgse-gui", path], env=env, cwd=tmp_path)
        try:
            (window, *_) = eventually(lambda: xdotool("search", "--onlyvisible", "--name", "work.json"))
            xdotool("windowfocus", "--sync", window, "type", "3+4\r7")
            xdotool("key", "ctrl+s", "ctrl+q")
            assert program.wait(60) == 0
        finally:
            program.kill()
            server.terminate()
    assert load_corpus(path).examples[0].texts == ("3+4", "7")
