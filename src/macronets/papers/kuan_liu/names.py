"""The paper's currencies and models, and the series that stand for them."""

from typing import NamedTuple


class Currency(NamedTuple):
    """A currency's name, its ISO code, and the series of its New York noon rate."""

    name: str
    iso: str
    noon: str

    def series(self, prices: str) -> str:
        """Its series among Verbeek's prices, the noon rates or the authors' own."""
        own = f"usd_per_{self.iso}"
        return {"verbeek": own, "noon": self.noon, "authors": f"{own}_opening"}[prices]


CURRENCIES = {
    "BP": Currency("British pound", "gbp", "usd_per_gbp_noon"),
    "CD": Currency("Canadian dollar", "cad", "cad_per_usd_noon"),
    "DM": Currency("Deutsche mark", "dem", "dem_per_usd_noon"),
    "JY": Currency("Japanese yen", "jpy", "jpy_per_usd_noon"),
    "SF": Currency("Swiss franc", "chf", "chf_per_usd_noon"),
    "EU": Currency("euro", "eur", "usd_per_eur_noon"),
}
TABLES = {"1": "BP", "2": "CD", "3": "DM", "4": "JY", "5": "SF"}
SUCCESSES = ("JY", "BP")  # the two currencies of the paper's conclusion
KINDS = {"feedforward": "FF", "recurrent": "REC"}
RANDOM_WALK = "arma_0_0"
DRIFT = "drift_0_0"

# The paper's sample, which starts on a Saturday.
FIRST_DAY = "1980-03-01"
FIRST_TRADING_DAY = "1980-03-03"
LAST_DAY = "1985-01-28"
TEST_DAYS = (50, 100, 150)

# The models of Table VII, which are estimated whether or not PSC selects them.
SINGLED_OUT = {
    "BP": ("feedforward_1_2", "recurrent_1_2", "arma_1_0", "arma_0_1"),
    "JY": ("recurrent_1_2", "recurrent_1_3", "arma_1_0", "arma_1_1"),
}


def is_inverted(series: str) -> bool:
    """Whether one of the currencies' series must be inverted to give a price in US dollars."""
    return not series.startswith("usd_per_")


def model_name(kind: str, first: int, second: int) -> str:
    """feedforward_L_H, recurrent_L_H or arma_p_q."""
    return f"{kind}_{first}_{second}"


def parts_of(model: str) -> tuple[str, int, int]:
    """The inverse of `model_name`."""
    kind, first, second = model.split("_")
    return kind, int(first), int(second)


def printed(model: str) -> str:
    """A model as the paper writes it: FF(1,2), REC(1,2) or ARMA(1,0)."""
    kind, first, second = parts_of(model)
    return f"{KINDS.get(kind, 'ARMA')}({first},{second})"
