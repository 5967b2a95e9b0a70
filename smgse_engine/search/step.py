"""Explains one step: text, then trees, then their mapping, then each number's search."""

from collections.abc import Mapping

from smgse_engine.errors import SmgseError
from smgse_engine.expression import Expression, Node, read
from smgse_engine.mapping import map_trees
from smgse_engine.search.paper import model as paper
from smgse_engine.search.results import StepExplanation
from smgse_engine.search.settings import Settings
from smgse_engine.search.textbook import model as textbook


def explain(
    source: str | Expression,
    target: str | Expression,
    settings: Settings | None = None,
    *,
    anchors: Mapping[int, Node] | None = None,
) -> StepExplanation:
    """Ranked explanations for each numeral of `target`. Raises `ReadError` for unreadable text.

    `anchors` is a what-if: for a target numeral, counted from 1, a node of `source` to start from.
    """
    settings = settings or Settings()
    before = read(source) if isinstance(source, str) else source
    after = read(target) if isinstance(target, str) else target
    mapping = map_trees(before, after, flat=settings.model == "textbook")
    chosen = {}
    for place, node in (anchors or {}).items():
        if node not in before.depth:
            raise SmgseError("An anchor must be a node of the source.")
        chosen[place] = next(n for n in (node, *before.ancestors(node)) if n in mapping.source.depth)
    model = textbook if settings.model == "textbook" else paper
    return StepExplanation(before, after, settings, mapping, tuple(model.explain_numbers(mapping, chosen, settings)))
