"""The answer to "is this step sound?"."""

from dataclasses import dataclass
from typing import Literal

Verdict = Literal["valid", "conditional", "invalid", "unknown"]
#: From best to worst.
VERDICTS: tuple[Verdict, ...] = ("valid", "conditional", "unknown", "invalid")


@dataclass(frozen=True)
class Check:
    """`reason` names the condition of a conditional step, and gives a counterexample to an invalid one.

    `suggestion` is the target with one numeral or sign changed so that the step is sound, if there is one.
    """

    verdict: Verdict
    reason: str
    suggestion: str | None = None


def worst(checks: list[Check]) -> Check:
    return max(checks, key=lambda check: VERDICTS.index(check.verdict))
