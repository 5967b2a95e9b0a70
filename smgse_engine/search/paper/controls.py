"""The five randomized orderings of the paper's table 2, as groups of equal priority (section 4.3)."""

import math
from collections.abc import Callable
from typing import NamedTuple

from smgse_engine.search.paper.space import WHOLE, Candidate, Space

Priority = tuple[float, ...]


class Group(NamedTuple):
    """Candidates that an ordering tests together, in random order."""

    name: str
    entered: str
    distance: int | None
    candidates: list[Candidate]


def groups(space: Space, ordering: str) -> list[Group]:
    """All of the space, split by the ordering's priorities, earliest first."""
    priority = _priority(space, ordering)
    first = space.displayed if ordering not in ("unguided", "visible-first") else None
    members: dict[Priority, list[Candidate]] = {}
    for candidate in space.candidates():
        if candidate != first:
            members.setdefault(priority(candidate), []).append(candidate)
    found = [Group(*_described(ordering, key), members[key]) for key in sorted(members)]
    return [Group("displayed", "the displayed calculation", 0, [first]), *found] if first else found


def _priority(space: Space, ordering: str) -> Callable[[Candidate], Priority]:
    count = len(space.numerals)
    distance = space.source.distances(space.anchor.node)
    anchored = {space.numerals.index(node) for node in space.source.numerals[space.anchor.node]}
    reach = [distance[node] for node in space.numerals] + [0] * (len(space.inputs) - count)
    nearest: dict[str, float] = {}
    for operation, node in space.visible:
        nearest[operation] = min(distance[node], nearest.get(operation, math.inf))

    def unsupported(candidate: Candidate) -> bool:
        return candidate[1] not in anchored and candidate[2] not in anchored

    def constant(candidate: Candidate) -> bool:
        return candidate[1] >= count or candidate[2] >= count

    priorities: dict[str, Callable[[Candidate], Priority]] = {
        "unguided": lambda c: (),
        "visible-first": lambda c: (c != WHOLE and (constant(c) or c[0] not in nearest),),
        "anchor-only": lambda c: (unsupported(c),),
        "value-distance": lambda c: (unsupported(c), constant(c), max(reach[c[1]], reach[c[2]])),
        "operation-distance": lambda c: (unsupported(c), nearest.get(c[0], math.inf)),
    }
    return priorities[ordering]


def _described(ordering: str, key: Priority) -> tuple[str, str, int | None]:
    if ordering == "unguided":
        return "random", "every candidate", None
    if ordering == "visible-first":
        return (
            ("fallback", "absent operations and constants", None)
            if key[0]
            else ("visible", "all that is displayed", None)
        )
    name = "unanchored" if key[0] else "anchored"
    entered = "calculations " + ("without" if key[0] else "with") + " a number of the anchor"
    if ordering == "anchor-only":
        return name, entered, None
    if ordering == "value-distance":
        return name, entered + ", using a constant" * bool(key[1]), int(key[2])
    return (name, entered, int(key[1])) if math.isfinite(key[1]) else (name, entered + ", by an absent operation", None)
