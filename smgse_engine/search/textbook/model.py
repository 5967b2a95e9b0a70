"""The textbook model: widen each number's search until the step is accounted for, then rank by cost."""

import contextlib
from collections.abc import Hashable, Iterator
from functools import partial

from smgse_engine.expression import Kind, Node
from smgse_engine.mapping import Mapping
from smgse_engine.procedure import Procedure, identity
from smgse_engine.search.results import Anchor, AnchorKind, Explanation, NumberExplanation, Stage, Status, Trial
from smgse_engine.search.settings import Settings
from smgse_engine.search.textbook import reach
from smgse_engine.search.textbook.cues import Cues, Scene
from smgse_engine.search.textbook.joint import Choice, Option
from smgse_engine.search.textbook.ledger import Ledger
from smgse_engine.search.textbook.reach import Evidence, Hit, Reach
from smgse_engine.search.textbook.soundness import response
from smgse_engine.search.textbook.terms import Term, slopes
from smgse_engine.search.textbook.weights import WEIGHTS

_KEPT, _KEPT_DEEP = 16, 8  # of a stage's hits, the cheapest
_HOPELESS = 7.5  # a longer calculation that costs more is not kept
_PLAIN_COPY = 0.6  # a copy that costs less is not searched past, unless the step fails to hold
_CONVINCING = 1.6


def explain_numbers(mapping: Mapping, anchors: dict[int, Node], settings: Settings) -> list[NumberExplanation]:
    """Every number is first tried as a copy. Those that stay unsettled go on to wider stages."""
    source, target = mapping.source.expression, mapping.target.expression
    sound = response(source, target)
    scene = Scene(mapping, differentiates=bool(sound and sound.differentiates))
    evidence = Evidence(scene.fit, settings)
    sizes = [abs(reach.approximate(node.value)) for node in target.numerals]
    ledger = Ledger(sound, evidence.values, sizes) if sound and "holds" not in settings.cues_off else None
    approximate = target.lead == "≈" or any(node.label == "≈" for node in target.nodes)
    searches = []
    for place, node in enumerate(target.numerals):
        cues = Cues(scene, place, anchors.get(place + 1) or mapping.anchor(node))
        places = node.places if approximate or (node.places and not sound) else None
        searches.append(_Search(place, cues, Reach(evidence, sizes[place], places, cues.remoteness), ledger, settings))
    # In calculus an exponent and the divisor that goes with it are one number, so the term counts and not the role.
    kinds = [
        (size, scene.term.get(node) if scene.calculus else (role.name, role.below))
        for size, node, role in zip(sizes, target.numerals, scene.target_roles, strict=True)
    ]
    twins = [
        [at for at, other in enumerate(kinds) if other == kind and at != place] for place, kind in enumerate(kinds)
    ]
    choice = Choice([search.options for search in searches], None if "siblings" in settings.cues_off else twins, ledger)
    unsettled = searches
    for last in (reach.COPY, reach.FALLBACK, reach.TWO, reach.THREE):
        for search in unsettled:
            search.widen_through(last)
        choice.improve([search.place for search in unsettled], together=False)
        failing = choice.failing()
        unsettled = [search for search in searches if search.is_unsettled(choice.chosen[search.place], failing)]
        if not unsettled:
            break
    choice.improve([], together=True)
    return [search.result(choice) for search in searches]


def _pattern(procedure: Procedure) -> Hashable:
    if procedure.operation == "negate":
        return _pattern(procedure.operands[0])
    operation = "+" if procedure.operation == "-" else procedure.operation
    return (operation, procedure.number**2 if operation == "constant" else 0, *map(_pattern, procedure.operands))


