"""Validates the open corpus in the background, example by example, the one on screen first."""

from concurrent.futures import Future
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from smgse_engine.corpus import Corpus, Example
from smgse_engine.search import Settings
from smgse_engine.validation import Finding, Review, StepFacts, gathered, review
from smgse_gui.jobs import Latest, Workers

_BATCH = 6  # small, so that the example on screen never waits long for a worker
_PAUSE_MS = 200  # after the last keystroke


def _reviews(examples: list[Example], settings: Settings) -> list[Review]:
    return [review(example, settings) for example in examples]


class _Summary(NamedTuple):
    corpus: Corpus
    findings: list[Finding]
    kinds: dict[int, frozenset[str]]
    unchecked: int


def _summarised(corpus: Corpus, known: dict[int, tuple[Example, Review]]) -> _Summary:
    reviews = [entry[1] if entry else None for entry in map(known.get, map(id, corpus.examples))]
    found = gathered(corpus, reviews)
    findings = [*found.errors, *found.warnings]
    kinds = dict.fromkeys(filter(known.__contains__, map(id, corpus.examples)), frozenset[str]())
    for finding in findings:
        kinds[id(corpus.examples[finding.place])] |= {finding.kind, "error" if finding.is_error else "warning"}
    return _Summary(corpus, findings, kinds, reviews.count(None))


class Reviewer(QObject):
    """A review belongs to one immutable example, so an edited example simply has none until it is redone."""

    #: Some example has been reviewed.
    progressed = Signal()
    #: `findings` is new.
    summarised = Signal()
    _done = Signal(object, object, object)

    def __init__(self, parent: QObject, workers: Workers) -> None:
        super().__init__(parent)
        self.facts: dict[tuple[str, str], StepFacts] = {}
        self.findings: list[Finding] = []
        self.summarised_corpus = Corpus()  # what `findings` is about
        #: For each of its examples that has a review, by identity: the kinds of finding, and "error" or "warning".
        self.kinds: dict[int, frozenset[str]] = {}
        self.unchecked = 0
        self.trouble = ""  # why checking has stopped, if it has
        self._workers = workers
        self._corpus, self._settings, self._first = Corpus(), Settings(), 0
        self._reviews: dict[int, tuple[Example, Review]] = {}
        self._queue: list[Example] = []
        self._sent: set[int] = set()
        self._running = 0
        self._summary = Latest(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._plan)
        self._gather = QTimer(self, singleShot=True)
        self._gather.timeout.connect(self._summarise)
        self._done.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    def review_of(self, example: Example) -> Review | None:
        entry = self._reviews.get(id(example))
        return entry[1] if entry else None

    @property
    def is_current(self) -> bool:
        return self.summarised_corpus is self._corpus and not self.unchecked

    def watch(self, corpus: Corpus, settings: Settings, first: int) -> None:
        if settings != self._settings:
            self._reviews, self.facts, self._sent, self.summarised_corpus = {}, {}, set(), Corpus()
        elif corpus is self._corpus and (first == self._first or self.is_current):
            return
        self._corpus, self._settings, self._first = corpus, settings, first
        self._queue = []
        self._gather.stop()
        self._pause.start()

    def stop(self, trouble: str = "Checking was stopped.") -> None:
        self.trouble = trouble
        self._summarise()

    def resume(self) -> None:
        self.trouble = ""
        self._plan()

    def close(self) -> None:
        self._queue, self._corpus = [], Corpus()
        self._pause.stop()
        self._gather.stop()
        self._done.disconnect()
        self._summary.close()

    @Slot()
    def _plan(self) -> None:
        examples = self._corpus.examples
        if len(self._reviews) > 2 * len(examples) + 200:  # forget what edits have left behind
            self._reviews = {id(e): self._reviews[id(e)] for e in examples if id(e) in self._reviews}
            self.facts = {pair: facts for _, found in self._reviews.values() for pair, facts in found.steps.items()}
        self._queue = [e for e in reversed(examples) if id(e) not in self._reviews]
        shown = [e for e in examples[self._first : self._first + 1] if id(e) not in self._reviews]
        self._send(shown)
        self._feed()

    def _send(self, examples: list[Example]) -> None:
        if examples := [example for example in examples if id(example) not in self._sent]:
            self._sent.update(map(id, examples))
            self._running += 1
            future = self._workers.submit(_reviews, examples, self._settings)
            future.add_done_callback(partial(self._done.emit, examples, self._settings))

    def _feed(self) -> None:
        while self._queue and not self.trouble and self._running <= self._workers.count:
            batch, self._queue[-_BATCH:] = self._queue[-_BATCH:], []
            self._send([example for example in batch if id(example) not in self._reviews])
        if self._pause.isActive():  # someone is typing, and a summary would be out of date before it was done
            return
        if not self._gather.isActive() or not self._running:
            self._gather.start((300 + len(self._corpus.examples) // 3) * bool(self._running))

    @Slot(object, object, object)
    def _receive(self, examples: list[Example], settings: Settings, future: Future[list[Review]]) -> None:
        self._running -= 1
        if settings == self._settings and not future.cancelled():
            self._sent.difference_update(map(id, examples))
            if error := future.exception():
                self.stop(f"Checking stopped unexpectedly ({type(error).__name__}).")
                return
            for example, found in zip(examples, future.result(), strict=True):
                self._reviews[id(example)] = example, found
                self.facts.update(found.steps)
            self.progressed.emit()
        self._feed()

    @Slot()
    def _summarise(self) -> None:
        def show(summary: _Summary) -> None:
            self.summarised_corpus, self.findings, self.kinds, self.unchecked = summary
            self.summarised.emit()

        self._summary.run(partial(_summarised, self._corpus, self._reviews.copy()), show)
