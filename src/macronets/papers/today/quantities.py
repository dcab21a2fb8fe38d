"""The numbers that are followed across the readings and seeds: errors over the AR's."""

from macronets.replication.readings import Quantity

ACROSS = Quantity.cell(
    "Networks trained across series: error over the AR's",
    table="accuracy",
    row="across",
    column="all",
    even=1,
)
TWINS = Quantity.cell("Their linear twins", table="accuracy", row="twins", column="all", even=1)
PAPERS = Quantity.cell("The papers' networks", table="accuracy", row="papers", column="all", even=1)
ENSEMBLE = Quantity.cell("The ensemble", table="accuracy", row="ensemble", column="all", even=1)
