"""Families: applying a learned procedure, finding coincidences, and generating variants."""

from smgse_engine.families.applying import Applied, apply
from smgse_engine.families.coincidences import Rival, rivals
from smgse_engine.families.varying import Varied, deciding_example, vary, with_variants, without_rivals

__all__ = [
    "Applied",
    "Rival",
    "Varied",
    "apply",
    "deciding_example",
    "rivals",
    "vary",
    "with_variants",
    "without_rivals",
]
