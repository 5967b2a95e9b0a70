"""Runs a procedure learned from examples on a new source (paper, section 4.4)."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from smgse_engine.checking import VERDICTS, check
from smgse_engine.composition.complete import CompleteProcedure, choices, combinations
from smgse_engine.errors import SmgseError
from smgse_engine.expression import Expression, Kind, Node, NoValue, ReadError, read
from smgse_engine.expression.arithmetic import decimal_text
from smgse_engine.expression.rewriting import number, substituted, tidied, with_values, written_like
from smgse_engine.expression.statements import without_context
from smgse_engine.families.matching import Binding, Matcher, Site
from smgse_engine.procedure import Procedure
from smgse_engine.search import Settings, StepExplanation, explain
from smgse_engine.search.textbook.soundness import soundness_test

_MOST_PROCEDURES = 2_000  # tried against the further examples
_MOST_SITES = 12
_MOST_FALLBACKS, _MOST_CHECKS = 150, 8  # later candidates run on the new source, and results of theirs checked
_MIRRORED = {"=": "=", "≠": "≠", "<": ">", ">": "<", "≤": "≥", "≥": "≤"}


@dataclass(frozen=True)
class Applied:
    """The new `target`, or None with the `reason`. `procedure` is the one used, and fits all of the examples."""

    target: str | None
    reason: str = ""
    procedure: CompleteProcedure | None = None


def apply(
    examples: Sequence[tuple[str, str]],
    source: str,
    settings: Settings | None = None,
    *,
    roles: Sequence[int] | None = None,
) -> Applied:
    """Learns from (source, target) examples, and does the same to `source`. Raises `ReadError`.

    The first example gives the candidates and the others narrow them. Roles are found by mapping, unless
    `roles` lists, for each numeral of the first example's source, the new numeral that plays its part.
    Where the earliest candidate would turn a sound demonstration into an unsound step, later ones are tried.
    """
    if not examples:
        raise SmgseError("At least one example is needed to learn from.")
    pairs = [(read(before), read(after)) for before, after in examples]
    new = read(source)
    procedure = learn(pairs, settings)
    if procedure is None:
        return Applied(None, "No single procedure turns every example's source into its target.")
    if roles is not None:
        return _with_roles(procedure, new, roles)
    # A sound demonstration must not teach an unsound step, as it would on unlike powers.
    worst = max(VERDICTS.index(check(*pair, suggest=False).verdict) for pair in pairs)
    sound = VERDICTS[worst] in ("valid", "conditional")
    matcher, reasons = Matcher(), []
    for result in itertools.islice(_results(procedure, new, matcher), _MOST_SITES):
        if isinstance(result, str):
            reasons.append(result)
            continue
        text = written_like(new, result)
        if not sound or (verdict := check(new, text, suggest=False)).verdict != "invalid":
            return Applied(text, "", procedure)
        reasons.append(f"it would give {text}, which is wrong. {verdict.reason.rstrip('.')}")
    if sound and reasons and (later := _fallback(pairs, new, settings, worst)):
        return later
    return Applied(None, f"The procedure does not fit: {reasons[0] if reasons else matcher.reason}.", procedure)


def _fallback(
    pairs: list[tuple[Expression, Expression]], new: Expression, settings: Settings | None, worst: int
) -> Applied | None:
    """The first later candidate whose result checks as well as the examples do. Not being refuted is too little."""
    seen: set[str] = set()
    checks = 0
    for procedure in itertools.islice(_candidates(explain(*pairs[0], settings), pairs[1:], True), _MOST_FALLBACKS):
        for result in itertools.islice(_results(procedure, new, Matcher()), _MOST_SITES):
            if isinstance(result, str) or (text := written_like(new, result)) in seen:
                continue
            seen.add(text)
            try:
                target = read(text)
            except ReadError:
                continue
            # Checking is slow, so after the first few a result must pass sampling to earn one.
            if len(seen) > _MOST_CHECKS // 2 and not soundness_test(new, target):
                continue
            if VERDICTS.index(check(new, target, suggest=False).verdict) <= worst:
                return Applied(text, "", procedure)
            if (checks := checks + 1) == _MOST_CHECKS:
                return None
    return None


def learn(pairs: list[tuple[Expression, Expression]], settings: Settings | None = None) -> CompleteProcedure | None:
    """The earliest complete procedure of the first example that fits all of the others."""
    # Another example may show that what looked like a copy was none.
    return next(_candidates(explain(*pairs[0], settings), pairs[1:], bool(pairs[1:])), None)


def _candidates(
    step: StepExplanation, others: list[tuple[Expression, Expression]], doubt_copies: bool
) -> Iterator[CompleteProcedure]:
    lists = [choices(number) for number in step.numbers]
    if doubt_copies:
        lists = [
            found + [e.procedure for e in n.explanations if e.procedure not in found]
            for found, n in zip(lists, step.numbers, strict=True)
        ]
    for before, after in others:
        sites = list(itertools.islice(_sites(step.source, step.target, before, Matcher()), _MOST_SITES))
        # Whatever a procedure gives must show in the target, unless it is one that goes unwritten.
        sizes = {
            Fraction(part) for value in after.values for part in (abs(value), abs(value.numerator), value.denominator)
        } | {Fraction(0), Fraction(1)}
        bound = [_values(step.source, site.binding) for _, site in sites]
        lists = [[p for p in found if any(_shows(p, values, sizes) for values in bound)] for found in lists]
    candidates = itertools.islice(combinations(step, lists), _MOST_PROCEDURES)
    return (found for found in candidates if all(_fits(found, *pair) for pair in others))


def _shows(procedure: Procedure, values: list[Fraction], sizes: set[Fraction]) -> bool:
    try:
        result = procedure.run(values)
    except NoValue:
        return False
    return abs(result) in sizes or (abs(result.numerator) in sizes and result.denominator in sizes)


def _fits(procedure: CompleteProcedure, source: Expression, target: Expression) -> bool:
    wanted = _normal(target.root)
    results = itertools.islice(_results(procedure, source, Matcher()), _MOST_SITES)
    return any(isinstance(result, Node) and _normal(result) == wanted for result in results)


def _normal(node: Node) -> object:
    return tidied(node, set(node.walk())).shape()


def _cores(source: Node, target: Node) -> Iterator[tuple[Node, Node]]:
    """The whole step, and then the ever smaller part of it outside which nothing changes."""
    yield source, target
    if source.kind is Kind.CONTEXT and target.kind is not Kind.CONTEXT:
        yield from _cores(without_context(source), target)
    elif (source.kind, source.label, len(source.children)) == (target.kind, target.label, len(target.children)):
        changed = [(a, b) for a, b in zip(source.children, target.children, strict=True) if a.shape() != b.shape()]
        if len(changed) == 1 and changed[0][0].children:
            yield from _cores(*changed[0])


def _restated(pattern: Node, template: Node, new: Expression) -> Iterator[tuple[Node, Node]]:
    """A step between relations with each of the new source's signs, and with its sides changed over."""
    if not all(node.kind is Kind.RELATION and node.label in _MIRRORED for node in (pattern, template)):
        return
    if template.label not in (pattern.label, _MIRRORED[pattern.label]):
        return
    signs = dict.fromkeys(node.label for node in new.nodes if node.kind is Kind.RELATION and node.label in _MIRRORED)
    for order, sign in itertools.product((1, -1), signs):
        if (order, sign) != (1, pattern.label):
            after = sign if template.label == pattern.label else _MIRRORED[sign]
            yield (
                replace(pattern, label=sign, children=pattern.children[::order]),
                replace(template, label=after, children=template.children[::order]),
            )


