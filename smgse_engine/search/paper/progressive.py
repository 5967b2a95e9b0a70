"""Full guidance: evidence enters by its distance from the anchor (paper, sections 3.2 and 3.3)."""

import itertools
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from smgse_engine.expression import Node
from smgse_engine.procedure.model import COMMUTATIVE
from smgse_engine.search.paper.space import Candidate, Space


class Widening(NamedTuple):
    """One thing enters the pool: an operation, or an input. It enables `operations` on each of `pairs`."""

    name: str
    entered: str | int
    distance: int | None
    node: Node | None
    fixed: int | None  # the numeral held fixed, under a numeric anchor
    operations: Sequence[str]
    pairs: Sequence[tuple[int, int]]
    times: int = 1  # it stands for this many constants in a row, which each enable as much

    def candidates(self) -> Iterator[Candidate]:
        for operation in self.operations:
            yield from self.candidates_of(operation)

    def candidates_of(self, operation: str) -> Iterator[Candidate]:
        for a, b in self.pairs:
            if operation in COMMUTATIVE:
                yield (operation, a, b) if a <= b else (operation, b, a)
            else:
                yield operation, a, b
                if a != b:
                    yield operation, b, a


def widenings(space: Space, notable: Collection[int] | None = None) -> Iterator[Widening]:
    """The whole search after the displayed calculation, which one of these enables again.

    A compound anchor starts one growing pool. A numeric anchor is held fixed through the visible evidence
    and the fallback; then the next nearest numeral takes its place.

    If `notable` names inputs, each run of the other constants is one widening, good only for counting.
    """
    first, end = len(space.numerals), len(space.inputs)
    apart = range(first, end) if notable is None else [place for place in notable if place >= first]
    edges = sorted({first, end, *apart, *[place + 1 for place in apart]})
    runs = list(itertools.pairwise(edges))
    if space.anchor.kind != "numeric":
        yield from _pool(space, space.anchor.node, None, set(), runs)
        return
    distance = space.source.distances(space.anchor.node)
    spent: set[int] = set()
    for fixed in sorted(range(len(space.numerals)), key=lambda place: distance[space.numerals[place]]):
        yield from _pool(space, space.numerals[fixed], fixed, spent, runs)
        spent.add(fixed)


def _pool(
    space: Space, anchor: Node, fixed: int | None, spent: set[int], runs: list[tuple[int, int]]
) -> Iterator[Widening]:
    distance = space.source.distances(anchor)
    visible, fallback = ("re-anchored", "re-anchored") if spent else ("visible", "fallback")
    evidence: list[tuple[str | int, Node]] = [pair for pair in enumerate(space.numerals) if pair[0] not in spent]
    evidence += space.visible
    evidence.sort(key=lambda pair: distance[pair[1]])  # stable: numbers first, then reading order
    partners: list[int] = [] if fixed is None else [fixed]
    pairs: list[tuple[int, int]] = []
    operations: tuple[str, ...] = ()
    for entered, node in evidence:
        if isinstance(entered, int):
            if fixed is None:
                partners.append(entered)
            new = [(partner, entered) for partner in partners]
            pairs += new
            yield Widening(visible, entered, distance[node], node, fixed, operations, new)
        elif entered not in operations:
            operations += (entered,)
            yield Widening(visible, entered, distance[node], node, fixed, (entered,), tuple(pairs))
    for absent in space.operations:
        if absent not in operations:
            operations += (absent,)
            yield Widening(fallback, absent, None, None, fixed, (absent,), pairs)
    for entered, end in runs:
        new = [(partner, entered) for partner in partners]
        yield Widening(fallback, entered, None, None, fixed, operations, new, end - entered)
