"""`macronets read`, and the options that every command which reads a file shares."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any, cast

import typer

from macronets.commands.groups import with_option_groups
from macronets.data.reader.options import ReadOptions
from macronets.errors import in_shell

File = Annotated[
    Path, typer.Argument(metavar="FILE", help="CSV, xlsx, xls, ods, Stata, Parquet, gz or zip.")
]


def _option(text: str, metavar: str) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="If the file is ambiguous")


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
    list[str] | None,
    _option("Leave out lines (12, 12-15, SHEET:12) or a column (c3). Repeatable.", "LINES"),
]


@dataclass(frozen=True)
class ReaderOptions:
    """What a file leaves open."""

    sheet: Sheet = None
    encoding: Encoding = None
    delimiter: Delimiter = None
    decimal: Decimal = None
    parentheses: Parentheses = None
    missing: Missing = None
    date_order: DateOrder = None
    century: Century = None
    date_column: DateColumn = None
    periods: Periods = None
    frequency: Frequency = None
    duplicates: Duplicates = None
    skip: Skip = None

    def keywords(self) -> ReadOptions:
        """As the reader takes them."""
        return cast(ReadOptions, asdict(self))


@with_option_groups
def read(
    *,
    file: File,
    series: Annotated[
        str | None, typer.Option(help="A column name, or codes or labels joined by dots: DEU.CPI.")
    ] = None,
    names: Annotated[
        bool, typer.Option("--list", help="Print the names of the series instead.")
    ] = False,
    reader: ReaderOptions,
) -> None:
    """Print a series as it is understood, as date,value. What was inferred goes to stderr."""
    from macronets.data.reader.read import SeriesFile
    from macronets.data.store import series_text

    source = SeriesFile(file, **reader.keywords())
    if names:
        typer.echo("\n".join(source.matching(series) if series else source.names))
        return
    text = series_text(source.series(series))
    for note in source.notes:
        typer.echo(in_shell(note), err=True)
    typer.echo(text, nl=False)
