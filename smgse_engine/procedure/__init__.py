"""Procedures: calculations over a source's numerals, their notation and their identity."""

from smgse_engine.procedure.matching import identity
from smgse_engine.procedure.model import Procedure, call, constant, negated, numeral
from smgse_engine.procedure.notation import displayed, read_procedure, readings, value_text, with_values

__all__ = [
    "Procedure",
    "call",
    "constant",
    "displayed",
    "identity",
    "negated",
    "numeral",
    "read_procedure",
    "readings",
    "value_text",
    "with_values",
]