class _Search:
    """One target number's options so far, cheapest first."""

    def __init__(self, place: int, cues: Cues, reach: Reach, ledger: Ledger | None, settings: Settings) -> None:
        self.place, self.cues, self.reach, self.ledger, self.settings = place, cues, reach, ledger, settings
        self.node = cues.node
        self.source = cues.scene.source.expression
        self.values = self.source.values
        self.options = [Option({"outside": WEIGHTS["outside"]})]
        self.seen: set[Hashable] = set()

    def is_unsettled(self, option: Option, failing: set[int]) -> bool:
        if option.procedure is None:
            return True
        fails, stages = not failing.isdisjoint(option.moves), len(self.reach.counts)
        if stages == 1:
            return option.cost > _PLAIN_COPY or fails
        if option.procedure.is_copy:
            return fails and option.cost > _PLAIN_COPY and stages <= reach.TWO and self.cues.role.name == "value"
        return option.cost > _CONVINCING or (fails and option.hit is not None and option.hit.stage != reach.DISPLAYED)

    def widen_through(self, last: int) -> None:
        while len(self.reach.counts) <= last:
            off = self.settings.cues_off
            costed = [
                ({c: v for c, v in self.cues.costs(hit.term).items() if c not in off}, hit)
                for hit in self.reach.widen()
            ]
            costed.sort(key=lambda pair: sum(pair[0].values()))
            deep = len(self.reach.counts) > reach.TWO
            room = len(self.options) + (_KEPT_DEEP if deep else _KEPT)
            for costs, hit in costed:
                if len(self.options) >= room or (deep and sum(costs.values()) > _HOPELESS):
                    break
                self._admit(costs, hit)
        self.options.sort(key=lambda option: option.cost)

    def _admit(self, costs: dict[str, float], hit: Hit) -> None:
        procedure = hit.term.procedure(self.node.value < 0)
        known = identity(procedure)
        if known in self.seen or not procedure.gives(self.values, self.node.value):
            return
        self.seen.add(known)
        moves = {}
        if self.ledger:
            with contextlib.suppress(ArithmeticError, ValueError):
                moves = self.ledger.moves(self.place, slopes(procedure, self.reach.evidence.values)[1])
        self.options.append(
            Option(costs, procedure, hit, moves, known, None if procedure.is_copy else _pattern(procedure))
        )

    def result(self, choice: Choice) -> NumberExplanation:
        place = self.place
        weighed = choice.weigh(place)
        least = min(change for change, _ in weighed)
        current, ranked = choice.chosen[place], []
        for option, (change, unlike) in zip(self.options, weighed, strict=True):
            if option.procedure is None or option.hit is None:
                continue
            costs = {**option.costs, "siblings": unlike, "holds": WEIGHTS["holds"] * change}
            holds = None
            if self.ledger:
                holds = False if change > least + 0.01 else True if change < 0 else None
            stage = option.hit.stage
            tested = sum(self.reach.counts[:stage]) + option.hit.tested
            explanation = Explanation(option.procedure, reach.STAGES[stage][0], stage + 1, tested, costs, holds)
            ranked.append((round(sum(costs.values()), 9), option is not current, tested, explanation))
        ranked.sort(key=lambda entry: entry[:3])
        status: Status = "unexplained"
        if ranked:
            copied = ranked[0][3].procedure.is_copy
            # A costly calculation is believed only where it leaves nothing in the source unaccounted for.
            loose = any(self.cues.scene.source_roles[k].name == "value" for k in choice.failing())
            far_fetched = ranked[0][0] > WEIGHTS["outside"] or (loose and current.cost > WEIGHTS["outside"] + 0.5)
            status = "doubtful" if far_fetched else "copied" if copied else "explained"
        explanations = tuple(entry[3] for entry in ranked)
        return NumberExplanation(
            place + 1, self.node, status, self._anchor(), explanations, partial(self._stages, explanations), "textbook"
        )

    def _anchor(self) -> Anchor:
        node = self.cues.anchor
        numeric = node in self.cues.scene.source.numeric
        kind: AnchorKind = "numeric" if node.kind is Kind.NUMBER else "executable" if numeric else "non-executable"
        return Anchor(node, kind)

    def _stages(self, explanations: tuple[Explanation, ...]) -> Iterator[Stage]:
        values, target = self.values, self.node.value
        for stage, (name, entered) in enumerate(reach.STAGES[: len(self.reach.counts)]):
            hits = {e.tested - sum(self.reach.counts[:stage]): e.procedure for e in explanations if e.stage == name}
            if stage >= reach.TWO:
                found = sorted((e for e in explanations if e.stage == name), key=lambda e: e.tested)
                procedures = [e.procedure for e in found]
            else:
                terms = [item if isinstance(item, Term) else reach.built(item) for item in self.reach.forward(stage)]
                procedures = [hits.get(at) or term.procedure(target < 0) for at, term in enumerate(terms, 1)]
            trials = tuple(Trial.of(procedure, values, target) for procedure in procedures)
            used = sorted({k for procedure in procedures for k in procedure.numerals})
            yield Stage(name, entered, None, tuple(self.source.numerals[k - 1] for k in used), trials)
