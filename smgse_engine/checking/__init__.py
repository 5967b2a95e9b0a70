"""Is this step mathematically sound?"""

from smgse_engine.checking.verdict import VERDICTS, Check, Verdict
from smgse_engine.expression import Expression, read

__all__ = ["VERDICTS", "Check", "Verdict", "check"]


def check(source: str | Expression, target: str | Expression, *, suggest: bool = True) -> Check:
    """Whether `target` follows from `source`. It answers `unknown` rather than run for long.

    `suggest=False` saves the search for a correction to an invalid step. Raises `ReadError`.
    """
    before = read(source) if isinstance(source, str) else source
    after = read(target) if isinstance(target, str) else target
    from smgse_engine.checking.judging import judged  # SymPy takes long to import

    return judged(before, after, suggest)
