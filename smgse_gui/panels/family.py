"""From one example to many: variants, coincidences, applying its procedure, and hand-outs."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QSpinBox, QStackedWidget, QWidget

from smgse_engine.corpus import Example, Variation
from smgse_engine.errors import SmgseError
from smgse_engine.expression import Expression
from smgse_engine.families import Applied, Varied, apply, deciding_example, vary, with_variants, without_rivals
from smgse_engine.families.coincidences import surviving
from smgse_engine.families.varying import MAX_VARIANTS
from smgse_engine.wording import counted
from smgse_gui import editing
from smgse_gui.dialogs.messages import tell
from smgse_gui.dialogs.variation import VariationDialog
from smgse_gui.document import Selection
from smgse_gui.drawing.maths_view import Marks, MathsView
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session, legible, reading
from smgse_gui.widgets import Table, button, column, label, row


class _Page(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.message = label()

    def family(self) -> list[Example]:
        """The selected example, and then the rest of its family."""
        example = self.session.example
        assert example
        return [
            example,
            *(
                e
                for e in self.session.corpus.examples
                if example.family and e.family == example.family and e is not example
            ),
        ]

    def compute(self, what: str, then: Callable[[Any], None], function: Callable[..., Any], *arguments: Any) -> None:
        """In a worker. The result is dropped if the selected example is no longer the one that it is for."""
        session, example = self.session, self.session.example

        def deliver(result: Any) -> None:
            if session.example is example:
                then(result)
            else:
                session.said.emit(f"{what} was for an example that has since changed or been left.")

        session.job.start(
            what,
            lambda progress: session.workers.call(progress, function, *arguments),
            deliver,
            lambda error: self.message.setText(str(error)),
        )

    def refresh(self, example: Example) -> None:
        raise NotImplementedError


class VariantsPage(_Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.count, self.seed = QSpinBox(minimum=1, maximum=MAX_VARIANTS, value=10), QSpinBox(maximum=99_999)
        self.count.setAccessibleName("How many")
        self.seed.setAccessibleName("Seed")
        self.make = button("Make variants", self._make)
        self.add = button("Add to corpus", self._add)
        self.limits = button("Limits…", self._limit, "Keep a number, give it a range, or add conditions")
        self.table = Table("Variants", ["Steps"], lambda variant: [legible(*variant.texts)])
        self.table.horizontalHeader().hide()
        controls = row(self.make, self.count, label(" Seed", wrap=False), self.seed, self.limits, None, self.add)
        self.setLayout(column(controls, self.message, self.table, grow=self.table))
        self._for: Example | None = None

    def refresh(self, example: Example) -> None:
        if example is self._for:
            return
        self._for = example
        self.table.fill(())
        self.add.setEnabled(False)
        made = [e.origin for e in self.session.corpus.examples if e.origin and e.origin.example == example.id]
        self.make.setText("Make them again" if made else "Make variants")
        self.limits.setText("Limits (set)…" if example.variation else "Limits…")
        if made:
            self.count.setValue(len(made))
            self.seed.setValue(made[0].seed)
            edited = " It has been edited since." * (made[0].steps != example.texts)
            self.message.setText(
                f"This example has {counted(len(made), 'variant')}.{edited} Adding new ones replaces them."
            )
        else:
            self.message.setText(
                f"This is a variant of {example.origin.example}."
                if example.origin
                else "New numbers, with the same procedures."
            )

    def _make(self) -> None:
        self.compute(
            "Making variants",
            partial(self._made, self.count.value()),
            vary,
            self.session.example,
            self.count.value(),
            self.seed.value(),
        )

    def _made(self, wanted: int, varied: Varied) -> None:
        self.table.fill(varied.variants)
        self.add.setEnabled(bool(varied.variants))
        rejected = "; ".join(
            f"{condition} ({count:,})" for condition, count in itertools.islice(varied.rejected.items(), 3)
        )
        short = (
            f"Only {len(varied.variants)} of {wanted} were found. Rejected because: "
            f"{rejected or 'there are no other numbers to try'}."
        )
        self.message.setText(
            short if len(varied.variants) < wanted else f"{counted(wanted, 'variant')}, not yet in the corpus."
        )

    def _add(self) -> None:
        session, variants = self.session, self.table.rows.items
        if example := session.example:
            corpus = with_variants(session.corpus, session.selection.example, example, variants)
            place = next(at for at, other in enumerate(corpus.examples) if other.id == example.id)
            session.edit("add variants", corpus, Selection(place, session.selection.step))

    def _limit(self) -> None:
        if example := self.session.example:
            try:
                dialog = VariationDialog(self, example)
            except SmgseError as error:
                tell(self, f"A step cannot be read: {error}")
                return
            if dialog.confirmed():
                self.session.edit_example(
                    "set limits",
                    example.replace(variation=None if dialog.variation == Variation() else dialog.variation),
                )


class CoincidencesPage(_Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.table = Table("Rivals", ["Step", "In the family", "A wrong reading that also works"], list)
        self.better = button(
            "Use better numbers", self._better, "The smallest change of numbers that leaves no rival. It can be undone."
        )
        self.decide = button("Add an example that rules them out", self._decide)
        self.setLayout(column(self.message, self.table, row(self.better, self.decide, None), grow=self.table))

    def refresh(self, example: Example) -> None:
        review, family = self.session.reviewer.review_of(example), self.family()
        rivals = review.rivals if review else ()
        left = surviving(example, rivals, family[1:])
        self.table.fill([(str(r.step), "survives" if r in left else "ruled out", r.sentence) for r in rivals])
        self.table.setColumnHidden(1, not family[1:])
        self.better.setEnabled(bool(rivals))
        self.decide.setEnabled(bool(left))
        in_family = f" {len(left)} of them survive all {len(family)} examples of the family." * bool(family[1:])
        found = f"A learner could draw {counted(len(rivals), 'wrong procedure')} from this example.{in_family}"
        self.message.setText(
            "Checking…" if review is None else found if rivals else "No plausible wrong procedure gives these numbers."
        )

    def _better(self) -> None:
        def use(texts: tuple[str, ...] | None) -> None:
            if texts:
                editing.retype_steps(self.session, "use better numbers", dict(enumerate(texts)))
                self.session.said.emit(f"Now {legible(*texts)}. Edit ▸ Undo goes back.")
            else:
                self.message.setText("No numbers were found that leave no rival.")

        self.compute("Looking for better numbers", use, without_rivals, self.session.example)

    def _decide(self) -> None:
        def add(found: Example | None) -> None:
            example = self.session.example
            if found and example:
                editing.add_sibling(self.session, found)
            else:
                self.message.setText("No example was found that rules them all out.")

        self.compute("Looking for an example", add, deciding_example, self.family())


class ApplyPage(_Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.source, self.result = (
            QLineEdit(placeholderText="A new starting point, such as 7 + 2y + 9y"),
            MathsView("Result"),
        )
        self.source.setAccessibleName("New source")
        self.whole_family = QCheckBox("Learn from the whole family")
        self.add = button("Add as an example", self._add)
        self.setLayout(
            column(
                row(self.source, button("Apply", self._apply)),
                row(self.whole_family, None, self.add),
                self.result,
                self.message,
                None,
            )
        )
        self.source.returnPressed.connect(self._apply)
        self.source.textEdited.connect(self._clear)
        self._for: object = None

    def refresh(self, example: Example) -> None:
        self.whole_family.setEnabled(bool(example.family))
        if self._for != (now := (example.texts, self.session.selection.step)):
            self._for = now
            self._clear()

    def _clear(self) -> None:
        place = max(1, self.session.selection.step)
        self.result.present(None, Marks())
        self.add.setEnabled(False)
        self.message.setText(f"Does to something new what step {place + 1} does to step {place}.")

    def _apply(self) -> None:
        place, source = max(1, self.session.selection.step), self.source.text()
        teachers = self.family()[: None if self.whole_family.isChecked() else 1]
        pairs = [example.texts[place - 1 : place + 1] for example in teachers if len(example.steps) > place]

        def show(applied: Applied) -> None:
            if source == self.source.text():
                tree = reading(applied.target or "")
                self.result.present(tree if isinstance(tree, Expression) else None, Marks())
                self.message.setText(applied.reason or f"By the rule {applied.procedure and applied.procedure.rule}")
                self.add.setEnabled(applied.target is not None)

        self.compute("Applying", show, apply, pairs, source, self.session.settings)

    def _add(self) -> None:
        if self.result.tree:
            editing.add_sibling(self.session, Example.of("applied", [self.source.text(), self.result.tree.text]))


class HandoutsPage(_Page):
    #: The family, or None for the whole corpus, and whether to fade.
    requested = Signal(object, bool)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.faded = QCheckBox("Faded: blank more of the numbers in each successive example")
        self.faded.setChecked(True)
        self.export = button(
            "Export a hand-out…", lambda: self.requested.emit(self.family()[0].family or None, self.faded.isChecked())
        )
        self.setLayout(column(self.message, self.faded, row(self.export, None), None))

    def refresh(self, example: Example) -> None:
        family = f"the family {example.family} ({counted(len(self.family()), 'example')})"
        what = family if example.family else "the whole corpus, since this example is in no family"
        self.message.setText(
            f"A worksheet with an answer key (PDF, web page or LaTeX), or Moodle questions, from {what}."
        )


class FamilyPanel(Panel):
    title = "Family"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.variants, self.coincidences = VariantsPage(session), CoincidencesPage(session)
        self.applying, self.handouts = ApplyPage(session), HandoutsPage(session)
        self._pages: list[_Page] = [self.variants, self.coincidences, self.applying, self.handouts]
        self.topics, self._stack = QListWidget(), QStackedWidget()
        self.topics.setAccessibleName("Family tools")
        self.topics.addItems(["Variants", "Coincidences", "Apply", "Hand-outs"])
        self.topics.setFixedWidth(self.fontMetrics().horizontalAdvance("Coincidences") + 20)
        self.topics.setCurrentRow(0)
        for page in self._pages:
            self._stack.addWidget(page)
        self.lay_out(row(self.topics, self._stack, grow=self._stack))
        self.topics.currentRowChanged.connect(self.invalidate)
        session.reviewer.summarised.connect(self.invalidate)

    def refresh(self) -> str | None:
        example = self.session.example
        if example is None or len(example.steps) < 2:
            return "Type an example with at least two steps, and make more like it here."
        self._stack.setCurrentIndex(self.topics.currentRow())
        self._pages[self.topics.currentRow()].refresh(example)
        return None
