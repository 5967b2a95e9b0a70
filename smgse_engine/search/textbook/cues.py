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
        theirs, ours = _terms(self.source, self.source.root), _terms(self.target, self.target.root)
        termwise = self.calculus and len(theirs) > 1 + (self.source.root.kind is Kind.RELATION)
        termwise = termwise and abs(len(theirs) - len(ours)) <= 1
        #: Where a sum is differentiated or integrated term by term: which term each numeral is in.
        self.term = {
            node: at for terms in (theirs, ours) for at, term in enumerate(terms) for node in term.walk() if termwise
        }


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
            + WEIGHTS["other term"] * (scene.term.get(node) != scene.term.get(self.node))
            for at, node in enumerate(scene.numerals)
        ]
        self.mismatch = [self._mismatch(role) for role in scene.source_roles]
        parent = scene.target.parent.get(self.node)
        self.pending = parent in scene.target.numeric and parent.kind in (Kind.MULTIPLY, Kind.POWER)
        #: The numerals of source fractions and the like that are written here again, whole.
        self.rewritten = {
            at
            for at, node in enumerate(scene.numerals)
            if parent in scene.target.numeric
            and node in scene.source.parent
            and scene.source.shape[scene.source.parent[node]] == scene.target.shape[parent]
        }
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
            # Calculus brings exponents down to be coefficients, but raises no coefficient to be an exponent.
            usual = self.scene.calculus and (role.name, self.role.name) != ("value", "exponent")
            return WEIGHTS["role"] * (0.25 if usual else 1)
        return (
            WEIGHTS["below"] * (role.below != self.role.below)
            + WEIGHTS["rooted"] * (role.rooted != self.role.rooted)
            + WEIGHTS["letters"] * (role.letters != self.role.letters)
        )

    def costs(self, term: Term) -> dict[str, float]:
        scene, members = self.scene, term.members
        distance = sum([self.remoteness[m] for m in members]) / len(members)
        distance += WEIGHTS["was a letter"] * self.substituted
        copy = term.leaf is not None and term.leaf.is_copy
        if self.rewritten and not (copy and members[0] in self.rewritten):
            distance += WEIGHTS["rewritten"]
        if copy and term.place is not None:
            return self._copy_costs(term.place, members[0], distance)
        size, misfit, _ = scene.fit.judge(term)
        kept = sum([scene.numerals[m] in scene.survivors for m in members]) / len(members)
        # Where the target still shows the arithmetic to do, a numeral that is in the source was only written again.
        displayed = term.leaf is not None and term.whole and term.place in scene.source.numeric
        if (
            self.pending
            and not displayed
            and any(abs(scene.numerals[m].value) == abs(self.node.value) for m in members)
        ):
            size += WEIGHTS["needless"]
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
        crossed = _side(self.scene.source, original) != _side(self.scene.target, self.node)
        flipped = _subtracted(self.scene.source, original) != _subtracted(self.scene.target, self.node)
        # Changing an exponent tells little, so it is followed by its term, whose sign changes only on crossing.
        distance += WEIGHTS["side"] * crossed + WEIGHTS["term's sign"] * (
            role.name == "exponent" and crossed != flipped
        )
        mismatch = self.mismatch[place] + WEIGHTS["sign"] * (role.negative != self.role.negative and not crossed)
        # A number brought in again as a factor or divisor is most often there to undo a coefficient.
        brought_in = original in self.scene.survivors and moved and self.role.term is not self.node
        mismatch += WEIGHTS["no coefficient"] * (brought_in and not role.letters and role.name == "value")
        return {"size": 0.0, "distance": distance, "roles": mismatch}

    def _misplaced(self, term: Term) -> bool:
        """A common factor belongs in a product, and a common multiple there or in a denominator.
        Dividing by a common factor belongs in a fraction, or beside that factor."""
        target = self.scene.target
        parent = target.parent.get(self.node)
        operation = term.leaf.operation if term.leaf else term.operation
        if operation in ("gcd", "lcm"):
            factor = parent is not None and parent.kind is Kind.MULTIPLY
            return not factor and not (operation == "lcm" and self.role.below)
        if operation == "/" and (term.leaf.operands if term.leaf else term.parts)[1].operation == "gcd":
            common = term.leaf.operands[1].run(self.scene.source.expression.values) if term.leaf else term.parts[1].size
            around = list(target.lineage(self.node))[1:]
            factors = [child for node in around if node.kind is Kind.MULTIPLY for child in target.children[node]]
            taken_out = any(f is not self.node and abs(f.value) == common for f in factors)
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


def _terms(structure: Structure, node: Node) -> list[Node]:
    """The outermost terms, from left to right, looking through relations and the operators of calculus."""
    children = structure.children[node]
    if node.kind in (*_CALCULUS, Kind.BOUNDS):
        return _terms(structure, children[0])
    if node.kind is Kind.RELATION or family(node) is Kind.ADD:
        return [term for child in children for term in _terms(structure, child)]
    return [node]


def _subtracted(structure: Structure, node: Node) -> bool:
    """Whether an odd number of subtractions take it away."""
    above = structure.expression.ancestors(node)
    return sum(a.kind is Kind.SUBTRACT and any(n is node for n in a.children[1].walk()) for a in above) % 2 == 1


def _side(structure: Structure, node: Node) -> int:
    """1 on the right of an equation or inequality, and otherwise 0."""
    return (
        any(part is structure.root.children[-1] for part in structure.lineage(node))
        if structure.root.kind is Kind.RELATION
        else 0
    )