def _sites(source: Expression, target: Expression, new: Expression, matcher: Matcher) -> Iterator[tuple[Node, Site]]:
    cores = list(_cores(source.root, target.root))
    for pattern, template in (*cores, *(other for core in cores for other in _restated(*core, new))):
        yield from ((template, site) for site in matcher.sites(pattern, new.root))


def _values(source: Expression, binding: Binding) -> list[Fraction]:
    return [binding.numerals.get(node, node.value) for node in source.numerals]


def _results(procedure: CompleteProcedure, new: Expression, matcher: Matcher) -> Iterator[Node | str]:
    """For each place where the procedure fits, the new tree, or else why its arithmetic fails there."""
    source, target = procedure.source, procedure.target
    decimals = next((node for node in new.numerals if "." in node.label), None)
    for template, site in _sites(source, target, new, matcher):
        inside = set(template.walk())
        holes = {hole: rule for hole, rule in zip(target.numerals, procedure.procedures, strict=True) if hole in inside}
        if any(source.numerals[k - 1] not in site.binding.numerals for rule in holes.values() for k in rule.numerals):
            continue
        try:
            results = {hole: rule.run(_values(source, site.binding)) for hole, rule in holes.items()}
        except NoValue as error:
            yield str(error).rstrip(".").lower()
            continue
        filled = {hole: _written(value, hole, decimals, target.parent.get(hole)) for hole, value in results.items()}
        # A 1 or a 0 that the demonstration itself wrote out stays written.
        new_nodes = {
            part
            for hole, node in filled.items()
            if results[hole] != hole.value or hole.value < 0
            for part in node.walk()
        }
        letters = {
            node: replace(site.binding.letters[node.label], brackets=node.brackets)
            for node in inside
            if node.kind is Kind.SYMBOL and node.label in site.binding.letters
        }
        yield tidied(site.filled(new.root, substituted(template, filled | letters)), new_nodes)


def _written(value: Fraction, hole: Node, decimals: Node | None, parent: Node | None) -> Node:
    """Decimals where the new source has them, and brackets only where they still have a use."""
    like = replace(hole, label="0.1" if decimals and decimal_text(value) else "1")
    beside = parent is not None and parent.kind is Kind.MULTIPLY and not parent.style
    return number(value, like if value < 0 or beside or hole.value >= 0 else replace(like, brackets=""))


def _with_roles(procedure: CompleteProcedure, new: Expression, roles: Sequence[int]) -> Applied:
    wanted, available = len(procedure.source.numerals), len(new.numerals)
    if len(roles) != wanted or not all(1 <= role <= available for role in roles):
        raise SmgseError(f"The roles must be {wanted} numerals of the new source, each from 1 to {available}.")
    try:
        values = procedure.run([new.values[role - 1] for role in roles])
    except NoValue as error:
        return Applied(None, f"The procedure does not fit. {error}", procedure)
    return Applied(
        with_values(procedure.target, dict(zip(procedure.target.numerals, values, strict=True)), tidy=True),
        "",
        procedure,
    )
