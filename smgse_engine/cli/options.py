"""The options and arguments that several commands share."""

import functools
import re
from collections.abc import Callable
from typing import Any

import click

from smgse_engine.errors import SmgseError
from smgse_engine.search.settings import CUES, MODELS, ORDERINGS, Settings, read_constants

Command = Callable[..., None]

#: Lets an expression such as -3x be an argument.
TAKES_MATHS = {"ignore_unknown_options": True}


class _Maths(click.types.StringParamType):
    name = "maths"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        if re.fullmatch(r"--[a-z]{2}[a-z-]*(=.*)?", value):
            raise click.NoSuchOption(value, ctx=ctx)
        return str(value)


MATHS = _Maths()
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
batch_option = click.option("--batch", metavar="FILE", help="Answer one JSON request a line; - is standard input.")
jobs_option = click.option(
    "--jobs", type=click.IntRange(1), help="Processes to use.  [default: all cores, if the work is large]"
)


def settings_from(given: dict[str, Any]) -> Settings:
    """From options as they are typed. A bad one is wrong usage."""
    try:
        return Settings(
            model=given["model"],
            ordering=given.get("ordering") or "full",
            seed=int(given.get("seed") or 0),
            operations=tuple((given.get("operations") or "").replace(",", " ").split()),
            constants=Settings().constants if given.get("constants") is None else read_constants(given["constants"]),
            cues_off=tuple(given.get("without") or ()),
        )
    except SmgseError as error:
        raise click.UsageError(str(error)) from None


def settings_options(model: str = "textbook", ordering: bool = True) -> Callable[[Command], Command]:
    """Adds the search's options to a command, which receives them as one `settings`."""
    options = {
        "model": click.option("--model", type=click.Choice(MODELS), default=model, show_default=True),
        "ordering": click.option(
            "--ordering", type=click.Choice(ORDERINGS), help="The paper model's order of search.  [default: full]"
        ),
        "seed": click.option("--seed", type=int, help="For random orders.  [default: 0]"),
        "operations": click.option("--operations", metavar="LIST", help='Such as "+ - * / ^ root gcd lcm".'),
        "constants": click.option("--constants", metavar="LIST", help='Such as "-10..10, 100".'),
        "without": click.option(
            "--without", type=click.Choice(list(CUES)), multiple=True, help="Turn off a cue of the textbook model."
        ),
    }
    if not ordering:
        del options["ordering"]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_settings(**given: Any) -> None:
            settings = settings_from({name: given.pop(name) for name in options})
            command(settings=settings, **given)

        decorated: Command = with_settings
        for option in reversed(options.values()):
            decorated = option(decorated)
        return decorated

    return decorate
