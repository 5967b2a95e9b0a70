"""Structure-mapping-guided self-explanation of worked maths steps.

The names here are the public API, kept in every later release. Everything in the submodules may change.
Each name is imported on first use, so that a program pays only for what it needs.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from smgse_engine.checking import check as check
    from smgse_engine.composition import complete_procedures as complete_procedures
    from smgse_engine.corpus import Annotation as Annotation
    from smgse_engine.corpus import Corpus as Corpus
    from smgse_engine.corpus import Example as Example
    from smgse_engine.corpus import Step as Step
    from smgse_engine.corpus import Variation as Variation
    from smgse_engine.corpus import agreement as agreement
    from smgse_engine.corpus import load_corpus as load_corpus
    from smgse_engine.corpus import merge as merge
    from smgse_engine.corpus import save_corpus as save_corpus
    from smgse_engine.errors import SmgseError as SmgseError
    from smgse_engine.expression import ReadError as ReadError
    from smgse_engine.expression import read as read
    from smgse_engine.expression import to_latex as to_latex
    from smgse_engine.expression import to_text as to_text
    from smgse_engine.families import apply as apply
    from smgse_engine.families import deciding_example as deciding_example
    from smgse_engine.families import rivals as rivals
    from smgse_engine.families import vary as vary
    from smgse_engine.families import without_rivals as without_rivals
    from smgse_engine.formats.exporting import export_corpus as export_corpus
    from smgse_engine.formats.importing import import_file as import_file
    from smgse_engine.procedure import read_procedure as read_procedure
    from smgse_engine.search import Settings as Settings
    from smgse_engine.search import explain as explain
    from smgse_engine.study.running import run_study as run_study
    from smgse_engine.validation import validate as validate

_HOMES = {
    "checking": "check",
    "composition": "complete_procedures",
    "corpus": "Annotation Corpus Example Step Variation agreement load_corpus merge save_corpus",
    "errors": "SmgseError",
    "expression": "ReadError read to_latex to_text",
    "families": "apply deciding_example rivals vary without_rivals",
    "formats.exporting": "export_corpus",
    "formats.importing": "import_file",
    "procedure": "read_procedure",
    "search": "Settings explain",
    "study.running": "run_study",
    "validation": "validate",
}
_MODULES = {name: module for module, names in _HOMES.items() for name in names.split()}
__all__ = sorted(_MODULES)

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
