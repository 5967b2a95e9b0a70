from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from smgse_engine import Example, load_corpus
from tests.gui.conftest import ALT, CTRL, SHIFT


def marks(user):
    return [row.mark.text() for row in user.window.steps.rows[: len(user.texts)]]


def test_typing_checking_mending_and_saving(user):
    steps = user.window.steps
    user.click("Start a new corpus")
    user.type("2x+3=11\n2x=9\nx=(4")
    assert steps.rows[2].field.error == (2, 3) and "never closed" in steps.message.text()
    assert steps.rows[1].maths.tree.text == "2x=9" and user.window.isWindowModified()
    user.type(")")
    user.checked()
    assert marks(user) == ["", "✗ wrong", "✗ wrong"]
    user.press(Qt.Key_Up)
    user.click("Use the correction")
    assert marks(user) == ["", "… checking", "… checking"]  # the old verdicts are gone at once
    user.checked()
    assert marks(user) == ["", "✓ sound", "✓ sound"]
    assert user.window.explanations.headline.text() == "8 comes from 11 − 3"
    path = user.will_pick("work.json")
    user.press(Qt.Key_S, CTRL)
    assert load_corpus(path).examples[0].texts == ("2x+3=11", "2x=8", "x=(4)")
    assert user.window.windowTitle().startswith("work.json") and not user.window.isWindowModified()


def test_undo_takes_back_a_steps_typing_and_restores_the_selection(user):
    user.click("Start a new corpus")
    user.type("1+2\n3")
    user.press(Qt.Key_Z, CTRL)
    assert (user.texts, user.session.selection.step) == (("1+2",), 0)
    user.press(Qt.Key_Z, CTRL | SHIFT)
    assert (user.texts, user.session.selection.step) == (("1+2", "3"), 1)


def test_pasting_a_latex_block_and_plain_lines(user):
    user.click("Start a new corpus")
    user.paste("\\begin{align*}\n3x &= 12 \\\\\nx &= 4 && \\text{divide}\n\\end{align*}")
    assert user.texts == ("3x = 12", "x = 4") and user.session.step.note == "divide"
    user.press(Qt.Key_T, CTRL)
    user.paste("2*5\n10\n\n6-1 -> 5")
    assert [example.texts for example in user.session.corpus.examples[1:]] == [("2*5", "10"), ("6-1", "5")]


def test_rearranging_steps_and_examples(user):
    user.start_with("a → b → c", "d → e")
    user.press(Qt.Key_F2)
    user.press(Qt.Key_Down, ALT)
    user.press(Qt.Key_D, ALT)
    user.press(Qt.Key_Return, CTRL)
    user.type("z")
    assert user.texts == ("a", "c", "b", "b", "z")
    user.press(Qt.Key_Delete, ALT)
    user.press(Qt.Key_D, CTRL | SHIFT)
    user.press(Qt.Key_Down, ALT | SHIFT)
    assert [(e.id, e.texts[-1]) for e in user.session.corpus.examples] == [("e1", "b"), ("e2", "e"), ("e1-2", "b")]
    user.window.examples.tree.setFocus()
    user.press(Qt.Key_Delete)
    assert [example.id for example in user.session.corpus.examples] == ["e1", "e2"]


def test_families_details_and_search(user):
    user.start_with("1+2 → 3", "4*5 → 20")
    examples, fields = user.window.examples, user.window.details.fields
    user.will_answer("OK", typing="Sums")
    user.menu("Put in a family")
    user.answered()
    fields["tags"].setFocus()
    user.type("easy, mental")
    assert (user.session.example.family, user.session.example.tags) == ("Sums", ("easy", "mental"))
    assert user.shown(examples.tree)[0] == ["Sums", "1"]
    user.press(Qt.Key_F, CTRL)
    user.type("4*5")
    user.until(lambda: examples.count_label.text() == "1 of 2")
    user.click_row(examples.tree, 0)
    assert user.texts == ("4*5", "20")


def test_problems_jump_and_an_export_says_what_blocks_it(user):
    user.start_with("1+2 → 3", "x+x → 2x → 3x")
    user.checked()
    assert user.shown(user.window.problems.table)[0][:3] == ["✗ error", "x+x", "3"]
    user.click_row(user.window.problems.table, 0)
    assert (user.session.selection.example, user.session.selection.step) == (1, 2)
    path = user.will_pick("out.json")
    user.will_answer("Export the other 1")
    user.menu("Export")
    user.until(path.exists)
    assert "blocked by 1 error in 1 example" in user.dialogs[0] and "This step is wrong" in user.dialogs[0]
    assert [example.id for example in load_corpus(path).examples] == ["e1"]
    user.will_answer("OK", typing="a slip for pupils to find")
    user.click("Accept")
    user.checked()
    assert marks(user)[2] == "! accepted" and user.window.problems.summary.text().startswith("0 errors")


def test_a_dropped_file_is_imported_with_a_report(user):
    (path := user.folder / "sums.txt").write_text("1+2\n3\n\n4+\n4\n")
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(path))])
    user.will_answer("Add 2 examples")
    user.window.dropEvent(QDropEvent(QPointF(), Qt.CopyAction, dropped, Qt.LeftButton, Qt.NoModifier))
    user.until(lambda: user.session.corpus.examples)
    assert "1 row could not be read" in user.dialogs[0] and user.session.corpus.examples[1].texts == ("4+", "4")


def test_variants_with_limits_and_a_handout(user):
    user.start_with("3x+5x → 8x")
    user.menu("Make variants")
    user.idle()
    page = user.window.family.variants

    def keep_the_first(dialog):
        dialog.locks[0].click()
        user.click("OK", dialog)

    user.will_answer(keep_the_first)
    user.click("Limits")
    user.click("Make variants", page)
    user.idle()
    user.click("Add to corpus")
    examples = user.session.corpus.examples
    assert len(examples) == 11 and all(e.texts[0].startswith("3x+") and e.family == "e1" for e in examples)
    path = user.will_pick("sheet.html")
    user.menu("Export a hand-out")
    user.click("Export a hand-out")
    user.idle()
    assert path.read_text(encoding="utf-8").count("<section>") == 11


def test_better_numbers_in_one_undoable_click(user):
    user.start_with("2^2 → 4")
    user.menu("Find coincidences")
    user.checked()
    assert "2 + 2" in str(user.shown(user.window.family.coincidences.table))
    user.click("Use better numbers")
    user.idle()
    assert user.texts == ("3^2", "9")
    user.menu("Undo")
    user.checked()
    user.click("Add an example that rules")
    user.idle()
    assert [example.family for example in user.session.corpus.examples] == ["e1", "e1"]


def test_applying_to_something_new(user):
    user.start_with("3x+5x → 8x")
    user.menu("Apply to something new")
    user.window.family.applying.source.setFocus()
    user.type("7+2y+9y\n")
    user.idle()
    user.click("Add as an example")
    assert user.texts == ("7+2y+9y", "7 + 11y")


def test_markup_in_a_title_stays_text(user):
    user.start_with(Example.of("e", ["a<b", "b>a"]).replace(title="<b>bold</b>"))
    index = user.window.examples.model.index(0, 0)
    assert index.data() == "<b>bold</b>" and "&lt;b&gt;bold" in index.data(Qt.ToolTipRole)
