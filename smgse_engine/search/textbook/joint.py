"""Chooses the numbers' explanations together, since two cues depend on what the other numbers do."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from smgse_engine.procedure import Procedure
from smgse_engine.search.textbook.ledger import Ledger, Moves
from smgse_engine.search.textbook.reach import Hit
from smgse_engine.search.textbook.weights import WEIGHTS

_LIKELY_COPY = 2.0
_FORCED = 6  # alternatives of one number that are tried together with changes to the others
_BUDGET = 700  # options weighed for joint changes in one step, after which the choice stands


@dataclass(eq=False, slots=True)
class Option:
    """One way to account for a number. Without a procedure, it comes from outside the step."""

    costs: dict[str, float]
    procedure: Procedure | None = None
    hit: Hit | None = None
    moves: Moves = field(default_factory=dict)
    identity: Hashable = None
    pattern: Hashable = None  # a calculation's operations, without its numerals
    cost: float = 0.0

    def __post_init__(self) -> None:
        self.cost = sum(self.costs.values())


_NOTHING = Option({})


class Choice:
    """One option for each target number. `options` holds each number's, cheapest first, and may grow.

    `twins` lists, for each number, the equal numbers in the same role; None turns the sibling cue off.
    """

    def __init__(self, options: list[list[Option]], twins: list[list[int]] | None, ledger: Ledger | None) -> None:
        self.options = options
        self.twins = twins
        self.ledger = ledger
        self.chosen = [_NOTHING] * len(options)
        self._weighed = 0
        self._copyable = [False] * len(options)

    def _choose(self, place: int, option: Option) -> None:
        if self.ledger:
            self.ledger.book(self.chosen[place].moves, -1)
            self.ledger.book(option.moves, 1)
        self.chosen[place] = option

    def failing(self) -> set[int]:
        return self.ledger.failing() if self.ledger else set()

    def _siblings(self, place: int, option: Option) -> float:
        """Equal numbers in one role are expected to share a procedure, and other numbers its pattern."""
        if self.twins is None or not option.pattern or self._copyable[place]:
            return 0.0
        cost, twins = 0.0, self.twins[place]
        for twin in twins:
            if self.chosen[twin].identity == option.identity:
                return -WEIGHTS["same procedure"] / 2
            if self.chosen[twin].pattern:
                cost = WEIGHTS["same procedure"] / 2
        for at, other in enumerate(self.chosen):
            if (
                other.pattern == option.pattern
                and other.identity != option.identity
                and at != place
                and at not in twins
            ):
                return cost - WEIGHTS["same pattern"]
        return cost

    def weigh(self, place: int) -> list[tuple[float, float]]:
        """For each of a number's options, the others staying as they are: how many more numerals are open
        with it than without it, and its cost by the sibling cue."""
        current, ledger = self.chosen[place], self.ledger
        self._choose(place, _NOTHING)
        found = [(ledger.change(o.moves) if ledger else 0.0, self._siblings(place, o)) for o in self.options[place]]
        self._choose(place, current)
        return found

    def _respond(self, place: int, options: list[Option]) -> bool:
        """Moves one number to the best of these options; says whether that changed anything."""
        best = current = self.chosen[place]
        self._choose(place, _NOTHING)
        least, ledger = float("inf"), self.ledger
        for option in (current, *options):
            total = option.cost + self._siblings(place, option)
            if ledger and option.moves:
                if total - WEIGHTS["holds"] * ledger.open(option.moves) >= least:
                    continue
                total += WEIGHTS["holds"] * ledger.change(option.moves)
            if total < least - 1e-9:
                best, least = option, total
        self._choose(place, best)
        return best is not current

    def _total(self) -> float:
        own = sum([option.cost + self._siblings(place, option) for place, option in enumerate(self.chosen)])
        return own + (WEIGHTS["holds"] * self.ledger.open() if self.ledger else 0)

    def improve(self, widened: list[int], together: bool) -> None:
        """Starts the numbers with new options from their cheapest, and lowers the total cost from there."""
        for place in widened:
            options = self.options[place]
            # Where a number could well be a copy, a sibling's calculation is no reason to think otherwise.
            self._copyable[place] = any(o.procedure and not o.pattern and o.cost < _LIKELY_COPY for o in options)
            self._choose(place, options[0])
        for _ in range(3):
            moved = [self._respond(place, options) for place, options in enumerate(self.options)]
            if not (any(moved) or (together and self._improve_together())):
                return

    def _improve_together(self) -> bool:
        """Forces one number onto a numeral that fails, or its twins onto one procedure, and lets the rest answer."""
        best, improved = self._total(), False
        for place, options in enumerate(self.options):
            failing, current = self.failing(), self.chosen[place]
            twins = (
                self.twins[place] if self.twins and (current.pattern or not failing.isdisjoint(current.moves)) else []
            )
            limit = current.cost + WEIGHTS["holds"] * min(len(failing), 1.5)
            forced = [
                o
                for o in options
                if o is not current and (twins or (o.cost < limit and not failing.isdisjoint(o.moves)))
            ]
            for option in forced[:_FORCED]:
                if self._weighed > _BUDGET:
                    return improved
                before = list(self.chosen)
                self._force(
                    {place: option} | {t: o for t in twins for o in self.options[t] if o.identity == option.identity}
                )
                if (total := self._total()) < best - 1e-9:
                    best, improved = total, True
                    continue
                for other, earlier in enumerate(before):
                    if earlier is not self.chosen[other]:
                        self._choose(other, earlier)
        return improved

    def _force(self, forced: dict[int, Option]) -> None:
        touched = {k for place, option in forced.items() for k in (*option.moves, *self.chosen[place].moves)}
        for place, option in forced.items():
            self._choose(place, option)
        touched &= self.failing()
        for place, options in enumerate(self.options):
            if place not in forced:
                affected = not touched.isdisjoint(self.chosen[place].moves)
                answers = [o for o in options if affected or not touched.isdisjoint(o.moves)][: 2 * _FORCED]
                self._weighed += len(answers)
                if answers:
                    self._respond(place, answers)
