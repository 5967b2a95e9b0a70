"""From local explanations to complete procedures (paper, section 3.4)."""

from smgse_engine.composition.complete import CompleteProcedure, complete_procedures, count_before

__all__ = ["CompleteProcedure", "complete_procedures", "count_before"]
