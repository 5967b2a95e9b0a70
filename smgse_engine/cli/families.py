"""`smgse apply`, `vary` and `rivals`."""

import sys
from functools import partial
from typing import Any

import click

from smgse_engine.cli.options import MATHS, TAKES_MATHS, batch_option, jobs_option, json_option, settings_options
from smgse_engine.cli.output import Answer, print_json, say
from smgse_engine.cli.requests import Request, field, respond
from smgse_engine.corpus import Corpus, Example, Variation, load_corpus, save_corpus
from smgse_engine.errors import SmgseError
from smgse_engine.expression import read
from smgse_engine.families import apply, deciding_example, rivals, vary, with_variants, without_rivals
from smgse_engine.families.conditions import read_variation
from smgse_engine.search import Settings
from smgse_engine.wording import counted


def _listed(request: Request, name: str, kind: type, required: bool = False) -> list[Any]:
    values = field(request, name, list, None if required else [])
    if not all(type(value) is kind for value in values):
        raise SmgseError(f'"{name}" must be a list of {"texts" if kind is str else "whole numbers"}.')
    return values


def _apply(settings: Settings, request: Request) -> Answer:
    examples = [(field(pair, "source", str), field(pair, "target", str)) for pair in field(request, "examples", list)]
    found = apply(examples, field(request, "source", str), settings, roles=_listed(request, "roles", int) or None)
    return {
        "target": found.target,
        "reason": found.reason or None,
        "rule": found.procedure.rule if found.procedure else None,
    }


@click.command("apply", context_settings=TAKES_MATHS)
@click.argument("source", type=MATHS, required=False)
@click.option(
    "--example",
    "examples",
    nargs=2,
    multiple=True,
    metavar="SOURCE TARGET",
    help="A step to learn from. Repeat it for more.",
)
@click.option(
    "--role",
    "roles",
    type=int,
    multiple=True,
    metavar="K",
    help="For each numeral of the first example, the numeral of SOURCE in its role.",
)
@settings_options()
@json_option
@batch_option
@jobs_option
def apply_command(
    source: str | None,
    examples: tuple[tuple[str, str], ...],
    roles: tuple[int, ...],
    settings: Settings,
    as_json: bool,
    batch: str | None,
    jobs: int | None,
) -> None:
    """Do to SOURCE what the examples do."""
    request = {
        "source": source,
        "examples": [{"source": a, "target": b} for a, b in examples] or None,
        "roles": list(roles),
    }
    respond(
        partial(_apply, settings),
        request,
        batch,
        jobs,
        as_json,
        lambda a: say(a["target"] or a["reason"]),
        lambda a: a["target"] is None,
    )


def _variation(request: Request) -> Variation:
    return read_variation(
        _listed(request, "lock", int), _listed(request, "ranges", str), _listed(request, "conditions", str)
    )


def _vary(count: int, seed: int, request: Request) -> Answer:
    example = Example.of("example", _listed(request, "steps", str, required=True)).replace(
        variation=_variation(request)
    )
    wanted = field(request, "count", int, count)
    found = vary(example, wanted, field(request, "seed", int, seed))
    return {
        "variants": [{"steps": list(variant.texts)} for variant in found.variants],
        "wanted": wanted,
        "rejected": found.rejected,
    }


def _show_varied(answer: Answer) -> None:
    for variant in answer["variants"]:
        say("  →  ".join(variant["steps"]))
    if len(answer["variants"]) < answer["wanted"]:
        say(f"Only {len(answer['variants'])} of {answer['wanted']} were found. Rejected because:")
        for condition, count in answer["rejected"].items():
            say(f"  {count:>6}  {condition}")


