"""Corpora: the model, its file, edits that keep annotations honest, merging and agreement."""

from smgse_engine.corpus.merging import Conflict, Merged, merge
from smgse_engine.corpus.model import Annotation, Corpus, Example, Origin, Step, Variation
from smgse_engine.corpus.reliability import Agreement, Disagreement, agreement
from smgse_engine.corpus.storage import load_corpus, save_corpus

__all__ = [
    "Agreement",
    "Annotation",
    "Conflict",
    "Corpus",
    "Disagreement",
    "Example",
    "Merged",
    "Origin",
    "Step",
    "Variation",
    "agreement",
    "load_corpus",
    "merge",
    "save_corpus",
]
