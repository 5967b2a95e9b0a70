"""Selects one primary source correspondence for each target node, parents first (paper, section 3.1)."""

from smgse_engine.expression import Kind, Node
from smgse_engine.mapping.correspondences import Correspondence, correspond
from smgse_engine.mapping.structure import Structure, family


def select_primaries(
    source: Structure, target: Structure, mapping: dict[Node, Correspondence]
) -> dict[Node, Correspondence]:
    """The primary of each target node that has one. No annotation and no arithmetic has a say."""
    return _Selection(source, target, mapping).primaries


class _Selection:
    def __init__(self, source: Structure, target: Structure, mapping: dict[Node, Correspondence]) -> None:
        self.source, self.target, self.mapping = source, target, mapping
        self.matched: dict[Node, list[Node]] = {}
        for pair in mapping.values():
            self.matched.setdefault(pair.target, []).append(pair.source)
        self.primaries: dict[Node, Correspondence] = {}
        self.selected: set[Node] = set()
        for t in target.nodes:
            above = self.primaries.get(target.parent.get(t, t))
            expected = self._expected(t, above)
            choose = self._for_number if t.kind is Kind.NUMBER else self._for_region
            if s := choose(t, expected, above):
                linked = above is not None and source.parent.get(s) is above.source
                self.primaries[t] = correspond(source, s, target, t, linked)
                self.selected.add(s)

    def _expected(self, t: Node, above: Correspondence | None) -> Node | None:
        """The source node in the argument position that `t` has under its parent."""
        if t is self.target.root:
            root = self.source.root
            return root.children[1] if root.kind is Kind.CONTEXT and t.kind is not Kind.CONTEXT else root
        if above is None:
            return None
        theirs, ours = self.source.children[above.source], self.target.children[above.target]
        place = ours.index(t)
        if self.target.is_list(above.target):
            # Terms that were carried over whole drop out, and the rest line up if they are as many.
            kept = {self.source.shape[s] for s in theirs} & {self.target.shape[other] for other in ours}
            if self.target.shape[t] in kept:
                twins = [s for s in theirs if self.source.shape[s] == self.target.shape[t]]
                return next((s for s in twins if s not in self.selected), twins[0])
            theirs = tuple(s for s in theirs if self.source.shape[s] not in kept)
            ours = tuple(other for other in ours if self.target.shape[other] not in kept)
            aligned = len(theirs) == len(ours) and family(above.source) is family(above.target)
            return theirs[ours.index(t)] if aligned else None
        return theirs[place] if place < len(theirs) else None

    def _for_region(self, t: Node, expected: Node | None, above: Correspondence | None) -> Node | None:
        matched = self.matched.get(t, [])
        if expected is not None:
            if family(expected) is family(t) and (expected in matched or not self._kept(expected, t)):
                whole = [s for s in matched if self.source.shape[s] == self.target.shape[t]]
                if not whole or self.source.shape[expected] == self.target.shape[t]:
                    return expected
                matched = whole
            merged = [s for s in matched if self.source.contains(expected, s)]
            # Where several nodes in that position became one, the region that joins them corresponds.
            if above and t.children and len(merged) > 1 and not self.source.flat:
                return self.source.meeting(merged[0], merged[-1])
        return self._nearest(matched, t, expected, above) or (expected if t is self.target.root else None)

    def _for_number(self, t: Node, expected: Node | None, above: Correspondence | None) -> Node | None:
        matched = self.matched.get(t, [])
        equal = [s for s in matched if self.mapping[s].exact]
        if expected is not None and self.source.shape[expected] == self.target.shape[t]:
            return expected
        if expected is None or not self.source.numerals[expected] or self._kept(expected, t):
            holding = equal or [s for s in matched if self.source.numerals[s]]
            return self._nearest(holding, t, expected, above)
        # A number or calculation in the expected position outweighs an equal number elsewhere,
        # unless that one has kept its own place in its own relation.
        if expected in self.source.numeric:
            equal = [s for s in equal if self._stays(s, t)]
        return self._nearest(equal, t, expected, above) or expected

    def _stays(self, s: Node, t: Node) -> bool:
        parent, counterpart = self.source.parent.get(s), self.target.parent.get(t)
        pair = self.mapping.get(parent) if parent else None
        return pair is not None and pair.exact and pair.target is counterpart and not pair.source.brackets

    def _kept(self, s: Node, t: Node) -> bool:
        """Whether `s` was carried over whole to some other place than `t`."""
        pair = self.mapping.get(s)
        if pair is None or pair.target is t or self.source.shape[s] != self.target.shape[pair.target]:
            return False
        primary = self.primaries.get(pair.target)
        return primary.source is s if primary else self.matched[pair.target] == [s]

    def _nearest(self, nodes: list[Node], t: Node, expected: Node | None, above: Correspondence | None) -> Node | None:
        if len(nodes) < 2:
            return nodes[0] if nodes else None
        region = above.source if above else self.source.root

        def order(s: Node) -> tuple[bool, int, bool, bool]:
            outside = not self.source.contains(region, s)
            changed = self.source.shape[s] != self.target.shape[t]
            return outside, self.source.distance(expected or region, s), s in self.selected, changed

        return min(nodes, key=order)
