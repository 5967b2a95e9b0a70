"""The best many-to-one mapping of source nodes onto target nodes (paper, section 3.1).

This stands in for the paper's mapper, SMTB. A mapping scores the agreement of its pairs plus the
parent-child links that it preserves. Each source node chooses a target freely, so a subtree's best
score depends only on where its root goes, and dynamic programming finds the optimum exactly.
"""

from collections.abc import Hashable
from typing import NamedTuple

from smgse_engine.expression import Kind, Node
from smgse_engine.mapping.structure import Structure, family

SAME_KIND = 2
SAME_OPERATION = 1
SAME_LEAF = 3
CALCULATION_TO_NUMBER = 3  # 5² and 25 are both numeric expressions, though of different types
LINK = 2
SAME_ROLE = 2


class Correspondence(NamedTuple):
    """A source node and its counterpart. `score` is the pair's agreement plus the link to its parents."""

    source: Node
    target: Node
    score: int
    exact: bool  # same kind and content: it is copied, not changed


def _content(structure: Structure, node: Node) -> Hashable:
    return (node.kind, node.label) if node.children else structure.shape[node]


def agreement(source: Structure, s: Node, target: Structure, t: Node) -> int:
    """How alike two nodes are in themselves: by kind, then by content."""
    if t.kind is Kind.NUMBER and s.children:
        return CALCULATION_TO_NUMBER * (s in source.numeric)
    if family(s) is not family(t):
        return 0
    if (s in source.numeric) != (t in target.numeric):
        return int(source.flat)  # 5² is unlike c², though books do put values in for letters
    same = _content(source, s) == _content(target, t)
    return SAME_KIND + same * (SAME_OPERATION if s.children else SAME_LEAF)


def link(source: Structure, s: Node, target: Structure, t: Node) -> int:
    """What `s` onto `t` adds when their parents correspond as well."""
    above, counterpart = source.parent.get(s), target.parent.get(t)
    if above is None or counterpart is None or family(above) is not family(counterpart):
        return 0
    same_role = source.children[above].index(s) == target.children[counterpart].index(t)
    return _link(source.is_list(above), same_role)


def _link(in_list: bool, same_place: bool) -> int:
    # In a flat list every member has the same role, so a term that moves loses only a little.
    return LINK + (SAME_ROLE - (not same_place) if in_list else SAME_ROLE * same_place)


def correspond(source: Structure, s: Node, target: Structure, t: Node, linked: bool) -> Correspondence:
    score = agreement(source, s, target, t) + (link(source, s, target, t) if linked else 0)
    return Correspondence(s, t, score, _content(source, s) == _content(target, t))


def best_mapping(source: Structure, target: Structure) -> dict[Node, Correspondence]:
    """Each matched source node's correspondence, in a mapping whose total score is the highest possible."""
    kin: dict[Kind, list[Node]] = {}
    for t in target.nodes:
        kin.setdefault(family(t), []).append(t)
    placed: dict[Node, dict[Node, int]] = {}  # a subtree's best score, by where its root goes
    loose: dict[Node, int] = {}  # its best score with its root unmatched, or matched to something unlike it
    free: dict[Node, int] = {}  # its best score of all

    def linked(child: Node, place: int, t: Node, in_list: bool) -> tuple[int, Node]:
        best, choice = -1, t
        for other_place, other in enumerate(target.children[t]):
            score = placed[child].get(other, loose[child]) + _link(in_list, place == other_place)
            if score > best:
                best, choice = score, other
        return best, choice

    for s in reversed(source.nodes):
        children, in_list = source.children[s], source.is_list(s)
        loose[s] = sum([free[child] for child in children])
        scores = placed[s] = {}
        for t in kin.get(family(s), ()):
            scores[t] = agreement(source, s, target, t)
            for place, child in enumerate(children):
                scores[t] += max(free[child], linked(child, place, t, in_list)[0])
        if children and s in source.numeric:
            scores.update(dict.fromkeys(kin.get(Kind.NUMBER, ()), loose[s] + CALCULATION_TO_NUMBER))
        free[s] = max(loose[s], max(scores.values(), default=0))

    mapping: dict[Node, Correspondence] = {}
    for s in source.nodes:
        above = mapping.get(source.parent.get(s, s))
        if above and family(above.source) is family(above.target):
            place = source.children[above.source].index(s)
            score, t = linked(s, place, above.target, source.is_list(above.source))
            if score >= free[s]:
                mapping[s] = correspond(source, s, target, t, linked=True)
                continue
        if free[s] > loose[s]:
            ties = [t for t, score in placed[s].items() if score == free[s]]
            near = above.target if above else target.root
            t = min(ties, key=lambda tie: target.distance(near, tie)) if ties[1:] else ties[0]
            mapping[s] = correspond(source, s, target, t, linked=False)
    return mapping
