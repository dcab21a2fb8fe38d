"""What sentences call the currencies."""

from collections.abc import Iterable

from macronets.papers.kuan_liu.settings import Networks
from macronets.replication.prose import counted, listing

SHORT_NAMES = {
    "BP": "pound",
    "CD": "Canadian dollar",
    "DM": "mark",
    "JY": "yen",
    "SF": "Swiss franc",
    "EU": "euro",
}


def the(code: str) -> str:
    """Such as "the yen"."""
    return f"the {SHORT_NAMES[code]}"


def named(codes: Iterable[str], conjunction: str = "and") -> str:
    """Such as "the yen and the pound". It is empty if there are none."""
    return listing(map(the, codes), conjunction)


def candidates_of(networks: Networks) -> str:
    """The networks that the search fits, and their inputs."""
    count = len(networks.lags) * len(networks.hidden_units)
    inputs = f"up to {counted(max(networks.lags), 'past change')}"
    if networks.other_lags:
        inputs += " and the other currencies' changes"
    return (
        f"{counted(count, 'ordinary network')} on {inputs}, and as many recurrent ones, which also "
        "remember their own state"
    )
