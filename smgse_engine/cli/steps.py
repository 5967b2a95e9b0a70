"""`smgse read`, `explain` and `check`."""

import itertools
from fractions import Fraction
from functools import partial

import click

from smgse_engine.checking import check
from smgse_engine.cli.options import MATHS, TAKES_MATHS, batch_option, jobs_option, json_option, settings_options
from smgse_engine.cli.output import Answer, say
from smgse_engine.cli.requests import Request, field, respond
from smgse_engine.composition import complete_procedures
from smgse_engine.errors import SmgseError
from smgse_engine.expression import Kind, NoValue, ReadError, TooLarge, Undefined, evaluate, read, to_latex, to_text
from smgse_engine.expression.arithmetic import number_text
from smgse_engine.procedure import with_values
from smgse_engine.search import NumberExplanation, Settings, StepExplanation, explain
from smgse_engine.wording import counted


def _letter(name: str, given: object) -> tuple[str, Fraction | float]:
    try:
        letter, value = read(name).root, evaluate(read(str(given)).root)
    except (ReadError, NoValue):
        raise SmgseError(f"{name} = {given} must give a letter a number.") from None
    return letter.label if letter.kind is Kind.SYMBOL else name, value


def _read(request: Request) -> Answer:
    tree = read(field(request, "text", str))
    at = dict(_letter(name, given) for name, given in field(request, "at", dict, {}).items())
    warnings, value = [warning.message for warning in tree.warnings], None
    try:
        value = number_text(evaluate(tree.root, at))
    except (Undefined, TooLarge) as error:
        warnings.append(str(error))
    except NoValue:
        pass
    return {
        "text": to_text(tree),
        "latex": to_latex(tree),
        "numerals": [node.label for node in tree.numerals],
        "value": value,
        "warnings": warnings,
    }


def _show_read(answer: Answer) -> None:
    say(f"Text      {answer['text']}\nLaTeX     {answer['latex']}")
    say(f"Numerals  {'  '.join(f'#{k} = {label}' for k, label in enumerate(answer['numerals'], 1)) or 'none'}")
    if answer["value"] is not None:
        say(f"Value     {answer['value']}")
    for warning in answer["warnings"]:
        say(f"Warning   {warning}")


@click.command("read", context_settings=TAKES_MATHS)
@click.argument("text", type=MATHS, required=False)
@click.option("--at", multiple=True, metavar="LETTER=VALUE", help="Give a letter a value.")
@json_option
@batch_option
@jobs_option
def read_command(text: str | None, at: tuple[str, ...], as_json: bool, batch: str | None, jobs: int | None) -> None:
    """Show how TEXT is read."""
    respond(
        _read, {"text": text, "at": dict(pair.partition("=")[::2] for pair in at)}, batch, jobs, as_json, _show_read
    )


def _number(step: StepExplanation, number: NumberExplanation, top: int, stages: bool) -> Answer:
    values = step.source.values
    answer: Answer = {
        "value": number.node.label,
        "status": number.status,
        "anchor": number.anchor.text,
        "anchor_kind": number.anchor.kind,
        "explanations": [
            {
                "procedure": str(e.procedure),
                "shown": with_values(e.procedure, values),
                "stage": e.stage,
                "tested": e.tested,
            }
            | ({"holds": e.holds, "costs": {cue: round(cost, 3) for cue, cost in e.costs.items()}} if e.costs else {})
            for e in number.explanations[: top or None]
        ],
    }
    if stages:
        answer["stages"] = [
            {
                "stage": stage.name,
                "entered": stage.entered,
                "distance": stage.distance,
                "trials": [
                    {
                        "procedure": str(t.procedure),
                        "shown": with_values(t.procedure, values),
                        "result": t.result if t.result is None else str(t.result),
                        "hit": t.hit,
                    }
                    for t in stage.trials
                ],
            }
            for stage in number.stages()
        ]
    return answer


