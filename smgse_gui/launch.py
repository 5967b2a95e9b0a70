"""The `smgse-gui` command. It says what is missing before Qt has a chance to abort."""

import importlib.util
import os
import sys

import click

from smgse_gui import system


def obstacle() -> str | None:
    if importlib.util.find_spec("PySide6") is None:
        return 'The window needs Qt, which is not installed. In the SMGSE folder, run: pip install ".[gui]"'
    if missing := system.missing_packages():
        return (
            "Qt needs system libraries that are missing. On Debian or Ubuntu, run: "
            f"sudo apt-get install {' '.join(missing)}"
        )
    if system.uses_x11() and not os.environ.get("DISPLAY"):
        return "There is no display to open the window on. Run this from a desktop, or use the smgse command."
    return None


@click.command()
@click.argument("file", required=False)
@click.option("--example", is_flag=True, help="Start with the shipped examples.")
@click.version_option(package_name="smgse")
def main(file: str | None, example: bool) -> None:
    """Open the SMGSE window on FILE: a corpus, or a file to import."""
    if message := obstacle():
        sys.exit(message)
    from smgse_gui.application import run

    sys.exit(run(file, example))
