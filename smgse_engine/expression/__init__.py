"""Expressions: the tree, reading, printing and exact arithmetic."""

from smgse_engine.expression.errors import NoValue, ReadError, TooLarge, Undefined
from smgse_engine.expression.evaluation import evaluate
from smgse_engine.expression.printing import to_latex, to_text
from smgse_engine.expression.reader import read
from smgse_engine.expression.tree import SUMS, Ambiguity, Expression, Kind, Node

__all__ = [
    "SUMS",
    "Ambiguity",
    "Expression",
    "Kind",
    "NoValue",
    "Node",
    "ReadError",
    "TooLarge",
    "Undefined",
    "evaluate",
    "read",
    "to_latex",
    "to_text",
]
