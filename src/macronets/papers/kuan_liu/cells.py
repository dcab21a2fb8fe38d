"""How a model's scores fill a row of a table: the columns, their formats and their marks."""

from macronets.exhibits.table import Table
from macronets.papers.kuan_liu.names import KINDS
from macronets.papers.kuan_liu.scores import Score

STEPS = {"recursive": "Recursive", "nls": "NLS"}
_MARKS = {"a": 0.01, "b": 0.05, "c": 0.10}
ON_TESTS = (
    "Marks a, b and c: significant at 1%, 5% and 10%, one-sided. RMSPE is the root mean squared "
    "prediction error. Mizrach's test compares it with the random walk's, and d marks a model that "
    "is worse at 10%. Sign is the per cent of signs predicted correctly. Its marks and the p-value "
    "Timing p come from Henriksson and Merton's test."
)
ABSENT = "the currency is unavailable or left out by the settings"
LABELS = KINDS | {
    **{word: word.capitalize() for word in ("network", "sign")},
    "lags": "Our L",
    "hidden_units": "Our H",
    "psc": "PSC",
    "rank": "Our PSC rank",
    "rmspe": "RMSPE",
    "ratio": "RMSPE / random walk's",
    "mizrach_p": "Mizrach p",
    "mean": "In-sample mean",
    "pesaran_timmermann": "Pesaran-Timmermann",
    **{f"{step}_rmspe": f"{label} RMSPE" for step, label in STEPS.items()},
    **{f"{step}_sign": f"{label} sign" for step, label in STEPS.items()},
    **dict.fromkeys(("mizrach", "nls_mizrach"), "Mizrach"),
    **dict.fromkeys(("timing_p", "nls_timing_p"), "Timing p"),
}


def significance_mark(pvalue: float, worse: bool = False) -> str:
    """a, b or c for an upper-tail p-value. With `worse`, d for the lower tail at 10%."""
    if worse and pvalue > 1 - _MARKS["c"]:
        return "d"
    return next((mark for mark, level in _MARKS.items() if pvalue < level), "")


def fill(
    table: Table,
    row: str,
    found: Score | None,
    *columns: str,
    prefix: str = "",
    absent: str = ABSENT,
) -> None:
    """Set these columns of a row. `absent` says why there is no score, if there is none."""
    for column in columns:
        if found is None:
            table.set(row, prefix + column, None, reason=absent)
            continue
        accuracy = found.mizrach
        timing = found.timing
        direction = found.pesaran_timmermann
        value, format, test, marked = {
            "psc": (found.psc, "#.4g", accuracy, False),
            "rmspe": (found.rmspe, ".4f", accuracy, True),
            "ratio": (found.ratio, ".3f", accuracy, True),
            "mizrach": (accuracy.statistic, ".3f", accuracy, False),
            "mizrach_p": (accuracy.pvalue, ".3f", accuracy, False),
            "sign": (found.sign, ".1f", timing, table.name != "7"),
            "timing_p": (timing.pvalue, ".3f", timing, False),
            "pesaran_timmermann": (direction.statistic, ".2f", direction, True),
        }[column]
        mark = significance_mark(test.pvalue, worse=test is accuracy) if marked else ""
        reason = test.reason or "the random walk makes no error on these days"
        table.set(row, prefix + column, value, format, mark=mark, reason=reason)
