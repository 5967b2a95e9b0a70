"""`smgse study` and `diff`."""

import sys

import click

from smgse_engine.cli.options import jobs_option, json_option, settings_from, settings_options
from smgse_engine.cli.output import print_json, print_table, progress_bar, say, workers
from smgse_engine.corpus import load_corpus
from smgse_engine.search import Settings
from smgse_engine.study.differences import changes, ranks, saved_ranks
from smgse_engine.study.report import save_page, save_run
from smgse_engine.study.running import run_study, shipped_corpora
from smgse_engine.study.tables import surprise_table, tables
from smgse_engine.wording import counted


@click.command("study")
@click.argument("corpora", nargs=-1)
@settings_options(model="paper", ordering=False)
@click.option(
    "--orders", type=click.IntRange(1, 10_000), default=100, show_default=True, help="Random orders for each condition."
)
@click.option("--resamples", type=click.IntRange(1, 100_000), default=2_000, show_default=True)
@click.option("-o", "--output", metavar="FOLDER", help="Save the run, with its tables and figures.")
@click.option("--page", metavar="FILE", help="Write a Markdown page with the paper's figures beside these.")
@json_option
@jobs_option
def study_command(
    corpora: tuple[str, ...],
    settings: Settings,
    orders: int,
    resamples: int,
    output: str | None,
    page: str | None,
    as_json: bool,
    jobs: int | None,
) -> None:
    """Run the paper's evaluation, on the shipped corpora if none is named."""
    loaded = list(map(load_corpus, corpora)) or shipped_corpora()
    with (
        workers(jobs, sum(len(corpus.examples) for corpus in loaded)) as executor,
        progress_bar("Searching") as progress,
    ):
        run = run_study(loaded, settings, orders=orders, resamples=resamples, executor=executor, progress=progress)
    if output:
        save_run(run, output)
    if page:
        save_page(run, page)
    if as_json:
        print_json(run)
        return
    for table in [*tables(run), surprise_table(run)]:
        if table.rows:
            print_table(table.title, table.header, table.rows)


def _settings(text: str) -> Settings:
    pairs = [[part.strip() for part in pair.partition("=")[::2]] for pair in text.split(";") if pair.strip()]
    given = {"model": "paper", **dict(pairs)}
    known = ("model", "ordering", "seed", "operations", "constants", "without")
    if not given.keys() <= set(known) or not given.get("seed", "0").lstrip("-").isdigit():
        raise click.UsageError(
            f'Write settings like "model=paper; constants=1..5", with these names: {", ".join(known)}.'
        )
    return settings_from({**given, "without": given.get("without", "").replace(",", " ").split()})


@click.command("diff")
@click.argument("files", nargs=-1)
@click.option(
    "--before", metavar="SETTINGS", help='Such as "model=paper; ordering=anchor-only". FILES are then corpora.'
)
@click.option("--after", metavar="SETTINGS", help='Such as "model=textbook; without=holds".')
@json_option
@jobs_option
def diff_command(
    files: tuple[str, ...], before: str | None, after: str | None, as_json: bool, jobs: int | None
) -> None:
    """List the ranks that differ between two saved runs, or two settings."""
    if before is None and after is None:
        if len(files) != 2:
            raise click.UsageError("Give two saved runs, or --before and --after.")
        found = changes(*map(saved_ranks, files))
    else:
        settings = [_settings(text or "") for text in (before, after)]
        corpora = list(map(load_corpus, files)) or shipped_corpora()
        with workers(jobs, sum(len(corpus.examples) for corpus in corpora)) as executor:
            found = changes(*(ranks(corpora, chosen, executor) for chosen in settings))
    if as_json:
        print_json({"changes": [change._asdict() for change in found]})
    elif found:
        rows = [
            [c.example, str(c.step), c.value, c.intended, str(c.before or "not found"), str(c.after or "not found")]
            for c in found
        ]
        print_table(
            f"{counted(len(found), 'rank')} changed", ["Example", "Step", "Number", "Intended", "Before", "After"], rows
        )
    else:
        say("No rank changed.")
    sys.exit(bool(found))
