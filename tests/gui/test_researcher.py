import csv

import networkx
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from smgse_engine import load_corpus
from smgse_engine.shipped import shipped_path

PYTHAGORAS = "c^2=5^2+12^2 → c^2=25+144"


def test_one_selection_is_shared(user):
    user.start_with(PYTHAGORAS)
    window = user.window
    user.click_numeral(window.steps.rows[1].maths, 3)
    assert window.explanations.headline.text() == "144 comes from 12²"
    assert window.mapping.view.emphasis.number.value == 144
    user.press(Qt.Key_Down)
    lit = {user.session.analysis.source.numerals[k - 1] for k in user.session.explanation.procedure.numerals}
    assert user.session.selection.explanation == 1
    assert window.steps.rows[0].maths.marks.evidence == window.mapping.view.emphasis.evidence == lit
    view = window.mapping.view
    QTest.mouseClick(
        view.viewport(),
        Qt.LeftButton,
        pos=view.mapFromScene(view.diagram.target[user.session.analysis.target.numerals[1]].center()),
    )
    assert window.explanations.headline.text() == "25 comes from 5²"
    QTest.keyClick(window.steps.rows[1].maths, Qt.Key_Left)
    assert window.explanations.headline.text() == "2 is copied from the step before"


def test_stepping_through_the_papers_search(user):
    user.start_with("3x+12x+18/3-2^4 → 15x+18/3-2^4")
    stages = user.window.stages
    user.choose(user.window.settings_bar.model, "Paper")
    user.until(lambda: "12 (#2), at distance 3" in stages.summary.text())
    assert [[row[2], row[1]] for row in user.shown(stages.table)][:3] == [
        ["3 × 12", "✗ 36"],
        ["12 × 12", "✗ 144"],
        ["3 + 12", "✓ 15"],
    ]
    user.click("◀")
    assert [row[2] for row in user.shown(stages.table)] == ["3 + 3"]
    user.click("All stages")
    user.click("Hits")
    stages.filter.setFocus()
    user.type("18-3")
    assert {row[2] for row in user.shown(stages.table)} == {"18 − 3"}


def test_a_what_if_anchor_and_why(user):
    user.start_with(PYTHAGORAS)
    window = user.window
    user.choose(window.settings_bar.model, "Paper")
    assert "the calculation that the anchor displays" in window.explanations.reasons.toPlainText()
    view = window.mapping.view
    QTest.mouseDClick(
        view.viewport(),
        Qt.LeftButton,
        pos=view.mapFromScene(view.diagram.source[user.session.analysis.source.numerals[0]].center()),
    )
    assert (
        window.explanations.headline.text().startswith("What if")
        and str(user.session.explanation.procedure) == "#2 ^ #1"
    )
    QTest.keyClick(window.mapping.anchor, Qt.Key_Home)
    assert str(user.session.explanation.procedure) == "#2 ^ #3" and not user.session.document.modified


def test_adjusting_and_comparing_settings(user):
    user.start_with("d/dx 4x^6 → 24x^5")
    window = user.window

    def without_multiplication(dialog):
        dialog.operations["*"].click()
        dialog.constants.setText("")
        user.click("OK", dialog)

    window.reveal(window.procedures)
    assert user.shown(window.procedures.table)[0][1] == "d/dx(a·x^b) → (a·b)·x^(b − 1)"
    user.will_answer(without_multiplication)
    user.menu("Adjust the search")
    assert "24 comes from 4 × 6" not in window.explanations.headline.text()
    user.menu("Compare two settings")
    user.until(lambda: [row[3] for row in user.shown(window.compare.table)][:1] == ["4 × 6    #1 * #2"])


@pytest.mark.parametrize(("name", "start"), [("m.svg", b"<?xml"), ("m.png", b"\x89PNG"), ("m.pdf", b"%PDF")])
def test_exporting_the_diagram(user, name, start):
    user.start_with(PYTHAGORAS)
    path = user.will_pick(name)
    user.menu("Export the mapping")
    assert path.read_bytes().startswith(start) and path.stat().st_size > 3000


def test_exporting_the_mapping_and_the_trace(user):
    user.start_with(PYTHAGORAS)
    user.choose(user.window.settings_bar.model, "Paper")
    path = user.will_pick("m.graphml")
    user.menu("Export the mapping")
    graph = networkx.read_graphml(path)
    changed = [
        (graph.nodes[a]["text"], graph.nodes[b]["text"])
        for a, b, e in graph.edges(data=True)
        if e.get("primary") and not e["exact"]
    ]
    assert changed == [("5^2", "25"), ("12^2", "144")]
    path = user.will_pick("trace.csv")
    user.menu("Export the trace")
    assert len(list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))) == 945


def test_from_the_study_to_a_surprising_number(user):
    user.start_with(*load_corpus(shipped_path("corpus/extended.json")).examples[:6])
    study = user.window.study
    user.menu("Run the study")
    user.idle()
    cause, example, *_ = user.shown(study.table)[0]
    user.click_row(study.table, 0)
    assert (cause, user.session.example.id, user.session.settings.model) == ("a nearer rival", example, "paper")
    assert "3 × 3 comes before 3²" in user.window.explanations.reasons.toPlainText()
    user.menu("Duplicate example")
    assert study.message.text().startswith("Out of date")
