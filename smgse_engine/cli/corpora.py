"""`smgse import`, `validate`, `export`, `merge` and `agreement`."""

import sys
from collections.abc import Iterable
from pathlib import Path

import click

from smgse_engine.cli.options import jobs_option, json_option, settings_options
from smgse_engine.cli.output import Answer, print_json, progress_bar, say, workers
from smgse_engine.corpus import Corpus, agreement, load_corpus, merge, save_corpus
from smgse_engine.errors import SmgseError
from smgse_engine.formats.exporting import ExportBlocked, export_corpus
from smgse_engine.formats.importing import import_file
from smgse_engine.search import Settings
from smgse_engine.validation import Finding, validate
from smgse_engine.wording import counted

_BYTES_LIKE_AN_EXAMPLE = 500  # take about as long to import as one example takes to validate


def _place(example: str, step: int | None) -> str:
    return f"{example}, step {step}" if step else example


def _findings(findings: Iterable[Finding]) -> list[Answer]:
    return [
        {"example": f.example, "step": f.step, "numeral": f.numeral, "kind": f.kind, "message": f.message}
        for f in findings
    ]


def _show_findings(findings: Iterable[Finding]) -> None:
    for finding in findings:
        say(f"{'error' if finding.is_error else 'warning'}: {_place(finding.example, finding.step)}: {finding.message}")


def _require_apart(source: str, output: str) -> None:
    if Path(source).resolve() == Path(output).resolve():
        raise SmgseError(f"{output} is the input too, and would be lost. Choose another name for the output.")


@click.command("import")
@click.argument("file")
@click.option("-o", "--output", metavar="CORPUS", required=True)
@click.option("--encoding", help="Such as cp1252, for a text file that is not UTF-8.")
@json_option
@jobs_option
def import_command(file: str, output: str, encoding: str | None, as_json: bool, jobs: int | None) -> None:
    """Read examples from LaTeX, Markdown, text, CSV or xlsx."""
    _require_apart(file, output)
    size = Path(file).stat().st_size if Path(file).is_file() else 0
    with workers(jobs, size // _BYTES_LIKE_AN_EXAMPLE) as executor:
        found = import_file(file, encoding=encoding, executor=executor)
    save_corpus(found.corpus, output)
    unreadable = sum(notice.unreadable for notice in found.notices)
    if as_json:
        notices = [notice._asdict() for notice in found.notices]
        print_json(
            {"examples": len(found.corpus.examples), "rows": found.rows, "unreadable": unreadable, "notices": notices}
        )
    else:
        for notice in found.notices:
            say(f"{file}{f', line {notice.line}' if notice.line else ''}: {notice.message}")
        say(
            f"{counted(len(found.corpus.examples), 'example')} from {counted(found.rows, 'row')}; "
            f"{unreadable} unreadable and kept as typed."
        )
    sys.exit(bool(unreadable))


@click.command("validate")
@click.argument("corpus")
@settings_options()
@json_option
@jobs_option
def validate_command(corpus: str, settings: Settings, as_json: bool, jobs: int | None) -> None:
    """List a corpus's errors and warnings."""
    loaded = load_corpus(corpus)
    with workers(jobs, len(loaded.examples)) as executor, progress_bar("Validating") as progress:
        found = validate(loaded, settings, executor=executor, progress=progress)
    if as_json:
        print_json({"errors": _findings(found.errors), "warnings": _findings(found.warnings)})
    else:
        _show_findings(found.warnings + found.errors)
        say(
            f"{counted(len(loaded.examples), 'example')}: {counted(len(found.errors), 'error')}, "
            f"{counted(len(found.warnings), 'warning')}."
        )
    sys.exit(bool(found.errors))


@click.command("export")
@click.argument("corpus")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    required=True,
    help="Ending in .json .jsonl .csv .tsv .xlsx .pdf .html .tex or .xml (Moodle).",
)
@click.option("--skip-invalid", is_flag=True, help="Leave out the examples that have errors.")
@click.option("--family", metavar="NAME", help="Export this family alone.")
@click.option("--faded", is_flag=True, help="In a worksheet, blank more numbers in each example.")
@json_option
@jobs_option
def export_command(
    corpus: str, output: str, skip_invalid: bool, family: str | None, faded: bool, as_json: bool, jobs: int | None
) -> None:
    """Write a validated corpus, a table or a hand-out."""
    _require_apart(corpus, output)
    loaded = load_corpus(corpus)
    try:
        with workers(jobs, len(loaded.examples)) as executor, progress_bar("Validating") as progress:
            errors = export_corpus(
                loaded,
                output,
                family=family,
                faded=faded,
                skip_invalid=skip_invalid,
                executor=executor,
                progress=progress,
            )
    except ExportBlocked as blocked:
        if as_json:
            print_json({"error": str(blocked), "errors": _findings(blocked.errors)})
        else:
            _show_findings(blocked.errors)
            say(f"{blocked} Mend them" + ("." if skip_invalid else ", or give --skip-invalid."))
        sys.exit(1)
    left_out = list(dict.fromkeys(error.example for error in errors))
    if as_json:
        print_json({"left_out": left_out, "errors": _findings(errors)})
    else:
        _show_findings(errors)
        say(f"Wrote {output}." + (f" Left out: {', '.join(left_out)}." if left_out else ""))


def _report_agreement(corpus: Corpus, as_json: bool, also: Answer) -> bool:
    """Returns whether any disagreement is still open."""
    found = agreement(corpus)
    disagreements = [
        {**d._asdict(), "annotations": [a.model_dump(exclude_defaults=True) for a in d.annotations]}
        for d in found.disagreements
    ]
    if as_json:
        print_json({**also, **found._asdict(), "disagreements": disagreements})
    else:
        for d in found.disagreements:
            views = "; ".join(f"{a.annotator}: {a.procedure or a.kind}{' (final)' * a.final}" for a in d.annotations)
            say(f"{_place(d.example, d.step)}, numeral {d.numeral}: {views}")
        alpha = "undefined" if found.alpha is None else f"{found.alpha:.3f}"
        agreed = (
            f"All agree on {found.share or 0:.1%} of {counted(found.compared, 'numeral')}. Krippendorff's alpha: "
            f"{alpha}."
        )
        say(agreed if found.compared else "No numeral has two annotators to compare.")
    return not all(d.settled for d in found.disagreements)


@click.command("merge")
@click.argument("corpora", nargs=-1, required=True)
@click.option("-o", "--output", metavar="CORPUS", required=True)
@json_option
def merge_command(corpora: tuple[str, ...], output: str, as_json: bool) -> None:
    """Pool several annotators' files by example id."""
    merged, conflicts = merge(map(load_corpus, corpora))
    save_corpus(merged, output)
    for conflict in () if as_json else conflicts:
        say(f"conflict: {_place(conflict.example, conflict.step) or 'corpus'}: {conflict.message}")
    sys.exit(
        _report_agreement(merged, as_json, {"conflicts": [conflict._asdict() for conflict in conflicts]})
        or bool(conflicts)
    )


@click.command("agreement")
@click.argument("corpora", nargs=-1, required=True)
@json_option
def agreement_command(corpora: tuple[str, ...], as_json: bool) -> None:
    """Report how far annotators agree, and where they do not."""
    sys.exit(_report_agreement(merge(map(load_corpus, corpora)).corpus, as_json, {}))
