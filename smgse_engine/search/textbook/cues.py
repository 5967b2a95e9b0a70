"""The cues that judge one calculation at a time: distance, roles, fit, and which numbers vanished."""

from smgse_engine.expression import Kind, Node
from smgse_engine.mapping import Mapping, Structure, family
from smgse_engine.search.textbook.fit import Fit
from smgse_engine.search.textbook.roles import Role, roles
from smgse_engine.search.textbook.terms import Term
from smgse_engine.search.textbook.weights import WEIGHTS

_FARTHEST = 8
_CALCULUS = (Kind.DERIVATIVE, Kind.INTEGRAL, Kind.PRIME)


class Scene:
    """What the cues see of a whole step."""

    def __init__(self, mapping: Mapping, differentiates: bool) -> None:
        self.mapping = mapping
        self.source, self.target = mapping.source, mapping.target
        self.source_roles, self.target_roles = roles(self.source), roles(self.target)
        self.numerals = self.source.expression.numerals
        self.survivors = {pair.source for pair in mapping.primaries.values() if pair.exact}
        self.calculus = differentiates or any(node.kind in _CALCULUS for node in self.source.nodes + self.target.nodes)
        self.fit = Fit(self.source, self.target, self.source_roles, self.calculus)
        before, after = ({n.label for n in side.nodes if n.kind is Kind.SYMBOL} for side in (self.source, self.target))
        has_bounds = any(role.name == "bound" for role in self.source_roles)
        #: Letters that a value from outside may have replaced.
        self.replaced = set() if has_bounds else before - after


class Cues:
    """Judges the calculations that give one target number."""

    def __init__(self, scene: Scene, place: int, anchor: Node) -> None:
        self.scene = scene
        self.node = scene.target.expression.numerals[place]
        self.role = scene.target_roles[place]
        self.anchor = anchor
        edges, inside = scene.source.distances(anchor), scene.source.numerals[anchor]
        along = (place + 0.5) / len(scene.target_roles)
        self.remoteness = [
            WEIGHTS["edge"] * (0 if node in inside else min(edges[node], _FARTHEST))
            + WEIGHTS["order"] * abs((at + 0.5) / len(scene.numerals) - along)
            for at, node in enumerate(scene.numerals)
        ]
        self.mismatch = [self._mismatch(role) for role in scene.source_roles]
        self.substituted = bool(scene.replaced) and self._was_a_letter()

    def _was_a_letter(self) -> bool:
        """Whether the number stands where the source had a letter that is now gone."""
        source, target, primaries = self.scene.source, self.scene.target, self.scene.mapping.primaries
        for node in target.lineage(self.node):
            if node in target.numeric and (above := primaries.get(target.parent.get(node, node))):
                theirs, ours = source.children[above.source], target.children[above.target]
                if node in ours and len(theirs) == len(ours) and family(above.source) is family(above.target):
                    counterpart = theirs[ours.index(node)]
                    while counterpart.kind is Kind.NEGATE:
                        counterpart = counterpart.children[0]
                    if counterpart.kind is Kind.SYMBOL and counterpart.label in self.scene.replaced:
                        return True
        return False

    def _mismatch(self, role: Role) -> float:
        if role.name != self.role.name and {role.name, self.role.name} != {"bound", "value"}:
            return WEIGHTS["role"] * (0.25 if self.scene.calculus else 1)
        return (
            WEIGHTS["below"] * (role.below != self.role.below)
            + WEIGHTS["rooted"] * (role.rooted != self.role.rooted)
            + WEIGHTS["letters"] * (role.letters != self.role.letters)
        )

    def costs(self, term: Term) -> dict[str, float]:
        scene, members = self.scene, term.members
        distance = sum([self.remoteness[m] for m in members]) / len(members)
        distance += WEIGHTS["was a letter"] * self.substituted
        if term.leaf is not None and term.leaf.is_copy and term.place is not None:
            return self._copy_costs(term.place, members[0], distance)
        size, misfit, _ = scene.fit.judge(term)
        kept = sum([scene.numerals[m] in scene.survivors for m in members]) / len(members)
        return {
            "size": size,
            "distance": distance,
            "roles": self._roles(term),
            "fit": WEIGHTS["fit"] * (misfit + self._misplaced(term)),
            "vanished": WEIGHTS["vanished"] * kept,
        }

    def _copy_costs(self, original: Node, place: int, distance: float) -> dict[str, float]:
        primary, role = self.scene.mapping.primaries.get(self.node), self.scene.source_roles[place]
        moved = primary is None or primary.source is not original
        distance += WEIGHTS["not primary"] * moved + WEIGHTS["surroundings"] * self._unfamiliar(original)
        distance += WEIGHTS["side"] * (_side(self.scene.source, original) != _side(self.scene.target, self.node))
        mismatch = self.mismatch[place] + WEIGHTS["sign"] * (role.negative != self.role.negative)
        # A number brought in again as a factor or divisor is most often there to undo a coefficient.
        brought_in = original in self.scene.survivors and moved and self.role.term is not self.node
        mismatch += WEIGHTS["no coefficient"] * (brought_in and not role.letters and role.name == "value")
        return {"size": 0.0, "distance": distance, "roles": mismatch}

    def _misplaced(self, term: Term) -> bool:
        """A common factor belongs in a product, and a common multiple there or in a denominator.
        Dividing by a common factor belongs in a fraction, or beside that factor."""
        target = self.scene.target
        parent = target.parent.get(self.node)
        if term.operation in ("gcd", "lcm"):
            factor = parent is not None and parent.kind is Kind.MULTIPLY
            return not factor and not (term.operation == "lcm" and self.role.below)
        if term.operation == "/" and term.parts[1].operation == "gcd":
            around = list(target.lineage(self.node))[1:]
            factors = [child for node in around if node.kind is Kind.MULTIPLY for child in target.children[node]]
            taken_out = any(f is not self.node and abs(f.value) == term.parts[1].size for f in factors)
            return not taken_out and all(node.kind is not Kind.DIVIDE for node in around)
        return False

    def _unfamiliar(self, original: Node) -> float:
        """From 0 to 2: how unlike the surroundings of a source numeral are to the target number's."""
        source, target = self.scene.source, self.scene.target
        alike = 0.0
        for a, b in zip(source.lineage(original), target.lineage(self.node), strict=False):
            if source.shape[a] != target.shape[b]:
                alike += 0.5 * (family(a) is family(b))
                break
            alike += 1
        return 2 / alike if alike else 2.0

    def _roles(self, term: Term) -> float:
        """A result takes its role from both sides of a sum, and otherwise from one operand."""
        if term.leaf is not None:
            return min([self.mismatch[m] for m in term.members])
        parts = [part for part in term.parts if part.members]
        if term.operation in ("^", "root"):
            return self._roles(parts[0])
        costs = [self._roles(part) for part in parts]
        if term.operation in ("+", "-"):
            return sum(costs) / len(costs)
        if self.role.name != "value" or self.scene.calculus:
            return min(costs)
        named = [self.scene.source_roles[part.members[0]].name for part in parts if not part.members[1:]]
        return min(costs) + WEIGHTS["idle exponent"] * (named.count("exponent") + named.count("index"))


def _side(structure: Structure, node: Node) -> int:
    """1 on the right of an equation or inequality, and otherwise 0."""
    return (
        any(part is structure.root.children[-1] for part in structure.lineage(node))
        if structure.root.kind is Kind.RELATION
        else 0
    )
