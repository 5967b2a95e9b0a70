"""Keeps account of which source numerals can be changed with the step staying sound."""

from collections.abc import Iterable

from smgse_engine.search.textbook.soundness import Response
from smgse_engine.search.textbook.weights import WEIGHTS

#: For each source numeral that a procedure uses, how far it moves the gap when that numeral doubles.
Moves = dict[int, complex]

_CLOSED = 2e-4  # of the rates that should cancel
_NOISE = 1e-7  # of the largest rate in the step


class Ledger:
    """A numeral is open while changing it opens the gap between source and target."""

    def __init__(self, response: Response, values: list[float], sizes: list[float]) -> None:
        self._rates = response.target
        self._scale = [value or 1.0 for value in values]
        equal: dict[float, list[int]] = {}
        for place, value in enumerate(values):
            equal.setdefault(abs(value), []).append(place)
        # Numerals of one size may have to change together, as the exponents of like terms do.
        self._peers = [tuple(equal[abs(value)]) for value in values]
        self._share = [WEIGHTS["zero"] if not v else WEIGHTS["one"] if abs(v) == 1 else 1.0 for v in values]
        self._gaps = [rate * scale for rate, scale in zip(response.source, self._scale, strict=True)]
        self._spread = [abs(gap) for gap in self._gaps]
        moves = [abs(rate * size) for rate, size in zip(response.target, sizes, strict=True)]
        self._noise = _NOISE * max(self._spread + moves, default=0) + 1e-11
        self._open: dict[tuple[int, ...], float] = {}

    def moves(self, place: int, slopes: dict[int, float]) -> Moves:
        """The moves of a procedure with these slopes, if it gives the target numeral at `place`."""
        return {k: self._rates[place] * slope * self._scale[k] for k, slope in slopes.items()}

    def book(self, moves: Moves, sign: int) -> None:
        for k, move in moves.items():
            self._gaps[k] += sign * move
            self._spread[k] += sign * abs(move)
            self._open.pop(self._peers[k], None)

    def _count(self, peers: tuple[int, ...], moves: Moves) -> float:
        failing = []
        for k in peers:
            move = moves.get(k, 0)
            gap, slack = self._gaps[k] + move, _CLOSED * (self._spread[k] + abs(move)) + self._noise
            if abs(gap) > slack:
                failing.append((gap, slack))
        count: float = len(failing)
        if count > 1 and abs(sum([gap for gap, _ in failing])) <= sum([slack for _, slack in failing]):
            count = WEIGHTS["tied"] * (count - 1)
        elif count > 2:
            for gap, slack in failing:
                for other, _ in failing:
                    if abs(gap + other) <= slack:
                        count -= 1 - WEIGHTS["tied"] / 2
                        break
        return count * self._share[peers[0]]

    def _now(self, peers: tuple[int, ...]) -> float:
        if peers not in self._open:
            self._open[peers] = self._count(peers, {})
        return self._open[peers]

    def open(self, numerals: Iterable[int] | None = None) -> float:
        """How many are open among these numerals and their equals; by default, among all."""
        groups = set(self._peers) if numerals is None else {self._peers[k] for k in numerals}
        return sum([self._now(peers) for peers in groups])

    def change(self, moves: Moves) -> float:
        """How many more numerals would be open with these moves booked."""
        return sum([self._count(peers, moves) - self._now(peers) for peers in {self._peers[k] for k in moves}])

    def failing(self) -> set[int]:
        return {k for k, peers in enumerate(self._peers) if self._now(peers) >= self._share[k]}