@click.command("vary", context_settings=TAKES_MATHS)
@click.argument("steps", type=MATHS, nargs=-1)
@click.option("--count", type=click.IntRange(0), default=10, show_default=True)
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--lock", type=int, multiple=True, metavar="K", help="Keep numeral K, counted on through the steps.")
@click.option("--range", "ranges", multiple=True, metavar="K=LOW..HIGH", help="Keep numeral K in a range.")
@click.option("--where", "conditions", multiple=True, metavar="CONDITION", help='Such as "#1 < #2".')
@click.option("--corpus", metavar="FILE", help="Vary the example of this corpus whose id is the one STEP.")
@click.option("-o", "--output", metavar="FILE", help="Save the example and its variants as a corpus.")
@json_option
@batch_option
@jobs_option
def vary_command(
    steps: tuple[str, ...],
    count: int,
    seed: int,
    lock: tuple[int, ...],
    ranges: tuple[str, ...],
    conditions: tuple[str, ...],
    corpus: str | None,
    output: str | None,
    as_json: bool,
    batch: str | None,
    jobs: int | None,
) -> None:
    """Generate variants of a sequence of STEPS."""
    request: Request = {
        "steps": list(steps) or None,
        "lock": list(lock),
        "ranges": list(ranges),
        "conditions": list(conditions),
    }
    if corpus is None and output is None:
        respond(
            partial(_vary, count, seed),
            request,
            batch,
            jobs,
            as_json,
            _show_varied,
            lambda a: len(a["variants"]) < a["wanted"],
        )
        return
    if batch or not steps:
        raise click.UsageError("--corpus and --output need STEPS, and do not go with --batch.")
    whole = load_corpus(corpus) if corpus else Corpus(examples=(Example.of("example", steps),))
    place = next((at for at, example in enumerate(whole.examples) if not corpus or (example.id,) == steps), None)
    if place is None:
        raise SmgseError(f"{corpus} has no example with the id {' '.join(steps)}.")
    example = whole.examples[place]
    if lock or ranges or conditions:
        example = example.replace(variation=_variation(request))
    found = vary(example, count, seed)
    if output:
        save_corpus(with_variants(whole, place, example, found.variants), output)
    answer = {
        "variants": [{"steps": list(variant.texts)} for variant in found.variants],
        "wanted": count,
        "rejected": found.rejected,
    }
    print_json(answer) if as_json else _show_varied(answer)
    sys.exit(len(found.variants) < count)


@click.command("rivals", context_settings=TAKES_MATHS)
@click.argument("steps", type=MATHS, nargs=-1, required=True)
@click.option("--corpus", metavar="FILE", help="Look at the family or example of this corpus that the one STEP names.")
@json_option
def rivals_command(steps: tuple[str, ...], corpus: str | None, as_json: bool) -> None:
    """Find wrong procedures that a learner could draw from STEPS."""
    family = [Example.of("example", steps)]
    if corpus:
        examples = load_corpus(corpus).examples
        family = [e for e in examples if (e.family,) == steps] or [e for e in examples if (e.id,) == steps][:1]
        if not family:
            raise SmgseError(f"{corpus} has no family or example called {' '.join(steps)}.")
    else:
        for text in steps:  # unreadable steps have no rivals, which must not pass for good news
            read(text)
    found = rivals(*family)
    better = without_rivals(family[0]) if found else None
    deciding = deciding_example(family)
    if as_json:
        listed = [
            {
                "step": r.step,
                "numeral": r.numeral,
                "procedure": str(r.procedure),
                "intended": str(r.intended),
                "message": r.sentence,
            }
            for r in found
        ]
        print_json({"rivals": listed, "better": better, "deciding": deciding.texts if deciding else None})
    else:
        say(f"{counted(len(found), 'rival')} in {counted(len(family), 'example')}.")
        for rival in found:
            say(f"Step {rival.step}: {rival.sentence}")
        for lead, texts in (("Better numbers", better), ("Or add this example", deciding and deciding.texts)):
            if texts:
                say(f"{lead}: {'  →  '.join(texts)}")
    sys.exit(bool(found))