def _explain(settings: Settings, top: int, stages: bool, rules: int, request: Request) -> Answer:
    step = explain(field(request, "source", str), field(request, "target", str), settings)
    answer: Answer = {
        "numbers": [_number(step, number, top, stages) for number in step.numbers],
        "warnings": [warning.message for tree in (step.source, step.target) for warning in tree.warnings],
    }
    if rules:
        answer["rules"] = [procedure.rule for procedure in itertools.islice(complete_procedures(step), rules)]
    return answer


def _show_explained(answer: Answer) -> None:
    for warning in answer["warnings"]:
        say(f"Warning: {warning}")
    if not answer["numbers"]:
        say("The target has no numerals to explain.")
    for number in answer["numbers"]:
        value, found = number["value"], number["explanations"]
        if number["status"] == "copied":
            say(f"{value} is copied from {found[0]['procedure']}")
            continue
        verdict = {
            "explained": "comes from {}",
            "doubtful": "is doubtful; at best {}",
            "unexplained": "is unexplained",
        }[number["status"]]
        say(f"{value} {verdict.format(found and found[0]['shown'])}   (anchor: {number['anchor']})")
        widths = [
            max((len(explanation[key]) for explanation in found), default=0) for key in ("shown", "procedure", "stage")
        ]
        for rank, e in enumerate(found, 1):
            columns = "   ".join(
                e[key].ljust(width) for key, width in zip(("shown", "procedure", "stage"), widths, strict=True)
            )
            say(
                f"  {rank:>2}  {columns}   {e['tested']:>4} tested{'   holds for other numbers' * bool(e.get('holds'))}"
            )
        for place, stage in enumerate(number.get("stages", ()), 1):
            distance = "" if stage["distance"] is None else f", at distance {stage['distance']}"
            say(
                f"      stage {place}, {stage['stage']}: {stage['entered']}{distance}; "
                f"{counted(len(stage['trials']), 'calculation')}"
            )
            for trial in stage["trials"]:
                say(
                    f"        {'✓' if trial['hit'] else '✗'} {trial['shown']}"
                    + (f" = {trial['result']}" if trial["result"] else " has no exact value")
                )
    for rank, rule in enumerate(answer.get("rules", ()), 1):
        say(f"Rule {rank}: {rule}")


@click.command("explain", context_settings=TAKES_MATHS)
@click.argument("source", type=MATHS, required=False)
@click.argument("target", type=MATHS, required=False)
@settings_options()
@click.option(
    "--top", type=click.IntRange(0), default=5, show_default=True, help="Explanations for each number; 0 is all."
)
@click.option("--stages", is_flag=True, help="Show the search: what entered, and every calculation tested.")
@click.option("--rules", type=click.IntRange(0), default=0, metavar="N", help="Show the N best whole procedures.")
@json_option
@batch_option
@jobs_option
def explain_command(
    source: str | None,
    target: str | None,
    settings: Settings,
    top: int,
    stages: bool,
    rules: int,
    as_json: bool,
    batch: str | None,
    jobs: int | None,
) -> None:
    """Rank explanations for each number of TARGET."""
    respond(
        partial(_explain, settings, top, stages, rules),
        {"source": source, "target": target},
        batch,
        jobs,
        as_json,
        _show_explained,
    )


def _check(request: Request) -> Answer:
    found = check(field(request, "source", str), field(request, "target", str))
    return {"verdict": found.verdict, "reason": found.reason, "suggestion": found.suggestion}


def _show_check(answer: Answer) -> None:
    say(f"{answer['verdict']}: {answer['reason']}" + (f"\nTry: {answer['suggestion']}" if answer["suggestion"] else ""))


@click.command("check", context_settings=TAKES_MATHS)
@click.argument("source", type=MATHS, required=False)
@click.argument("target", type=MATHS, required=False)
@json_option
@batch_option
@jobs_option
def check_command(source: str | None, target: str | None, as_json: bool, batch: str | None, jobs: int | None) -> None:
    """Say whether TARGET follows from SOURCE."""
    respond(
        _check,
        {"source": source, "target": target},
        batch,
        jobs,
        as_json,
        _show_check,
        lambda answer: answer["verdict"] == "invalid",
    )
