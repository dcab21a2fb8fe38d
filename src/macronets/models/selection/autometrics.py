"""General-to-specific selection in the style of Autometrics (Doornik 2009)."""

import numpy as np

from macronets.arrays import FloatArray, IntArray
from macronets.checks import require_at_least
from macronets.models.selection.base import Selector, require_probability
from macronets.models.selection.blocks import Blocks
from macronets.numerics.candidates import Moments, standardised
from macronets.numerics.misspecification import TESTS, p_values, prepare
from macronets.numerics.reduction import Reduction, Search, rows_of
from macronets.statistics.criteria import information_criterion


class Autometrics(Selector):
    """An Autometrics-style multi-path search (Kock and Terasvirta 2016, section 3.1).

    Insignificant regressors are deleted from a general model along many paths. A path ends at a
    terminal model, where every further deletion fails its t test or the F test against the general
    model, and backs up if that model fails a misspecification test. The search repeats from the
    union of the terminal models, and Schwarz's criterion chooses among the last of them.

    With more candidates than 80% of the rows or than `max_general`, it alternates between searching
    blocks of candidates for additions to the current model, and reducing that model plus those.

    Autometrics itself is closed source. This is an independent search on the same principles, and
    does not return the same models.

    Parameters
    ----------
    level
        The significance level of the t and F tests: roughly the share of irrelevant candidates
        that is kept, if they are independent.
    diagnostic_level
        The level of the tests of normality, ARCH, heteroskedasticity, autocorrelation and
        parameter constancy, which take the rows to be in time order. None leaves them out.
    diagnostic_lags
        The order of the ARCH and autocorrelation tests, at most a quarter of the rows.
    block_size
        The most candidates in a block. It is also held to 40% of the rows.
    contrast_limit
        In a general model of at most this many regressors, every regressor of a terminal model
        also starts a path on which it is deleted first.
    max_models
        After this many subsets of one general model, paths are finished but no longer branch.
    max_passes
        The most passes over the blocks.
    max_general
        The most regressors in a general model, whose cost grows with the cube of their number.

    Attributes
    ----------
    terminals_
        The columns of the last terminal models, by Schwarz's criterion. The first is `support_`.
    general_
        The columns of the general model that they were backtested against.
    diagnostics_
        For each test, the p-value of the chosen model and the level that it had to meet.
    n_models_, n_passes_
        The subsets visited, and the passes over the blocks: zero if one general model held all.
    capped_
        Whether `max_models` or `max_passes` cut the search short.
    """

    max_general = 512  # for pickles that lack it

    def __init__(
        self,
        level: float = 0.001,
        diagnostic_level: float | None = 0.01,
        diagnostic_lags: int = 4,
        block_size: int = 128,
        contrast_limit: int = 40,
        max_models: int = 2000,
        max_passes: int = 20,
        max_general: int = 512,
    ) -> None:
        self.level = level
        self.diagnostic_level = diagnostic_level
        self.diagnostic_lags = diagnostic_lags
        self.block_size = block_size
        self.contrast_limit = contrast_limit
        self.max_models = max_models
        self.max_passes = max_passes
        self.max_general = max_general

    def _check_settings(self) -> None:
        require_probability(level=self.level)
        if self.diagnostic_level is not None:
            require_probability(diagnostic_level=self.diagnostic_level)
        require_at_least(0, contrast_limit=self.contrast_limit)
        require_at_least(
            1,
            diagnostic_lags=self.diagnostic_lags,
            block_size=self.block_size,
            max_models=self.max_models,
            max_passes=self.max_passes,
            max_general=self.max_general,
        )

    def _select(self, X: FloatArray, y: FloatArray, moments: Moments) -> IntArray:
        self._check_settings()
        means, weights = moments
        varying = np.flatnonzero(weights)
        columns = standardised(np.ascontiguousarray(X.T), means, weights, varying)
        n, tally = len(y), np.zeros(2, np.int64)
        limits = min(0.8 * n, n - 2, self.max_general), self.max_models, self.contrast_limit
        search = Search(float(self.level), n, *map(int, limits))
        current, seen = np.zeros(0, np.int64), set[bytes]()
        if len(columns) <= search.largest_model:
            self._reduce(columns, y, current, np.arange(len(columns)), search, tally)
        else:
            size = min(self.block_size, self.max_general, max(1, int(0.4 * n)))
            blocks = Blocks(columns, y, size, tally)
            # Expand and reduce until the current model is one that has been current before.
            while current.tobytes() not in seen and len(seen) < self.max_passes:
                seen.add(current.tobytes())
                self._reduce(columns, y, current, blocks.expand(current, search), search, tally)
                current = self.terminals_[0]
            tally[1] += current.tobytes() not in seen
        self.terminals_: list[IntArray] = [varying[model] for model in self.terminals_]
        self.general_: IntArray = varying[self.general_]
        self.n_models_ = int(tally[0])
        self.n_passes_ = len(seen)
        self.capped_ = bool(tally[1])
        return self.terminals_[0]

    def _reduce(
        self,
        columns: FloatArray,
        y: FloatArray,
        current: IntArray,
        additions: IntArray,
        search: Search,
        tally: IntArray,
    ) -> None:
        """Select from the current model plus the additions, and record the outcome."""
        members = np.concatenate([current, additions])
        sample = prepare(np.vstack([columns[members], y]), self.diagnostic_lags)
        reduction = Reduction(sample.gram, np.arange(len(members)), 0, search, tally)
        if self.diagnostic_level:
            reduction.require_tests(sample, float(self.diagnostic_level))
        models = reduction.terminals(incumbent=len(current))
        sic = [information_criterion("sic", reduction.ssr(m), len(y), len(m)) for m in models]
        ranked = [rows_of(models[i]) for i in np.argsort(sic, kind="stable")]
        self.terminals_ = [np.sort(members[model]) for model in ranked]
        self.general_ = np.sort(members[reduction.general])
        self.diagnostics_: dict[str, tuple[float, float]] = {}
        if len(reduction.levels):
            found = p_values(sample, ranked[0], np.zeros(0)).tolist()
            outcomes = zip(found, reduction.levels.tolist(), strict=True)
            self.diagnostics_ = dict(zip(TESTS, outcomes, strict=True))

    def _facts(self) -> dict[str, object]:
        tests = {
            f"{test} test": f"p = {p:.3g} (level {level:.3g})"
            for test, (p, level) in self.diagnostics_.items()
        }
        visited = f"{self.n_models_}{' (capped)' if self.capped_ else ''}"
        search = {"terminal models": len(self.terminals_), "subsets visited": visited}
        return super()._facts() | search | tests
