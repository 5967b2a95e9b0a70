"""Prints the machine, and a Markdown table of each piece of work with its target and what was measured."""

import compileall
import os
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path

import click

import smgse_engine
import smgse_gui
from benchmarks import commands, search, window
from benchmarks.figures import Row
from benchmarks.inputs import Inputs

BENCHMARKS: dict[str, Callable[[Inputs], Iterator[Row]]] = {
    "paper": search.paper,
    "textbook": search.textbook,
    "explain": commands.start,
    "gui": window.start,
    "keystroke": window.keystroke,
    "study": commands.study,
    "open": window.many,
    "validate": commands.validate,
    "import": commands.importing,
    "batch": commands.batch,
    "large": search.large,
    "procedures": search.procedures,
}


def machine() -> str:
    cpus = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpus.read_text()) if cpus.exists() else None
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {platform.system()}, "
        f"Python {platform.python_version()}, PySide6 {version('PySide6-Essentials')} "
        f"({os.environ.get('QT_QPA_PLATFORM', 'offscreen')})"
    )


@click.command()
@click.argument("steps", required=False, type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--only", multiple=True, type=click.Choice(list(BENCHMARKS)), help="Measure this alone; may be repeated.")
@click.option("--here", type=click.Choice(list(BENCHMARKS)), hidden=True)
def main(steps: Path | None, only: tuple[str, ...], here: str | None) -> None:
    """Measure speed. STEPS is a JSON Lines file with "source" and "target", for the textbook model."""
    if here:
        with tempfile.TemporaryDirectory() as scratch:
            for row in BENCHMARKS[here](Inputs(steps, Path(scratch))):
                click.echo(f"| {' | '.join(row)} |")
        return
    # An installed program starts from bytecode, which a checkout may lack.
    for folder in (*smgse_engine.__path__, *smgse_gui.__path__):
        compileall.compile_dir(folder, quiet=2)
    click.echo(f"Machine: {machine()}\n\n| Work | Target | Measured |\n|---|---|---|")
    # Each has a process of its own, so that none finds a cache warmed by another.
    command = [sys.executable, "-m", "benchmarks", *([str(steps)] if steps else []), "--here"]
    if failed := [name for name in only or BENCHMARKS if subprocess.run([*command, name]).returncode]:
        sys.exit(f"These could not be measured: {', '.join(failed)}.")


if __name__ == "__main__":
    main()
