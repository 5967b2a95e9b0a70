"""When two procedures are the same one (paper, section 4.2)."""

from collections.abc import Hashable

from smgse_engine.procedure.model import COMMUTATIVE, CONSTANT, NEGATE, NUMERAL, Procedure

_Signed = tuple[int, str]  # a sign, and a normal form without it


def identity(procedure: Procedure, model: str = "textbook") -> Hashable:
    """Equal for two procedures exactly when the model counts them as one.

    Under both models the order of a commutative operation's operands is free. The textbook model also
    reads sums and products as flat lists with signs, so that `a - b` and `a + (-b)` are one.
    """
    return _as_written(procedure) if model == "paper" else _flat(procedure)


def _as_written(procedure: Procedure) -> str:
    parts = [_as_written(operand) for operand in procedure.operands]
    if procedure.operation in COMMUTATIVE:
        parts.sort()
    return f"{procedure.operation}({','.join(parts) or procedure.number})"


def _flat(procedure: Procedure) -> _Signed:
    operation = procedure.operation
    if operation in (NUMERAL, CONSTANT):
        return -1 if procedure.number < 0 else 1, f"{operation}{abs(procedure.number)}"
    if operation == NEGATE:
        sign, form = _flat(procedure.operands[0])
        return -sign, form
    if operation in ("+", "-"):
        terms = sorted(
            (form, sign * inner) for sign, part in _members(procedure, "+", "-") for inner, form in [_flat(part)]
        )
        lead = terms[0][1]
        return lead, f"sum{sorted((form, sign * lead) for form, sign in terms)}"
    if operation in ("*", "/"):
        factors = [(power, _flat(part)) for power, part in _members(procedure, "*", "/")]
        negatives = sum(sign < 0 for _, (sign, _) in factors) + _minus_signs(procedure)
        return (-1) ** negatives, f"product{sorted((form, power) for power, (_, form) in factors)}"
    if operation in ("gcd", "lcm"):
        return 1, f"{operation}{sorted(_flat(part)[1] for _, part in _members(procedure, operation, ''))}"
    return 1, f"{operation}{[_flat(part) for part in procedure.operands]}"


def _members(procedure: Procedure, joining: str, inverse: str, sign: int = 1) -> list[tuple[int, Procedure]]:
    """The terms or factors, each with −1 where it is subtracted or divided by."""
    if procedure.operation == NEGATE:
        return _members(procedure.operands[0], joining, inverse, -sign if joining == "+" else sign)
    if procedure.operation not in (joining, inverse):
        return [(sign, procedure)]
    later = -sign if procedure.operation == inverse else sign
    return [
        m for n, part in enumerate(procedure.operands) for m in _members(part, joining, inverse, later if n else sign)
    ]


def _minus_signs(procedure: Procedure) -> int:
    """The minus signs that `_members` passes over in a product."""
    if procedure.operation not in ("*", "/", NEGATE):
        return 0
    return (procedure.operation == NEGATE) + sum(map(_minus_signs, procedure.operands))
