"""On what terms each published value is compared with ours."""

from collections.abc import Mapping

from macronets.papers.chen_racine_swanson.scores import Run
from macronets.replication.readings import Key
from macronets.replication.results import Basis

_ORIGINS = ("1985Q4", "1995Q3")


def basis(results: Run, key: Key) -> Basis:
    """No vintage that we have is the authors', and only their networks leave settings open."""
    table, row, _ = key
    settings = results.settings
    same_dates = (settings.first_origin, settings.last_origin) == _ORIGINS
    return Basis(
        kind="level" if table == "1" else "statistic",
        # The 1995Q4 vintage stops a quarter short of the authors' data, so it is not a later one.
        data="substitute" if settings.deflator.endswith("_1995") else "later vintage",
        method="exact" if table == "text" or row == "linear" else "reconstructed",
        comparable=same_dates,
        note=(
            "GDP and its deflator are not of the authors' vintage."
            if same_dates
            else "The forecast dates are not the paper's."
        ),
    )


def contradictions(published: Mapping[Key, str]) -> dict[Key, str]:
    """The statistics of Table 2 whose sign goes against the errors of Table 1."""
    found = {}
    for key in (key for key in published if key[0] == "2"):
        first, second = (float(published["1", model, key[2][3:]]) for model in key[1].split("/"))
        if float(published[key]) * (first - second) < 0:
            found[key] = "Its sign goes against the errors in Table 1."
    return found
