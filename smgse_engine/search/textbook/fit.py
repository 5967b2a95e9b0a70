"""A calculation's own size, and whether its operations fit the places where their operands meet."""

from typing import NamedTuple

from smgse_engine.expression import Kind, Node
from smgse_engine.mapping import Structure, family
from smgse_engine.search.textbook.roles import Role, has_unwritten_one
from smgse_engine.search.textbook.terms import Term
from smgse_engine.search.textbook.weights import WEIGHTS


class Judged(NamedTuple):
    size: float
    misfit: float  # summed over the operations: 0 for one that the place calls for, 1 for one that it does not
    place: Node | None  # where all of its numerals meet


class Fit:
    """`calculus` says that the step differentiates or integrates, so that exponents are worked on."""

    def __init__(self, source: Structure, target: Structure, roles: list[Role], calculus: bool) -> None:
        nodes = source.nodes + target.nodes
        self.per_cent = any(node.kind is Kind.PERCENT for node in nodes)
        self.place_value = self.per_cent or any(node.kind is Kind.UNIT or "." in node.label for node in nodes)
        self.source = source
        self.roles = roles
        self.calculus = calculus
        self._unwritten: dict[str, bool] = {}

    def judge(self, term: Term) -> Judged:
        if term.leaf is not None:
            free = term.is_constant or term.leaf.is_copy
            part = (WEIGHTS["part"] + WEIGHTS["again"] * (len(term.members) - len(set(term.members)))) * (
                not term.whole
            )
            return Judged(0 if free else WEIGHTS["displayed"] + part, 0, term.place)
        first, last = term.parts[0], term.parts[-1]
        size, misfit, place = self.judge(first)
        if term.operation == "round":
            return Judged(size + WEIGHTS["rounding"], misfit, place)
        if term.operation == "sqrt":
            rooted = all(self.roles[m].rooted for m in term.members)
            return Judged(size + WEIGHTS["operation"], misfit + 0.4 * (not rooted), place)
        if first is last:
            return Judged(size + WEIGHTS["operation"] + WEIGHTS["repeated"], misfit, place)
        other_size, other_misfit, other = self.judge(last)
        size, misfit = size + other_size, misfit + other_misfit
        if place is None or other is None:
            return Judged(size + WEIGHTS["operation"] + self._constant(term), misfit, place or other)
        meeting = self.source.meeting(place, other)
        if {first.operation, last.operation} & {"gcd", "lcm"} and not set(first.members).isdisjoint(last.members):
            return Judged(size + WEIGHTS["reducing"], misfit, (first if first.leaf else last).place)
        # Adding a 0 or multiplying by a 1 from elsewhere would make any copy look like a calculation.
        idle = term.size in (first.size, last.size)
        misfit += self.misfit(term.operation, first, last, meeting) * (1 + idle)
        neutral = 0 if term.operation in ("+", "-") else 1
        if idle and meeting.kind is Kind.RELATION and neutral in (first.size, last.size):
            size += WEIGHTS["needless"] / 2
        return Judged(size + WEIGHTS["operation"], misfit, meeting)

    def _constant(self, term: Term) -> float:
        constant, other = term.parts if term.parts[0].is_constant else term.parts[::-1]
        role, operation = self.roles[other.members[0]], term.operation
        if constant.size in (10, 100, 1000) and operation in "*/" and self.place_value:
            return WEIGHTS["half or square" if constant.size == 100 and self.per_cent else "place value"]
        if constant.size > 2:
            return WEIGHTS["constant"] + 0.02 * min(constant.size, 10)
        if constant.size == 1 and operation in "+-" and self._implies_one(role):
            return WEIGHTS["implied"]
        if constant.size == 2 and operation == "*" and role.squared:
            return WEIGHTS["implied"]
        if constant.size == 2 and constant is term.parts[1]:
            squares = operation == "^" and (role.squared or other.operation == "/")
            if squares or (operation == "/" and role.letters):
                return WEIGHTS["half or square"]
        return WEIGHTS["small constant"]

    def _implies_one(self, role: Role) -> bool:
        if role.name == "exponent" and self.calculus:
            return True
        if role.letters and role.name not in self._unwritten:
            self._unwritten[role.name] = has_unwritten_one(self.source, role.name)
        return bool(role.letters) and self._unwritten[role.name]

    def misfit(self, operation: str, first: Term, second: Term, meeting: Node) -> float:
        a, b = self.roles[first.members[0]], self.roles[second.members[0]]
        place = family(meeting)
        across = place in (Kind.ADD, Kind.RELATION)
        if operation in ("^", "root"):
            own = place is (Kind.POWER if operation == "^" else Kind.ROOT) and b.name != "value"
            own = own and self.source.contains(meeting.children[1], second.place or meeting)
            return 0 if own or (a.name, b.name) == ("bound", "exponent") else 1 + (b.name != "exponent")
        if operation in ("+", "-"):
            if a.name == b.name == "exponent":
                return 0 if a.term is b.term or (a.letters == b.letters and (not across or not a.letters)) else 1
            alike = a.name == b.name and a.below == b.below and a.letters == b.letters
            return (0 if alike else 0.6) if across else 1
        if operation == "*":
            if place is Kind.MULTIPLY or (place is Kind.POWER and (a.name == b.name or self.calculus)):
                return 0
            for scaled, ratio in ((a, second), (b, first)):
                # A numerator is scaled as its own denominator is.
                if ratio.operation == "/" and self.roles[ratio.members[-1]].term is scaled.term and not scaled.below:
                    return 0
            crosswise = (a.below or b.below) and a.term is not b.term
            return 0.4 if crosswise or "bound" in (a.name, b.name) else 1
        if operation == "/":
            if place in (Kind.DIVIDE, Kind.RELATION) or (
                place is Kind.MULTIPLY and (a.below != b.below or self.calculus)
            ):
                return 0
            return 0 if across and a.below and b.below else 0.5 if across or place is Kind.ROOT else 1
        if operation == "lcm":
            return 0 if a.below and b.below and across else 1
        if a.name != "value" or b.name != "value":
            return 2
        return 0 if place is Kind.DIVIDE or (a.below != b.below and not across) else 0.3 if across else 1
