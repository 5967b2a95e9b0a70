"""What a search returns. Both models return these."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from smgse_engine import mapping as structure_mapping
from smgse_engine.expression import Expression, Node, NoValue, to_text
from smgse_engine.procedure import Procedure, identity
from smgse_engine.search.settings import Settings

Status = Literal["copied", "explained", "doubtful", "unexplained"]
AnchorKind = Literal["executable", "numeric", "non-executable"]


class Anchor(NamedTuple):
    """The source region where the search for one number starts."""

    node: Node
    kind: AnchorKind

    @property
    def text(self) -> str:
        return to_text(self.node)


class Trial(NamedTuple):
    """One calculation tested. `result` is None where it has no exact value."""

    procedure: Procedure
    result: Fraction | None
    hit: bool

    @classmethod
    def of(cls, procedure: Procedure, values: Sequence[Fraction], target: Fraction) -> "Trial":
        try:
            result = procedure.run(values)
        except NoValue:
            return cls(procedure, None, False)
        return cls(procedure, result, result == target)


class Stage(NamedTuple):
    """One widening of the search, and the calculations that it made possible."""

    name: str
    entered: str  # what entered the pool, in words
    distance: int | None  # of that evidence from the anchor
    evidence: tuple[Node, ...]  # where it stands in the source
    trials: tuple[Trial, ...]


@dataclass(frozen=True, slots=True)
class Explanation:
    """A procedure that gives the target number.

    `stage` names the stage that found it, `stage_number` counts that stage from 1, and `tested` counts
    the calculations through this one. The textbook model also gives `costs`, what each cue holds against
    it (the lowest total ranks first), and `holds`: whether it holds for other numbers, if that is known.
    """

    procedure: Procedure
    stage: str
    stage_number: int
    tested: int
    costs: Mapping[str, float] = field(default_factory=dict)
    holds: bool | None = None


@dataclass(frozen=True, eq=False)
class NumberExplanation:
    """One target numeral, counted from 1, with its explanations from best to worst."""

    numeral: int
    node: Node
    status: Status
    anchor: Anchor
    explanations: tuple[Explanation, ...]
    _trace: Callable[[], Iterable[Stage]] = field(repr=False)
    _model: str = field(repr=False)

    @property
    def value(self) -> Fraction:
        return self.node.value

    def stages(self) -> Iterator[Stage]:
        """The search, stage by stage. The trace is made only when it is asked for."""
        return iter(self._trace())

    def rank_of(self, procedure: Procedure) -> int | None:
        """Where the procedure stands among the explanations, from 1; None if the search did not reach it."""
        wanted, used = identity(procedure, self._model), set(procedure.numerals)
        for rank, explanation in enumerate(self.explanations, 1):
            if set(explanation.procedure.numerals) == used and identity(explanation.procedure, self._model) == wanted:
                return rank
        return None


@dataclass(frozen=True, eq=False)
class StepExplanation:
    """Everything found for one step: the mapping, and one entry for each target numeral."""

    source: Expression
    target: Expression
    settings: Settings
    mapping: structure_mapping.Mapping
    numbers: tuple[NumberExplanation, ...]

    @property
    def changed(self) -> tuple[NumberExplanation, ...]:
        return tuple(number for number in self.numbers if number.status != "copied")
