"""Nothing is lost, nothing stale looks current, and the window holds together."""

import random
import sys
import threading

import pytest
from PySide6.QtCore import QAbstractItemModel, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QWidget

from smgse_engine import Corpus, Example, load_corpus, save_corpus
from smgse_gui import annotating, editing
from smgse_gui.application import report_exceptions
from smgse_gui.drawing.colours import apply_theme
from smgse_gui.jobs import Latest


def test_closing_asks_first(user):
    user.start_with("1+2 → 3")
    user.menu("Duplicate example")
    user.will_answer("Cancel")
    assert not user.window.close()
    path = user.will_pick("kept.json")
    user.will_answer("Save")
    assert user.window.close() and len(load_corpus(path).examples) == 2


def test_two_windows_on_one_file(open_window, tmp_path):
    save_corpus(Corpus(examples=(Example.of("e", ["1+2", "3"]),)), path := tmp_path / "shared.json")
    first, second = open_window(), open_window()
    for user, edit in ((first, "Duplicate example"), (second, "Delete step")):
        user.window.files.take(path)
        user.menu(edit)
    first.menu("Save")
    second.will_answer("Save under another name")
    other = second.will_pick("mine.json")
    second.menu("Save")
    assert "changed by someone else" in second.dialogs[0]
    assert (load_corpus(path), load_corpus(other)) == (first.session.corpus, second.session.corpus)


def test_a_failed_save_or_open_keeps_the_document(user):
    user.start_with("1+2 → 3")
    user.menu("Duplicate example")
    user.will_pick("no such folder/work.json")
    user.will_answer("OK")
    user.menu("Save")
    user.will_pick("damaged.json").write_text("{")
    user.will_answer("Discard changes")
    user.will_answer("OK")
    user.menu("Open")
    assert "Cannot write" in user.dialogs[0] and "damaged at line 1" in user.dialogs[2]
    assert user.window.isWindowModified() and len(user.session.corpus.examples) == 2


def test_an_unexpected_exception_shows_a_message_and_keeps_the_document(user, monkeypatch, tmp_path):
    user.start_with("1+2 → 3")
    user.menu("Duplicate example")
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    report_exceptions(user.window)
    monkeypatch.setattr(editing, "new_example", lambda session: 1 / 0)
    user.will_answer("OK")
    user.menu("New example")
    assert "Your work is still here" in user.dialogs[0]
    assert load_corpus(next(tmp_path.glob("recovery/*.json"))).examples == user.session.corpus.examples


def test_an_old_result_never_replaces_a_newer_one(user):
    latest, started, release, delivered = Latest(user.window), threading.Event(), threading.Event(), []
    latest.run(lambda: (started.set(), release.wait(), "old")[-1], delivered.append)
    started.wait()
    latest.run(lambda: "new", delivered.append)
    release.set()
    user.until(lambda: delivered)
    assert delivered == ["new"]


def test_a_large_step_is_explained_in_the_background(user):
    terms = range(2, 20)
    user.start_with(f"{'+'.join(f'{n}*3' for n in terms)} → {'+'.join(str(n * 3) for n in terms)}", "1+2 → 3")
    user.session.select(1)
    user.session.select(0)
    assert user.window.explanations.hint.text() == "Working on this step…"
    user.until(lambda: user.window.explanations.headline.text() == "6 comes from 2 × 3")


def test_long_work_can_be_cancelled(user):
    user.menu("The study's corpora")
    user.menu("Run the study")
    user.until(user.window.status.cancel.isVisible)
    user.click("Cancel", user.window.status)
    assert not user.session.job.busy and not user.window.status.job.isVisible() and not user.window.study.views.count()


def test_the_item_models(user, qtmodeltester):
    user.start_with(
        Example.of("a", ["2^2", "4"]).replace(family="f"), "1+2 → 4", Example.of("b", ["x", "x"]).replace(family="f")
    )
    for panel in user.window.docks:
        user.window.reveal(panel)
    user.checked()
    ours = [m for m in user.window.findChildren(QAbstractItemModel) if type(m).__module__.startswith("smgse_gui")]
    assert sum(model.rowCount() > 0 for model in ours) >= 4
    for model in ours:
        qtmodeltester.check(model)


def test_every_control_has_a_name_and_every_label_is_plain(user):
    user.menu("Worked examples to start from")
    ours = [widget for panel in [*user.window.docks, user.window.splitter] for widget in panel.findChildren(QWidget)]
    inputs = [w for w in ours if w.inherits("QLineEdit") or w.inherits("QComboBox") or w.inherits("QTableView")]
    assert [w for w in inputs if not w.accessibleName() and not w.parent().inherits("QAbstractSpinBox")] == []
    assert all(
        w.text() or w.accessibleName() for w in ours if w.inherits("QPushButton") and isinstance(w, QAbstractButton)
    )
    assert {w.textFormat() for w in ours if isinstance(w, QLabel) and not w.buddy()} == {Qt.PlainText}


