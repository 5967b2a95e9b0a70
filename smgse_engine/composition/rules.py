"""Writes a complete procedure as a rule, with letters for the numbers that it works on."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

from smgse_engine.expression import Expression, Kind, Node, to_text
from smgse_engine.expression.reader import read_with_references
from smgse_engine.expression.rewriting import substituted
from smgse_engine.procedure import Procedure

_LETTERS = "abckmnpqrsuvw"


def rule_text(source: Expression, target: Expression, procedures: Sequence[Procedure]) -> str:
    """An exponent or an index that is only ever copied stays a number, as the 2 of c² does."""
    taken = {node.label for node in source.nodes + target.nodes}
    names = (letter + (f"_{round}" if round else "") for round in itertools.count() for letter in _LETTERS)
    free = (name for name in names if name not in taken)
    raised = {k for k, node in enumerate(source.numerals, 1) if _is_raised(source, node)}
    used = sorted({k for rule in procedures for k in rule.numerals if not (rule.is_copy and k in raised)})
    stand_ins = {k: Node(Kind.SYMBOL, label=next(free)) for k in used}

    def filled(procedure: Procedure, hole: Node) -> Node:
        if not set(procedure.numerals) & stand_ins.keys():
            return hole
        tree = read_with_references(str(procedure))
        references = {node: stand_ins[int(node.label)] for node in tree.nodes if node.kind is Kind.REFERENCE}
        # Brackets show what is worked out, where the operation would otherwise look like part of the template.
        grouped = len(tree.root.children) == 2 and tree.root.kind is not Kind.FUNCTION and not _is_raised(target, hole)
        return replace(substituted(tree.root, references), brackets="(" * grouped)

    before = substituted(source.root, {source.numerals[k - 1]: name for k, name in stand_ins.items()})
    holes = {hole: filled(procedure, hole) for hole, procedure in zip(target.numerals, procedures, strict=True)}
    marked = {*stand_ins.values(), *(node for hole, node in holes.items() if node is not hole)}
    sides = (to_text(Expression("", _dotted(root, marked))) for root in (before, substituted(target.root, holes)))
    return " → ".join(sides).replace("*", "·").replace(" + -", " - ").replace(" - -", " + ").replace("-", "−")


def _is_raised(tree: Expression, node: Node) -> bool:
    parent = tree.parent.get(node)
    return parent is not None and parent.kind in (Kind.POWER, Kind.ROOT) and parent.children[0] is not node


def _dotted(node: Node, marked: set[Node]) -> Node:
    """With a dot wherever a new letter would stand directly beside another factor."""
    if node in marked or not node.children:
        return node
    style = "·" if node.kind is Kind.MULTIPLY and not node.style and marked.intersection(node.children) else node.style
    return replace(node, children=tuple(_dotted(child, marked) for child in node.children), style=style)
