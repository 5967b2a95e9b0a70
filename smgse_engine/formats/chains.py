"""Turns a column of a display's rows into sequences of steps."""

import math
from fractions import Fraction
from typing import NamedTuple

from smgse_engine.corpus import Step
from smgse_engine.expression import Expression, Kind, Node, NoValue, evaluate, to_latex
from smgse_engine.expression.statements import sides

_EQUALITIES = {"=", "≈"}


class Entry(NamedTuple):
    """One row of one column. `sign` is the relation with which it continues the row before, if it does."""

    typed: str
    tree: Node | None  # None where it is unreadable
    sign: str = ""
    note: str = ""


def sequences(entries: list[Entry]) -> list[list[Step]]:
    """Rows of equations give a step each. A chain `a = b = c`, however it is broken over rows, gives a, b and c."""
    statements: list[list[Entry]] = []
    for entry in entries:
        if entry.sign and statements:
            statements[-1].append(entry)
        else:
            statements.append([entry])
    found: list[list[Step]] = [[]]
    for statement in statements:
        steps, is_chain = _steps(statement, alone=len(statements) == 1, solving=bool(found[-1]))
        found += [steps, []] if is_chain else []
        found[-1] += [] if is_chain else steps
    return [steps for steps in found if steps]


def _steps(statement: list[Entry], alone: bool, solving: bool) -> tuple[list[Step], bool]:
    """The steps, and whether they are a chain of expressions, which is an example by itself."""
    links: list[Entry] = []
    for entry in statement:
        parts, signs = sides(entry.tree) if entry.tree else ([], [])
        if not signs or not set(signs) <= _EQUALITIES:
            links.append(entry)
            continue
        links += [Entry("", part, sign) for part, sign in zip(parts, [entry.sign, *signs], strict=True)]
        links[-1] = links[-1]._replace(note=entry.note)
    head, *rest = links
    if not rest or head.tree is None or head.tree.kind in (Kind.RELATION, Kind.LIST):
        return [_step(link) for link in links], False
    equal = all(link.sign in _EQUALITIES for link in rest)
    named = _is_name(head.tree, rest[0].tree)
    if equal and not named and (not solving if rest[1:] else alone and _is_identity(head.tree, rest[0].tree)):
        return [_step(link) for link in links], True
    if head.note:
        rest[0] = rest[0]._replace(note=f"{head.note} {rest[0].note}".strip())
    # x = 2 + 3 = 5 is about x throughout: x = 2 + 3, then x = 5.
    return [_step(link, head.tree) for link in rest], False


def _step(link: Entry, left: Node | None = None) -> Step:
    if link.tree is None:
        return Step(text=link.typed, note=link.note)
    if left is not None and link.tree.kind is not Kind.LIST:
        text = to_latex(Node(Kind.RELATION, (left, link.tree), link.sign))
    else:
        text = to_latex(Expression("", link.tree, lead=link.sign if link.sign != "=" else ""))
    return Step(text=text, note=link.note)


def _letters(node: Node | None) -> set[str]:
    found = {part.label for part in node.walk() if part.kind is Kind.SYMBOL} if node else set()
    return found - {"π", "e", "i"}


def _is_name(left: Node, right: Node | None) -> bool:
    """Whether the left side names a quantity, as x, f(2) and c² do, and is no expression being worked on."""
    if any(
        part.kind in (Kind.INTEGRAL, Kind.LIMIT, Kind.BOUNDS) or (part.kind is Kind.DERIVATIVE and not part.style)
        for part in left.walk()
    ):
        return False
    named = any(part.kind in (Kind.APPLY, Kind.PRIME, Kind.DERIVATIVE) for part in left.walk())
    return named or (bool(_letters(left) - _letters(right)) and not _is_identity(left, right))


def _is_identity(left: Node, right: Node | None) -> bool:
    """Whether both sides have the same value for arbitrary letters. Sides without letters are taken to."""
    letters = _letters(left) | _letters(right)
    if (
        right is None
        or not letters
        or any(part.kind in (Kind.INTEGRAL, Kind.LIMIT, Kind.DERIVATIVE) for part in left.walk())
    ):
        return True
    point = {name: Fraction(211 + 37 * place, 97) for place, name in enumerate(sorted(letters))}
    try:
        return math.isclose(evaluate(left, point), evaluate(right, point))
    except (NoValue, OverflowError):
        return False
