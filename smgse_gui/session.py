"""What all panels share: the document, one selection, the search settings, and the selected step's analysis."""

import functools
from collections.abc import Hashable, Iterable
from dataclasses import replace

from PySide6.QtCore import QObject, QSettings, Signal, Slot

from smgse_engine.corpus import Corpus, Example, Step
from smgse_engine.expression import Expression, Node, ReadError, read, to_text
from smgse_engine.search import Explanation, NumberExplanation, Settings, StepExplanation, explain
from smgse_gui.document import Document, Selection
from smgse_gui.jobs import Latest, LongJob, Workers
from smgse_gui.reviewer import Reviewer

_QUICK_NUMERALS = 24  # in both steps together; a larger step is explained on a thread


@functools.lru_cache(maxsize=512)
def reading(text: str) -> Expression | ReadError:
    """The same text gives the same nodes, so that panels can speak of one numeral."""
    try:
        return read(text)
    except ReadError as error:
        return error


def legible(*texts: str) -> str:
    """Steps for one line of a list, where LaTeX would be hard to read."""
    trees = (reading(text) if "\\" in text or "{" in text else None for text in texts)
    return "  →  ".join(
        to_text(tree) if isinstance(tree, Expression) else text for text, tree in zip(texts, trees, strict=True)
    )


@functools.lru_cache(maxsize=128)
def _explained(source: Expression, target: Expression, settings: Settings) -> StepExplanation:
    return explain(source, target, settings)


