"""Where older code and pickles look for the Phillips curve of McNelis and McAdam (2005).

Nothing in the package may import this, or it would come to depend on that paper.
"""

from macronets.papers.mcnelis_mcadam.phillips import (
    YEAR,
    PhillipsCurve,
    Regression,
    as_past,
    hannan_quinn,
    phillips_variables,
    twelve_month_inflation,
    without_seasons,
)

__all__ = [
    "YEAR",
    "PhillipsCurve",
    "Regression",
    "as_past",
    "hannan_quinn",
    "phillips_variables",
    "twelve_month_inflation",
    "without_seasons",
]
