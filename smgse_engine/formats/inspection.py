"""One step's workings for other tools: the mapping as a graph, and a number's trace as CSV."""

import io
from typing import Any

from smgse_engine.expression import to_text
from smgse_engine.formats.delimited import csv_bytes
from smgse_engine.procedure import with_values
from smgse_engine.search import NumberExplanation, StepExplanation


def mapping_graph(step: StepExplanation) -> Any:
    """A networkx `DiGraph`. Edges have the `kind` "child", with a `role`, or "correspondence"."""
    import networkx

    graph = networkx.DiGraph()
    names = {}
    for side, tree in (("source", step.source), ("target", step.target)):
        names[side] = {node: f"{side}-{place}" for place, node in enumerate(tree.nodes)}
        for node, name in names[side].items():
            graph.add_node(
                name, side=side, kind=str(node.kind), text=to_text(node), start=node.span[0], end=node.span[1]
            )
        for node, name in names[side].items():
            graph.add_edges_from(
                (name, names[side][child], {"kind": "child", "role": role}) for role, child in enumerate(node.children)
            )
    for primary, pairs in ((False, step.mapping.correspondences), (True, step.mapping.primaries)):
        for pair in pairs.values():
            ends = names["source"][pair.source], names["target"][pair.target]
            graph.add_edge(*ends, kind="correspondence", score=pair.score, exact=pair.exact, primary=primary)
    return graph


def graphml_bytes(step: StepExplanation) -> bytes:
    import networkx

    out = io.BytesIO()
    networkx.write_graphml(mapping_graph(step), out)
    return out.getvalue()


def trace_bytes(step: StepExplanation, number: NumberExplanation) -> bytes:
    rows: list[list[object]] = [["stage", "name", "entered", "distance", "procedure", "calculation", "result", "hit"]]
    for place, stage in enumerate(number.stages(), 1):
        for trial in stage.trials:
            result = (
                ""
                if trial.result is None
                else trial.result.numerator
                if trial.result.denominator == 1
                else str(trial.result)
            )
            calculation = with_values(trial.procedure, step.source.values)
            rows.append(
                [
                    place,
                    stage.name,
                    stage.entered,
                    stage.distance,
                    str(trial.procedure),
                    calculation,
                    result,
                    int(trial.hit),
                ]
            )
    return csv_bytes(rows)
