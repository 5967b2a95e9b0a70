"""Where annotators differ, and settling it."""

from functools import partial

from smgse_engine.corpus import Agreement, Annotation, Conflict, Corpus, Disagreement, agreement
from smgse_engine.corpus.readings import procedure_of, settled
from smgse_engine.expression import Expression
from smgse_engine.procedure import with_values
from smgse_engine.wording import counted
from smgse_gui.jobs import Latest
from smgse_gui.panels.panel import Panel
from smgse_gui.session import Session, reading
from smgse_gui.widgets import Table, button, column, label, row


class AgreementPanel(Panel):
    title = "Agreement"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.summary, self.detail = label(), label()
        self.table = Table("Differences", ["", "Example", "Where", "Difference"], self._cells)
        self.choices = Table("Readings", ["Annotator", "Reading"], self._choice)
        self.settle = button("Make this final", self._settle)
        lists = row(self.table, column(self.choices, self.settle))
        lists.setStretch(0, 3)
        lists.setStretch(1, 2)
        self.lay_out(column(self.summary, lists, self.detail, grow=lists))
        self.conflicts: tuple[Conflict, ...] = ()  # from the last merge
        self._corpus: Corpus | None = None
        self._found: Agreement | None = None
        self._thinker = Latest(self)
        self.table.chosen.connect(self._open)
        self.choices.hovered.connect(self._point)
        self._merged_at = 0
        self._following = False  # the steps above are to show the next difference
        session.document.history.indexChanged.connect(self._forget_conflicts)

    def show_conflicts(self, conflicts: tuple[Conflict, ...]) -> None:
        self.conflicts, self._corpus, self._merged_at = conflicts, None, self.session.document.history.index()
        self._following = True
        self.invalidate()

    def _forget_conflicts(self, history_index: int) -> None:
        """Once the merge is undone, or the document is another."""
        if history_index < self._merged_at:
            self.conflicts = ()

    def refresh(self) -> str | None:
        if self._corpus is not self.session.corpus:
            self._corpus = self.session.corpus
            self.settle.setEnabled(False)
            self._thinker.run(partial(agreement, self._corpus), self._measured)
        if self._found is None:
            return "Comparing annotators…"
        nothing = not (self._found.compared or self._found.disagreements or self.conflicts)
        return (
            "No number has two annotators yet. Annotate ▸ Merge colleagues' files brings their work in."
            if nothing
            else None
        )

    def _measured(self, found: Agreement) -> None:
        self._found = found
        alpha = "undefined" if found.alpha is None else f"{found.alpha:.2f}"
        left = sum(not difference.settled for difference in found.disagreements)
        agreed = (
            f"All agree on {found.share or 0:.0%} of {counted(found.compared, 'number')} (Krippendorff's alpha "
            f"{alpha})."
        )
        self.summary.setText(f"{agreed * bool(found.compared)} {counted(left, 'difference')} to settle.".strip())
        place = max(0, self.table.currentIndex().row())
        waiting = [at for at, difference in enumerate(found.disagreements) if not difference.settled]
        place = next((at for at in waiting if at >= place), waiting[0] if waiting else place)
        self.table.fill([*found.disagreements, *self.conflicts], place)
        self._offer()
        if self._following:
            self._following = False
            self._open()
        self.invalidate()

    def _place(self, id: str) -> int | None:
        return next((place for place, example in enumerate(self.session.corpus.examples) if example.id == id), None)

    def _cells(self, item: Disagreement | Conflict) -> list[str]:
        if isinstance(item, Conflict):
            return ["merge", item.example, f"step {item.step}" * bool(item.step), item.message]
        views = "  or  ".join(dict.fromkeys(annotation.procedure or annotation.kind for annotation in item.annotations))
        return ["✓ settled" if item.settled else "open", item.example, f"step {item.step}, #{item.numeral}", views]

    def _source(self) -> Expression | None:
        item = self.table.current
        place = self._place(item.example) if isinstance(item, Disagreement) else None
        texts = self.session.corpus.examples[place].texts[item.step - 2 : item.step - 1] if place is not None else ()
        return found if texts and isinstance(found := reading(texts[0]), Expression) else None

    def _choice(self, annotation: Annotation) -> list[str]:
        procedure, source = procedure_of(annotation), self._source()
        said = (
            f"{with_values(procedure, source.values)}    {procedure}"
            if procedure and source
            else annotation.procedure or "from outside"
        )
        return [annotation.annotator, "★ " * annotation.final + said + f"    {annotation.comment}".rstrip()]

    def _offer(self) -> None:
        item = self.table.current
        self.choices.fill(item.annotations if isinstance(item, Disagreement) else (), 0)
        self.settle.setEnabled(isinstance(item, Disagreement))
        self.detail.setText(item.message if isinstance(item, Conflict) else "")
        self.detail.setVisible(isinstance(item, Conflict))

    def _open(self) -> None:
        item = self.table.current
        if item and (place := self._place(item.example)) is not None:
            self.session.select(place, (item.step or 2) - 1, item.numeral if isinstance(item, Disagreement) else 0)
        self._offer()

    def _point(self, place: int) -> None:
        procedure, source = (procedure_of(self.choices.rows.items[place]) if place >= 0 else None, self._source())
        self.session.point_at(
            [node for k, node in enumerate(source.numerals, 1) if k in procedure.numerals]
            if procedure and source
            else None
        )

    def _settle(self) -> None:
        chosen = self.choices.current
        self._open()
        if chosen and (step := self.session.step) and chosen in step.annotations:
            self._following = True
            self.session.edit_step("settle a difference", settled(step, chosen))