def test_tab_goes_down_the_steps_and_the_window_fits_a_small_screen(user):
    user.menu("Worked examples to start from")
    user.window.steps.focus_step(0)
    visited = []
    for _ in range(3):
        user.press(Qt.Key_Tab)
        visited.append(QApplication.focusWidget().accessibleName())
    assert visited == ["Step 1, typeset", "Step 2", "Step 2, typeset"]
    least = user.window.minimumSizeHint()
    assert least.width() <= 1366 and least.height() <= 700


def test_the_drawing_follows_the_palette(user):
    user.start_with("1+2 → 3")
    lightness = []
    try:
        for theme in ("Dark", "Light"):
            user.menu(theme)
            QApplication.processEvents()
            lightness.append(user.window.mapping.view.viewport().grab().toImage().pixelColor(2, 2).lightness())
            assert abs(user.window.steps.message.palette().color(QPalette.WindowText).lightness() - lightness[-1]) > 90
    finally:
        apply_theme("System")
    assert lightness[0] < 60 < 200 < lightness[1]


@pytest.mark.parametrize("seed", range(4))
def test_random_edits_undos_saves_and_reloads_against_a_simple_model(user, seed):
    """The model is a list of snapshots, each a list of examples' texts, and a place in it."""
    chance, session, path = random.Random(seed), user.session, user.will_pick("work.json")
    user.start_with("1+2 → 3")
    history, now, saved = [[["1+2", "3"]]], 0, None
    for _ in range(70):
        state = [list(texts) for texts in history[now]]
        action = chance.choice(
            ["type", "type", "insert", "remove", "copy", "drop", "undo", "undo", "redo", "save", "reload"]
        )
        at = chance.randrange(len(state))
        place = chance.randrange(len(state[at]))
        session.select(at, place)
        count = session.document.history.index()
        if action == "type":
            state[at][place] = chance.choice(["2*3", "6", "x+", "4+2", "2x=6"])
            editing.retype_steps(session, "typing", {place: state[at][place]})
        elif action == "insert":
            state[at].insert(place + 1, "")
            user.menu("Insert step below")
        elif action == "remove" and len(state[at]) > 1:
            del state[at][place]
            user.menu("Delete step")
        elif action == "copy":
            annotating.record(session, kind="unsure")
            if session.document.history.index() > count:
                history, now, count = [*history[: now + 1], history[now]], now + 1, count + 1
            state.insert(at + 1, state[at])
            user.menu("Duplicate example")
        elif action == "drop" and len(state) > 1:
            del state[at]
            editing.delete_examples(session, {at})
        elif action == "undo" and now:
            now -= 1
            user.menu("Undo")
        elif action == "redo" and now + 1 < len(history):
            now += 1
            user.menu("Redo")
        elif action == "save":
            user.menu("Save")
            saved = history[now]
            assert load_corpus(path) == session.corpus
        elif action == "reload" and saved:
            session.document.open(path)
            history, now = [saved], 0
        if action in ("type", "insert", "remove", "copy", "drop") and state != history[now]:
            history, now = [*history[: now + 1], state], now + 1
        assert [list(example.texts) for example in session.corpus.examples] == history[now]
        assert user.window.isWindowModified() or saved in (None, history[now])
        assert [row.field.text() for row in user.window.steps.rows[: len(user.texts)]] == list(user.texts)


def test_variants_follow_their_original_and_no_other(user):
    user.start_with("3x+5x → 8x")
    user.menu("Make variants")
    user.menu("Run the study")
    assert user.window.status.currentMessage().startswith("Still busy: Making variants")
    user.idle()
    user.window.reveal(user.window.family)
    user.click("Add to corpus")
    user.window.details.fields["id"].setFocus()
    user.press(Qt.Key_A, Qt.ControlModifier)
    user.type("example\n")
    assert {example.origin.example for example in user.session.corpus.examples[1:]} == {"example"}
    editing.delete_examples(user.session, {0})
    user.menu("New example")
    assert user.session.example.id != "example"


def test_what_cannot_be_seen_or_is_not_selected_is_not_deleted(user):
    user.start_with("1+2 → 3", "4*5 → 20")
    user.window.examples.search.setText("no such example")
    user.until(lambda: user.window.examples.count_label.text() == "0 of 2")
    user.menu("Delete example")
    user.window.steps.focus_step(2)
    user.menu("Delete step")
    assert not user.session.document.modified


def test_resetting_the_layout_keeps_the_windows_width(user):
    user.start_with("1+2 → 3")
    user.menu("Reset the layout")
    QApplication.processEvents()
    assert user.window.width() == 1366


def test_the_recovery_copy_follows_examples_that_come_go_and_move(user, tmp_path):
    user.start_with("1+2 → 3", "2+3 → 5", "3+4 → 7")
    user.session.document.history.resetClean()
    a, b, c = user.session.corpus.examples
    for examples in [(a, c), (c, a, b), (c, a.replace(title="é"), b), (), (b, b), (b,)]:
        user.session.edit("edit", user.session.corpus.replace(examples=examples))
        assert user.window.recovery.write()
        assert load_corpus(next(tmp_path.glob("recovery/*.json"))).examples == examples
