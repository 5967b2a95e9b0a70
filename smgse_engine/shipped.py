"""Finds the files that ship with the package: `corpus/` and `resources/`."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def shipped_path(name: str) -> Path:
    """The path of a shipped file or folder, such as `corpus/primary.json`."""
    # A wheel holds both folders inside the package; a checkout holds them beside it.
    inside = _PACKAGE / "_shipped"
    return (inside if inside.is_dir() else _PACKAGE.parent) / name