class Session(QObject):
    #: The document, the selection, the settings or the analysis has changed.
    changed = Signal()
    #: Other source nodes are to be lit up.
    pointed = Signal()
    #: For the status bar.
    said = Signal(str)

    def __init__(self, parent: QObject, workers: Workers) -> None:
        super().__init__(parent)
        self.document = Document(self)
        self.workers = workers
        self.reviewer = Reviewer(self, workers)
        self.job = LongJob(self)
        self.selection = Selection()
        self.settings = Settings()
        self.blind = QSettings().value("blind") in (True, "true")
        #: The selected step explained; None while there is none, and then `hint` says why.
        self.analysis: StepExplanation | None = None
        self.hint = ""
        self.what_if: tuple[int, Node] | None = None  # a target numeral, and the anchor to try for it
        self._pointed: frozenset[Node] | None = None
        self._asked: Hashable = None
        self._thinker = Latest(self)
        self.document.changed.connect(self._follow)
        self.document.renamed.connect(self._forget_jobs)
        self._update()

    @property
    def annotator(self) -> str:
        return str(QSettings().value("annotator", ""))

    @property
    def corpus(self) -> Corpus:
        return self.document.corpus

    @property
    def example(self) -> Example | None:
        return self.corpus.examples[self.selection.example] if self.corpus.examples else None

    @property
    def step(self) -> Step | None:
        return self.example.steps[self.selection.step] if self.example and self.example.steps else None

    @property
    def number(self) -> NumberExplanation | None:
        return self.analysis.numbers[self.selection.numeral - 1] if self.analysis and self.selection.numeral else None

    @property
    def explanation(self) -> Explanation | None:
        found = self.number.explanations if self.number and not self.blind else ()
        return found[self.selection.explanation] if self.selection.explanation < len(found) else None

    @property
    def number_hint(self) -> str:
        """What to do when no number is selected."""
        return self.hint or "This step has no numerals to explain."

    @property
    def evidence(self) -> frozenset[Node]:
        """The source nodes to light up: what is pointed at, or else the selected explanation's operands."""
        if self._pointed is not None:
            return self._pointed
        used = self.explanation.procedure.numerals if self.explanation else ()
        return frozenset(self.analysis.source.numerals[k - 1] for k in used) if self.analysis else frozenset()

    def point_at(self, nodes: Iterable[Node] | None) -> None:
        self._pointed = None if nodes is None else frozenset(nodes)
        self.pointed.emit()

    def select(
        self, example: int | None = None, step: int | None = None, numeral: int = 0, explanation: int = 0
    ) -> None:
        """Each part that is left out stays, or starts afresh if a part before it moves."""
        old = self.selection
        example = old.example if example is None else example
        step = (old.step if example == old.example else 1) if step is None else step
        numeral = numeral or (old.numeral if (example, step) == (old.example, old.step) else 0)
        if (selection := Selection(example, step, numeral, explanation)) != old:
            self.selection = selection
            self._update()

    def configure(self, settings: Settings) -> None:
        self.settings, self.selection = settings, replace(self.selection, explanation=0)
        self._update()

    def set_blind(self, blind: bool) -> None:
        self.blind = blind
        QSettings().setValue("blind", blind)
        self._update()

    def try_anchor(self, node: Node | None) -> None:
        self.what_if = (self.selection.numeral, node) if node and self.selection.numeral else None
        self.selection = replace(self.selection, explanation=0)
        self._update()

    def edit(self, text: str, corpus: Corpus, selection: Selection | None = None, key: Hashable = None) -> None:
        self.document.edit(text, corpus, self.selection, selection or self.selection, key)

    def edit_example(
        self,
        text: str,
        example: Example,
        selection: Selection | None = None,
        key: Hashable = None,
        more: Iterable[Example] = (),
    ) -> None:
        """Replaces the selected example, and puts `more` after it."""
        examples, place = self.corpus.examples, self.selection.example
        self.edit(
            text,
            self.corpus.replace(examples=(*examples[:place], example, *more, *examples[place + 1 :])),
            selection,
            key,
        )

    def edit_step(self, text: str, step: Step, key: Hashable = None) -> None:
        """For changes to the selected step that leave its text alone."""
        if self.example:
            steps, place = self.example.steps, self.selection.step
            self.edit_example(text, self.example.replace(steps=(*steps[:place], step, *steps[place + 1 :])), key=key)

    def explained(self, source: str, target: str) -> StepExplanation | None:
        """Any step's analysis, if it can be had at once."""
        before, after = reading(source), reading(target)
        if isinstance(before, ReadError) or isinstance(after, ReadError):
            return None
        quick = (
            len(before.numerals) + len(after.numerals) <= _QUICK_NUMERALS
            and len(before.nodes) * len(after.nodes) < 5000
        )
        return _explained(before, after, self.settings) if quick else None

    def close(self) -> None:
        self.job.cancel()
        self.reviewer.close()
        self.workers.shutdown()
        for thread in self.parent().findChildren(Latest):  # type: ignore[union-attr]
            thread.close()

    @Slot()
    def _forget_jobs(self) -> None:
        if not self.document.history.count():  # another document, to which their results would not belong
            self.job.cancel()

    @Slot(Selection)
    def _follow(self, selection: Selection) -> None:
        self.selection = selection
        self._update()

    def _update(self) -> None:
        example = max(0, min(self.selection.example, len(self.corpus.examples) - 1))
        steps = len(self.corpus.examples[example].steps) if self.corpus.examples else 0
        self.selection = replace(self.selection, example=example, step=max(0, min(self.selection.step, steps - 1)))
        self.reviewer.watch(self.corpus, self.settings, example)
        self._analyse()
        self._announce()

    def _analyse(self) -> None:
        place = self.selection.step
        texts = self.example.texts[place - 1 : place + 1] if self.example and place else ()
        trees = [reading(text) for text in texts]
        source = trees[0] if trees and isinstance(trees[0], Expression) else None
        target = trees[1] if trees and isinstance(trees[1], Expression) else None
        if self.what_if and not (
            source and self.what_if[0] == self.selection.numeral and self.what_if[1] in source.depth
        ):
            self.what_if = None
        if source is None or target is None:
            self._thinker.cancel()
            self.analysis, self._asked, self.hint = None, None, self._why_not(source)
        elif (asked := (source, target, self.settings, self.what_if)) != self._asked:
            self._thinker.cancel()
            self._asked, self.hint = asked, ""
            work = functools.partial(
                explain, source, target, self.settings, anchors=dict([self.what_if] if self.what_if else [])
            )
            quick = self.explained(*texts)
            self.analysis = work() if quick and self.what_if else quick
            if self.analysis is None:
                self.hint = "Working on this step…"
                self._thinker.run(work, self._thought)

    def _why_not(self, source: Expression | None) -> str:
        if self.example is None:
            return "Add an example to begin: Example ▸ New example."
        if len(self.example.steps) < 2:
            return "Type two steps, one under the other, to see how the second comes from the first."
        if not self.selection.step:
            return "This is the first step. Click a later one to see how it comes from the step before."
        return f"Step {self.selection.step + (source is not None)} cannot be read yet."

    def _thought(self, analysis: StepExplanation) -> None:
        self.analysis, self.hint = analysis, ""
        self._announce()

    def _announce(self) -> None:
        if self.analysis and not 1 <= self.selection.numeral <= len(self.analysis.numbers):
            first = self.analysis.changed or self.analysis.numbers
            self.selection = replace(self.selection, numeral=first[0].numeral if first else 0, explanation=0)
        self._pointed = None
        self.changed.emit()
