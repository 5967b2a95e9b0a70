import pytest
from PySide6.QtCore import QSettings, Qt
from PySide6.QtTest import QTest

from smgse_engine import Annotation, Corpus, Example, Step, load_corpus, save_corpus
from tests.gui.conftest import CTRL


def said(corpus):
    return [
        (a.annotator, a.numeral, a.procedure or a.kind) for e in corpus.examples for s in e.steps for a in s.annotations
    ]


def read_by(annotator, procedure):
    annotation = Annotation(annotator=annotator, numeral=1, procedure=procedure)
    return Example(id="twos", steps=(Step(text="2^2"), Step(text="4", annotations=(annotation,))))


def test_going_through_a_corpus_by_keyboard_alone(user):
    user.start_with("c^2=5^2+12^2 → c^2=25+144", "2x=6 → 2(3)=6", "3+4 → 7")
    user.will_answer("OK", typing="ann")
    user.press(Qt.Key_F8)
    user.answered()
    for key in (Qt.Key_Return, Qt.Key_1, Qt.Key_O, Qt.Key_U):
        user.press(key)
    user.until(lambda: user.window.status.annotated_label.text() == "ann: 4 of 4 numbers annotated")
    path = user.will_pick("work.json")
    user.press(Qt.Key_S, CTRL)
    assert said(load_corpus(path)) == [
        ("ann", 2, "#2 ^ #3"),
        ("ann", 3, "#4 ^ #5"),
        ("ann", 2, "outside"),
        ("ann", 1, "unsure"),
    ]


def test_typing_a_procedure_asks_which_2(user):
    QSettings().setValue("annotator", "ann")
    user.start_with("c^2=5^2 → c^2=25")

    def type_it(builder):
        QTest.keyClicks(builder.field, "5+2")
        assert builder.result_label.text() == "✗ 5 + 2 = 7, not 25"
        builder.field.selectAll()
        QTest.keyClicks(builder.field, "5^2")
        assert not builder.ok.isEnabled()
        assert [row[1] for row in user.shown(builder.choices)] == [f"the 5 of 5^2, the 2 of {base}^2" for base in "c5"]
        for key in (Qt.Key_Down, Qt.Key_Down, Qt.Key_Return):
            QTest.keyClick(builder.field, key)

    user.press(Qt.Key_B)  # in the list of examples, a letter annotates nothing
    user.press(Qt.Key_F8)
    user.will_answer(type_it)
    user.press(Qt.Key_B)
    assert said(user.session.corpus) == [("ann", 2, "#2 ^ #3")]


def test_building_by_clicks_in_blind_mode(user):
    QSettings().setValue("annotator", "ann")
    user.start_with(read_by("bob", "#1 + #2"))
    window = user.window
    user.press(Qt.Key_B, CTRL)
    assert user.shown(window.explanations.table) == [] and "bob" not in window.explanations.readings.text()
    assert "blind" in window.stages.hint.text() and not window.mapping.isVisible() and not user.session.evidence
    user.checked()
    assert user.shown(window.problems.table) == []

    def build(builder):
        user.click_numeral(builder.before, 1)
        user.click("power", builder)
        user.click_numeral(builder.before, 2)
        assert builder.result_label.text() == "✓ 2² = 4"
        user.click("Mark as intended", builder)

    user.will_answer(build)
    user.click("Build")
    assert said(user.session.corpus) == [("bob", 1, "#1 + #2"), ("ann", 1, "#1 ^ #2")]


def test_merging_and_settling(user):
    user.start_with(read_by("ann", "#1 ^ #2"))
    save_corpus(Corpus(examples=(read_by("bob", "#1 + #2"),)), user.will_pick("bob.json"))
    user.menu("Merge colleagues' files")
    panel = user.window.agreement
    user.until(lambda: "1 difference to settle" in panel.summary.text())
    user.click_row(panel.choices, 1)
    user.click("Make this final")
    user.until(lambda: "0 differences" in panel.summary.text())
    assert [(a.annotator, a.final) for a in user.session.step.annotations] == [("ann", False), ("bob", True)]


def test_an_edit_that_leaves_an_annotation_stale_says_so(user):
    user.start_with(read_by("ann", "#1 ^ #2"))
    user.window.steps.focus_step(0)
    user.press(Qt.Key_A, CTRL)
    user.paste("x+x")
    user.press(Qt.Key_Down)
    assert "stale" in user.window.steps.message.text()
    user.click("Remove stale")
    assert said(user.session.corpus) == []


@pytest.mark.qt_log_ignore("This plugin does not support", extend=True)  # offscreen, a menu cannot be raised
def test_a_letter_in_an_open_menu_chooses_its_item(user):
    QSettings().setValue("annotator", "ann")
    user.start_with("3+4 → 7")
    user.press(Qt.Key_F8)
    menu = user.window.menuBar().actions()[2].menu()
    menu.popup(user.window.pos())
    QTest.keyClick(menu.windowHandle(), Qt.Key_P)  # Duplicate example here, and Previous number elsewhere
    assert len(user.session.document.corpus.examples) == 2
