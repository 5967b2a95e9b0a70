"""The steps of the selected example, one under another, with an empty row at the end to type the next in."""

from functools import partial

from PySide6.QtCore import QEvent, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QScrollArea

from smgse_engine.checking import Check
from smgse_engine.corpus import Step
from smgse_engine.corpus.readings import current
from smgse_engine.expression import Expression, ReadError
from smgse_gui import annotating, editing
from smgse_gui.dialogs.messages import ask_text
from smgse_gui.drawing.colours import Colours
from smgse_gui.drawing.maths_view import Marks
from smgse_gui.panels.panel import Panel
from smgse_gui.panels.step_row import StepRow, tint
from smgse_gui.session import Session, reading
from smgse_gui.widgets import button, column, holder, label, row, tooltip

_PROMPTS = ("Type or paste, such as c^2 = 5^2 + 12^2", "Then the next step: c^2 = 25 + 144", "Next step")
_PASTED = 3  # a text that grows by more characters at once was not typed


class StepsPanel(Panel):
    title = "Steps"
    revealing = False
    #: A numeral was chosen with Enter, Space or a click.
    numeral_picked = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.rows: list[StepRow] = []
        self._list = column(None)
        self._list.setSpacing(0)
        self.scroll_area = QScrollArea(widgetResizable=True)
        self.scroll_area.setWidget(holder(self._list))
        self.scroll_area.setBackgroundRole(QPalette.ColorRole.Base)
        self.scroll_area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._add_row()  # now, so that the rows take their place in the window's tab order
        self.message = label()
        self.mend = button("Use the correction", self._use_suggestion)
        self.accept = button("Accept…", self.accept_step, "Keep this step as it is, and say why")
        self.clear_stale = button("Remove stale", self._remove_stale, "Remove this step's stale annotations")
        self.message.setMinimumHeight(2 * self.fontMetrics().height())
        self.lay_out(
            column(
                self.scroll_area,
                row(self.message, self.mend, self.accept, self.clear_stale, grow=self.message),
                grow=self.scroll_area,
            )
        )
        self._shown = (-1, -1, 0)
        self._entering = False  # the focus is moving, and must not be moved again
        self._reveal = QTimer(self, singleShot=True, interval=20)  # once the rows have their sizes
        self._reveal.timeout.connect(self._scroll_to_selection)
        session.pointed.connect(self.invalidate)
        session.reviewer.progressed.connect(self.invalidate)

    @property
    def _steps(self) -> tuple[Step, ...]:
        return self.session.example.steps if self.session.example else ()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.count() > 1:
            self.invalidate()

    def focus_step(self, place: int | None = None) -> None:
        place = self.session.selection.step if place is None else place
        field = self.rows[max(0, min(place, len(self._steps)))].field
        field.setFocus()
        field.end(False)
        self._reveal.start()

    def is_past_the_end(self) -> bool:
        """Whether the empty row for the next step has the focus."""
        return self.rows[len(self._steps)].field.hasFocus()

    def accept_step(self) -> None:
        step = self.session.step
        question = "Why should this step stand although it is flagged? Leave this empty to flag it again."
        if step and (reason := ask_text(self, "Accept this step", question, step.accepted)) is not None:
            self.session.edit_step("accept a step", step.replace(accepted=reason))

    def refresh(self) -> None:
        steps, selection, colours = self._steps, self.session.selection, Colours.of(self.palette())
        # Someone who is typing goes on typing in the selected step, whatever moved the selection.
        typing = any(step_row.field.hasFocus() for step_row in self.rows) and not self._entering
        moved = self._shown != (now := (selection.example, selection.step, len(steps)))
        self._shown, self._entering = now, True
        while len(self.rows) <= len(steps):
            self._add_row()
        for place, step_row in enumerate(self.rows):
            step_row.setVisible(place <= len(steps))
            if place <= len(steps):
                self._show_step(place, steps[place] if place < len(steps) else Step(text=""), colours)
                step_row.set_selected(place == selection.step < len(steps))
        self._show_message(colours)
        self._entering = False
        if moved and typing and not self.rows[selection.step].field.hasFocus():
            self.focus_step()
        elif moved:
            self._reveal.start()

    @Slot()
    def _scroll_to_selection(self) -> None:
        typing = [step_row for step_row in self.rows if step_row.field.hasFocus()]
        place = self.session.selection.step
        for step_row in typing or self.rows[max(0, place - 1) : place + 1]:
            self.scroll_area.ensureWidgetVisible(step_row, 0, 4)

    def _add_row(self) -> None:
        place = len(self.rows)
        step_row = StepRow(place)
        step_row.field.setPlaceholderText(_PROMPTS[min(place, 2)])
        step_row.field.textEdited.connect(partial(self._typed, place))
        step_row.field.entered.connect(partial(self._entered, place))
        step_row.field.returnPressed.connect(partial(self._returned, place))
        step_row.field.left_by.connect(lambda move: self.focus_step(place + move))
        step_row.field.erased.connect(partial(self._erased, place))
        step_row.maths.reached.connect(lambda numeral: self.session.select(step=place, numeral=numeral))
        step_row.maths.picked.connect(self.numeral_picked)
        step_row.maths.missed.connect(partial(self.focus_step, place))
        self._list.insertWidget(place, step_row)
        if self.rows:
            self.setTabOrder(self.rows[-1].maths, step_row.field)
        self.setTabOrder(step_row.field, step_row.maths)
        self.rows.append(step_row)

    def _entered(self, place: int) -> None:
        if not self._entering:
            self._entering = True
            self.session.select(step=max(0, min(place, len(self._steps) - 1)))
            self._entering = False

    def _typed(self, place: int, text: str) -> None:
        old = self._steps[place].text if place < len(self._steps) else ""
        pasted = (
            "\n" in text
            or "\r" in text
            or (len(text) > _PASTED and text[:-_PASTED] not in old and len(text) > len(old) + _PASTED)
        )
        if (
            pasted
            and ("\n" in text or isinstance(reading(text), ReadError))
            and editing.paste_steps(self.session, place, text)
        ):
            self.invalidate()  # in case nothing changed, which would leave the pasted text in the field
            self.focus_step()
        else:
            editing.type_step(self.session, place, text)
            self._reveal.start()

    def _returned(self, place: int) -> None:
        text = self.rows[place].field.text()
        if isinstance(reading(text), ReadError) and editing.paste_steps(
            self.session, place, text
        ):  # steps joined by arrows
            place = self.session.selection.step
        self.focus_step(place + 1)

    def _erased(self, place: int) -> None:
        if place < len(self._steps):
            self.session.select(step=place)
            editing.delete_step(self.session)
        self.focus_step(place - 1)

    def _check(self, place: int) -> Check | None:
        facts = (
            self.session.reviewer.facts.get((self._steps[place - 1].text, self._steps[place].text)) if place else None
        )
        return facts.check if facts else None

    def _show_step(self, place: int, step: Step, colours: Colours) -> None:
        step_row, found = self.rows[place], reading(step.text)
        tree = found if isinstance(found, Expression) else None
        step_row.field.show_text(step.text)
        error = found.span if isinstance(found, ReadError) and step.text.strip() else None
        step_row.field.underline(error, [warning.span for warning in tree.warnings] if tree else [])
        step_row.maths.present(tree, self._marks(place, step, tree) if tree else Marks())
        text, colour, tip = (
            self._verdict(place, step, found, colours) if place < len(self._steps) else ("", colours.text, "")
        )
        step_row.mark.setText(text)
        step_row.mark.setToolTip(tooltip(tip))
        tint(step_row.mark, colours.ink(colour))

    def _marks(self, place: int, step: Step, tree: Expression) -> Marks:
        session = self.session
        evidence = session.evidence if place == session.selection.step - 1 else frozenset()
        selected = place == session.selection.step
        found = (
            session.analysis
            if selected
            else session.explained(self._steps[place - 1].text, step.text)
            if place
            else None
        )
        if found is None or found.target is not tree:
            return Marks(evidence=evidence)
        read_by = (lambda k: annotating.own(session, step, k)) if session.blind else (lambda k: current(step, k))
        return Marks(
            selected=session.number.node if selected and session.number else None,
            changed=frozenset(number.node for number in found.changed),
            annotated=frozenset(number.node for number in found.numbers if read_by(number.numeral)),
            evidence=evidence,
            badges={n.node: "?" for n in found.changed if n.status != "explained" and not session.blind},
        )

    def _verdict(
        self, place: int, step: Step, found: Expression | ReadError, colours: Colours
    ) -> tuple[str, QColor, str]:
        """The mark, its colour, and the sentence behind it."""
        if isinstance(found, ReadError):
            return "✗ unreadable" if step.text.strip() else "✗ empty", colours.wrong, found.hint
        if not place:
            return "", colours.text, ""
        if isinstance(reading(self._steps[place - 1].text), ReadError):
            return "? not checked", colours.text, "The step before cannot be read."
        if (check := self._check(place)) is None:
            return "… checking", colours.faded(colours.text, 0.5), ""
        if step.accepted and check.verdict != "valid":
            return "! accepted", colours.changed, f"{check.reason} Accepted because: {step.accepted}"
        marks = {
            "valid": ("✓ sound", colours.exact),
            "conditional": ("! conditional", colours.changed),
            "invalid": ("✗ wrong", colours.wrong),
            "unknown": ("? not checked", colours.text),
        }
        return *marks[check.verdict], check.reason

    def _show_message(self, colours: Colours) -> None:
        step, place = self.session.step, self.session.selection.step
        found = reading(step.text) if step else None
        check = self._check(place) if step else None
        text, colour = ("Press Enter for the next step. You can paste several lines or a LaTeX block.", colours.text)
        stale = (
            sum(bool(annotation.stale) for annotation in step.annotations)
            if step and isinstance(found, Expression)
            else 0
        )
        if step and found:
            _, colour, reason = self._verdict(place, step, found, colours)
            doubts = [warning.message for warning in found.warnings[:2]] if isinstance(found, Expression) else []
            outdated = ["An edit has left annotations of this step stale: annotate its numbers again."] * bool(stale)
            text = " ".join([*doubts, reason, *outdated]).strip() or text
            colour = colours.changed if (doubts or stale) and colour != colours.wrong else colour
        self.message.setText(text if len(text) < 400 else f"{text[:400]}…")
        tint(self.message, colours.ink(colour))
        self.mend.setVisible(bool(check and check.suggestion and step and not step.accepted))
        self.mend.setToolTip(tooltip(check.suggestion or "" if check else ""))
        self.accept.setVisible(bool(check and check.verdict in ("invalid", "unknown")))
        self.clear_stale.setVisible(bool(stale))

    def _use_suggestion(self) -> None:
        place = self.session.selection.step
        if (check := self._check(place)) and check.suggestion:
            editing.retype_steps(self.session, "correct a step", {place: check.suggestion})

    def _remove_stale(self) -> None:
        if step := self.session.step:
            annotating.remove(self.session, [annotation for annotation in step.annotations if annotation.stale])
