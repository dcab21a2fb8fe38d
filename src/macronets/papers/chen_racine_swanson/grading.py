"""On what terms each published value is compared with ours."""

from macronets.replication.results import Basis, Key, Results

_ORIGINS = ("1985Q4", "1995Q3")


def basis(results: Results, key: Key) -> Basis:
    """No vintage that we have is the authors', and only their networks leave settings open."""
    table, row, _ = key
    settings = results.settings
    same_dates = (settings["first_origin"], settings["last_origin"]) == _ORIGINS
    return Basis(
        kind="level" if table == "1" else "statistic",
        # The 1995Q4 vintage stops a quarter short of the authors' data, so it is not a later one.
        data="substitute" if settings["deflator"].endswith("_1995") else "later vintage",
        method="exact" if table == "text" or row == "linear" else "reconstructed",
        comparable=same_dates,
        note=(
            "GDP and its deflator are not of the authors' vintage."
            if same_dates
            else "The forecast dates are not the paper's."
        ),
    )
