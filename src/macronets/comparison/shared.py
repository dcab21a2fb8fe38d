"""What `forecast` and `compare` both do with a panel: leave series out, and pool the others."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from macronets.comparison.settings import TRANSFORMS, Settings
from macronets.errors import InputError
from macronets.forecasting.pooling import Pool
from macronets.inputs.panel import Target


class Refusals:
    """A series that cannot be used is left out, as long as another remains."""

    def __init__(self, count: int) -> None:
        self.count, self.notes = count, list[str]()

    def add(self, error: InputError) -> None:
        """Note the cause, or raise it if this was the last series."""
        self.notes.append(f"Left out: {error}.")
        if len(self.notes) == self.count:
            others = f" (nor can the other {self.count - 1} series be used)" * (self.count > 1)
            raise InputError(f"{error}{others}") from None

    @contextmanager
    def noting(self) -> Iterator[None]:
        """`add` what the block raises."""
        try:
            yield
        except InputError as error:
            self.add(error)


def pools(
    targets: Sequence[Target], origins: Mapping[str, Sequence[Any]], seed: int, least: int
) -> dict[str, Pool]:
    """For each series with `origins`, the pool of its frequency, if that has `least` series.

    The networks are trained here, once. Revised values would tell an origin about its future, so
    a table of vintages joins no pool.
    """
    groups, found = defaultdict(list), dict[str, Pool]()
    for target in targets:
        if target.vintages is None:
            groups[target.y.index.dtype].append(target)
    for group in groups.values():
        if len(group) >= least:
            pool = Pool({target.name: target.y for target in group}, seed)
            pool = pool.for_origins({o for target in group for o in origins.get(target.name, ())})
            found |= {target.name: pool for target in group}
    return found


def options(target: Target, settings: Settings, pool: Pool | None) -> dict[str, Any]:
    """The arguments of the ensemble and its members."""
    return {
        "pool": pool,
        "differences": TRANSFORMS[settings.transform].difference,
        "seasonal": settings.seasonal,
        "season": target.defaults.season,
        "exog_lags": settings.exog_lags,
    }
