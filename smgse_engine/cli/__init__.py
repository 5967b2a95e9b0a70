"""The `smgse` command. Exit status: 0 fine, 1 findings or bad input, 2 wrong usage."""

import importlib
import io
import sys
from typing import Any

import click

from smgse_engine.errors import SmgseError
from smgse_engine.expression import ReadError

#: Each command's module, imported only when it is run, so that `smgse explain` starts quickly.
_MODULES = {
    **dict.fromkeys(("read", "explain", "check"), "steps"),
    **dict.fromkeys(("apply", "vary", "rivals"), "families"),
    **dict.fromkeys(("import", "validate", "export", "merge", "agreement"), "corpora"),
    **dict.fromkeys(("study", "diff"), "studies"),
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = getattr(
            importlib.import_module(f"{__name__}.{_MODULES[cmd_name]}"), f"{cmd_name}_command"
        )
        return command

    def invoke(self, ctx: click.Context) -> Any:
        from smgse_engine.cli.output import error_answer, print_json

        as_json = "--json" in ctx.args
        try:
            return super().invoke(ctx)
        except SmgseError as error:
            if as_json:
                print_json(error_answer(error))
            else:
                click.echo(f"{error.caret()}\n{error}" if isinstance(error, ReadError) else error, err=True)
            ctx.exit(1)


@click.group(cls=_Commands)
@click.version_option(package_name="smgse")
def smgse() -> None:
    """Explain, check and vary worked maths examples."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Windows would otherwise refuse a ²
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    smgse(prog_name="smgse")
