"""From a record's statistic to a table's cell."""

from macronets.exhibits.table import Table
from macronets.papers.mcnelis_mcadam.scores import Record
from macronets.statistics.accuracy import FELL_BACK
from macronets.statistics.result import HypothesisTest

_COUNTS = ("_lags", "_granger", "_alone", "count", "raced")
_BARTLETT = "‡ Bartlett's weights, since equal weights gave no positive variance."


def fill(table: Table, row: str, column: str, record: Record, key: str) -> None:
    value = record.get(key)
    mark = ""
    reason = record["reason"]
    if isinstance(value, HypothesisTest):
        if value.name == FELL_BACK:
            mark = "‡"
        reason = value.reason
        value = value.pvalue
    digits = ".0f" if key.endswith(_COUNTS) else ".3f"
    table.set(row, column, value, digits, mark=mark, reason=reason)
    if mark and _BARTLETT not in table.notes:
        table.notes.append(_BARTLETT)
