"""`macronets read`, and the options that every command which reads a file shares."""

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from macronets.data.reader.options import ReadOptions


def _option(text: str, metavar: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="If the file is ambiguous")


File = Annotated[
    Path, typer.Argument(metavar="FILE", help="CSV, xlsx, xls, ods, Stata, Parquet, gz or zip.")
]
Series = Annotated[
    str | None, typer.Option(help="A column name, or codes or labels joined by dots: DEU.CPI.")
]
Sheet = Annotated[str | None, _option("The sheet of a workbook, or the file in a zip.", "NAME")]
Encoding = Annotated[str | None, _option("The text encoding, such as cp1250.", "NAME")]
Delimiter = Annotated[str | None, _option("comma, semicolon, tab, space or a character.", "SIGN")]
Decimal = Annotated[str | None, _option("The decimal mark: point or comma.", "MARK")]
Parentheses = Annotated[str | None, _option("Whether (1.5) is negative or positive.", "SIGN")]
Missing = Annotated[list[str] | None, _option("A mark for a missing value. Repeatable.", "TEXT")]
DateOrder = Annotated[str | None, _option("How to read 01/02/03: dmy, mdy or ymd.", "ORDER")]
Century = Annotated[int | None, _option("Century of the first two-digit year: 1900.", "YEAR")]
DateColumn = Annotated[str | None, _option("Heading or number of the dates' column.", "COLUMN")]
Periods = Annotated[str | None, _option("Whether periods run down or across.", "WAY")]
Frequency = Annotated[
    str | None, _option("annual, half-yearly, quarterly, monthly or daily.", "NAME")
]
Duplicates = Annotated[str | None, _option("Keep a period's first or last value.", "WHICH")]
Skip = Annotated[
    list[str] | None, _option("Leave out lines (12, 12-15) or a column (c3). Repeatable.", "LINES")
]


def read_options(context: typer.Context) -> ReadOptions:
    """The reader's options among the parameters of the running command."""
    given = {k: v for k, v in context.params.items() if k in ReadOptions.__annotations__}
    return cast(ReadOptions, given)


def read(
    context: typer.Context,
    file: File,
    series: Series = None,
    names: Annotated[
        bool, typer.Option("--list", help="Print the names of the series instead.")
    ] = False,
    sheet: Sheet = None,
    encoding: Encoding = None,
    delimiter: Delimiter = None,
    decimal: Decimal = None,
    parentheses: Parentheses = None,
    missing: Missing = None,
    date_order: DateOrder = None,
    century: Century = None,
    date_column: DateColumn = None,
    periods: Periods = None,
    frequency: Frequency = None,
    duplicates: Duplicates = None,
    skip: Skip = None,
) -> None:
    """Print a series as it is understood, as date,value. What was inferred goes to stderr."""
    from macronets.data.reader.read import SeriesFile
    from macronets.data.store import series_text

    source = SeriesFile(file, **read_options(context))
    if names:
        typer.echo("\n".join(source.matching(series) if series else source.names))
        return
    text = series_text(source.series(series))
    for note in source.notes:
        typer.echo(note, err=True)
    typer.echo(text, nl=False)
