"""Abductive search for the calculation behind each changed number (paper, section 3.3)."""

from smgse_engine.search.results import Anchor, Explanation, NumberExplanation, Stage, StepExplanation, Trial
from smgse_engine.search.settings import Settings
from smgse_engine.search.step import explain

__all__ = ["Anchor", "Explanation", "NumberExplanation", "Settings", "Stage", "StepExplanation", "Trial", "explain"]
