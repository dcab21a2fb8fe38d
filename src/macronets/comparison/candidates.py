"""The models that `compare` knows by name."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from difflib import get_close_matches
from typing import Any, Literal, NamedTuple

from macronets.errors import InputError
from macronets.forecasting.baselines import UCSV, Drift, Theta
from macronets.forecasting.chronos.forecaster import Chronos
from macronets.forecasting.ensemble.forecasters import (
    Ensemble,
    EnsembleOptions,
    PooledNetwork,
    PretrainedNetwork,
    RobustRidge,
)
from macronets.forecasting.forecasters import Forecaster, NoChange
from macronets.forecasting.prepared import Form, Prepared
from macronets.inputs.names import numbered
from macronets.models.bayesian_network import BayesianNetwork
from macronets.models.kernel_regression import NadarayaWatson
from macronets.models.linear import LeastSquares
from macronets.models.local_global.network import LinearLocalGlobalNetwork
from macronets.models.ncstar import NCSTAR
from macronets.models.pool import PoolNetwork
from macronets.models.psc_search import PSCSearch
from macronets.models.selection.autometrics import Autometrics
from macronets.models.selection.bridge import MarginalBridge
from macronets.models.selection.quicknet import QuickNet, QuickNetSG
from macronets.models.sieve import LogisticSieve, RadialBasisSieve, RidgeletSieve
from macronets.models.stochastic_network import StochasticNetwork
from macronets.models.thick import ThickModel
from macronets.models.threshold import ThresholdAutoregression
from macronets.models.two_step import ElmanNetwork, FeedforwardNetwork

AR = "ar"
DIRECT_AR = "ar-direct"
RANDOM_WALK = "random-walk"
COMBINATION = "combination"
ENSEMBLE = "ensemble"
PRETRAINED = "pretrained"
POOLED = "pooled"
CHRONOS = "chronos"
DIRECT = "-direct"
_OURS = "macronets-"  # before the name of a model of ours, if the user's own has taken it
Kind = Literal["benchmark", "network", "other"]
Models = str | Chronos | Sequence[str | Chronos] | None


@dataclass(frozen=True)
class Candidate:
    """A regressor or a forecaster. Those of one `family` share their compiled kernels.

    A "shared" or "baseline" model is a class, which is built for each series. Forecasts that the
    user supplied have no model. What is the user's own `is_filtered` only if they ask.
    """

    model: Any
    about: str
    family: str = ""
    kind: Kind = "network"
    direct: bool = False
    is_filtered: bool = True
    is_supplied: bool = False

    @property
    def is_regressor(self) -> bool:
        """Whether `compare` prepares the series for it. A forecaster gets the series as it is."""
        return hasattr(self.model, "fit")

    @property
    def is_built_for_each_series(self) -> bool:
        """Whether `model` is a class of ours, which takes the settings of the series."""
        return self.family in ("shared", "baseline")

    @property
    def joins_combination(self) -> bool:
        """Whether it is an AR or one of the papers' networks."""
        return self.is_regressor and self.kind != "other"

    @property
    def caveat(self) -> str:
        """What to say wherever its accuracy is shown, if anything."""
        return str(getattr(self.model, "caveat", ""))

    def forecaster(self, form: Form, options: EnsembleOptions) -> Forecaster:
        """What the backtest drives."""
        if self.is_built_for_each_series:
            return self._built(form, options)
        if self.is_regressor:
            return Prepared(self._sized, form, self.direct, linear=self.kind == "benchmark")
        forecaster: Forecaster = self.model
        return forecaster

    def _built(self, form: Form, options: EnsembleOptions) -> Forecaster:
        offered = dict(options)
        if self.family == "baseline":  # it has no test of its own for a unit root
            offered["differences"] = form.differences
        taken = {field.name for field in fields(self.model)}
        built: Forecaster = self.model(**{key: offered[key] for key in taken & offered.keys()})
        return built

    def _sized(self, inputs: int) -> Any:
        if self.family != "two-step":
            return self.model
        lags = sorted({1, min(2, inputs), (inputs + 1) // 2, inputs})
        return PSCSearch(self.model, lags, hidden_units=(2, 3, 4))


def _family(family: str, source: str) -> Callable[..., Candidate]:
    return lambda model, about, **rest: Candidate(model, f"{about} ({source})", family, **rest)


_sieve = _family("sieve", "Chen, Racine and Swanson")
_two_step = _family("two-step", "Kuan and Liu")
_gated = _family("gated", "Suarez-Farinas, Pedreira and Medeiros")
_pool = _family("pool", "Kock and Terasvirta")
_genetic = _family("genetic", "McNelis and McAdam")

CANDIDATES = {
    RANDOM_WALK: Candidate(NoChange(), "No change", kind="benchmark"),
    AR: Candidate(LeastSquares(), "Autoregression, with its order by AIC", kind="benchmark"),
    ENSEMBLE: Candidate(
        Ensemble, "Mean of a direct AR, the ridge, Theta and the shared networks", "shared", "other"
    ),
    "ridge": Candidate(
        RobustRidge, "Robust ridge on changes scaled by volatility", "shared", "other"
    ),
    PRETRAINED: Candidate(PretrainedNetwork, "Network trained on simulated series", "shared"),
    POOLED: Candidate(PooledNetwork, "Network trained on the whole panel", "shared"),
    "logistic-sieve": _sieve(LogisticSieve(), "Sieve of logistic units"),
    "radial-sieve": _sieve(RadialBasisSieve(), "Sieve of radial basis units"),
    "ridgelet-sieve": _sieve(RidgeletSieve(), "Sieve of ridgelets"),
    "feedforward": _two_step(FeedforwardNetwork(), "Feedforward network, sized by PSC"),
    "elman": _two_step(ElmanNetwork(), "Recurrent network, sized by PSC", direct=True),
    "lgnn": _gated(LinearLocalGlobalNetwork(n_directions=200), "Linear local-global network"),
    "ncstar": _gated(NCSTAR(n_directions=200), "Neuro-coefficient smooth transition"),
    "stochastic": _gated(StochasticNetwork(), "Stochastic network"),
    "bayesian": _gated(BayesianNetwork(hidden_units=5), "Network under Bayesian regularisation"),
    "quicknet": _pool(PoolNetwork(QuickNet()), "Random units chosen by QuickNet"),
    "quicknet-sg": _pool(PoolNetwork(QuickNetSG()), "Random units chosen by F tests"),
    "bridge": _pool(PoolNetwork(MarginalBridge()), "Random units chosen by marginal bridge"),
    "autometrics": _pool(PoolNetwork(Autometrics()), "Random units chosen general to specific"),
    "thick": _genetic(ThickModel(), "Trimmed mean of 20 genetic networks"),
    "threshold": Candidate(ThresholdAutoregression(), "Threshold autoregression", kind="other"),
    "kernel": Candidate(NadarayaWatson(), "Nadaraya-Watson regression", kind="other"),
    "drift": Candidate(Drift, "Random walk with drift", "baseline", "benchmark"),
    "theta": Candidate(Theta, "The Theta method", "baseline", "benchmark"),
    "ucsv": Candidate(
        UCSV, "Unobserved components, stochastic volatility", "baseline", "benchmark"
    ),
}
_NOT_ALWAYS = ("quicknet-sg", "threshold", "kernel", "drift", "theta", "ucsv", PRETRAINED, POOLED)
DEFAULT_MODELS = (
    *(name for name in CANDIDATES if name not in _NOT_ALWAYS),
    *(name + DIRECT for name in (AR, "logistic-sieve", "quicknet")),
    COMBINATION,
)
_COMBINATION = Candidate(None, "Mean of the median direct and the median recursive forecast")
# Not among CANDIDATES, which every installation can run. It is built as the baselines are.
_CHRONOS = Candidate(Chronos, "Chronos-2, whose backtest is not real time", "baseline", "other")


class Lineup(NamedTuple):
    """The models for a series without predictors and for one with, and whether they were named."""

    alone: dict[str, Candidate]
    with_predictors: dict[str, Candidate]
    is_named: bool
    filter_own: bool = False

    @classmethod
    def of(
        cls,
        models: Models,
        extra: Mapping[str, Any],
        filter_own: bool = False,
        benchmark: str | None = None,
    ) -> "Lineup":
        """From the arguments of `compare`. `benchmark` runs too, if it is one of our models."""
        names, extra = _with_instances_as_extra(models, extra)
        wanted = _wanted(names)
        if benchmark is not None and benchmark not in extra:
            wanted.append(spelt(benchmark))
        alone = choose(wanted, extra, exogenous=False, filter_own=filter_own)
        with_predictors = choose(wanted, extra, exogenous=True, filter_own=filter_own)
        return cls(alone, with_predictors, names is not None, filter_own)

    @property
    def asks_for_pooled(self) -> bool:
        """Whether the user named the pooled network, which then runs however small the panel."""
        return self.is_named and name_of(PooledNetwork, self.alone) is not None


def _with_instances_as_extra(
    models: Models, extra: Mapping[str, Any]
) -> tuple[Any, Mapping[str, Any]]:
    """A `Chronos` with options of its own may stand among the names. It runs as an extra model."""
    listed = [models] if isinstance(models, Chronos) else models
    if not isinstance(listed, list | tuple):
        return models, extra
    instances = [(CHRONOS, model) for model in listed if isinstance(model, Chronos)]
    if not instances:
        return models, extra
    names = [model for model in listed if not isinstance(model, Chronos)]
    return names, numbered([*extra.items(), *instances])


def choose(
    names: str | Sequence[str] | None,
    extra: Mapping[str, Any],
    exogenous: bool,
    filter_own: bool = False,
) -> dict[str, Candidate]:
    """The benchmarks, the ensemble, the named models and the user's own."""
    wanted = _wanted(names)
    always = [RANDOM_WALK, ENSEMBLE, AR]
    if exogenous or COMBINATION in wanted:
        always.append(DIRECT_AR)
    chosen = dict(_ours(name, extra, exogenous) for name in dict.fromkeys([*always, *wanted]))
    for name, model in extra.items():
        if not isinstance(name, str) or name in chosen or name == COMBINATION:
            raise InputError(f"{name!r} cannot name an extra model: choose other text")
        chosen[name] = replace(_users(name, model, exogenous), is_filtered=filter_own)
    has_network = any(c.kind == "network" and c.is_regressor for c in chosen.values())
    if COMBINATION in chosen and not has_network:
        chosen[COMBINATION] = replace(_COMBINATION, kind="benchmark")  # it mixes only the ARs
    return chosen


def _wanted(names: str | Sequence[str] | None) -> list[str]:
    if names is None:
        return [*DEFAULT_MODELS, PRETRAINED, POOLED]
    listed = names.split(",") if isinstance(names, str) else names
    is_list = isinstance(listed, Collection) and not isinstance(listed, Mapping)
    if not (is_list and all(isinstance(name, str) for name in listed)):
        raise InputError("models takes names: pass your own models as extra")
    return [spelt(name) for name in listed if name.strip()]


def spelt(name: str) -> str:
    """A name as CANDIDATES spells it."""
    return name.strip().lower().replace("_", "-")


def running_name(name: str, entrants: Collection[str]) -> str:
    """What a model that was asked for by name is called in a race. Predictors drop "-direct"."""
    forms = (name, spelt(name), _OURS + spelt(name), spelt(name).removesuffix(DIRECT))
    return next((form for form in forms if form in entrants), name)


def require_known(name: str, own: Collection[str] = ()) -> None:
    """Refuse a name that is neither one of our models nor one of the user's `own`."""
    if name not in own:
        _named(spelt(name), own)


def _ours(name: str, taken: Collection[str], exogenous: bool) -> tuple[str, Candidate]:
    """One of our models, and the name under which it runs."""
    candidate = _named(name)
    # Only a direct forecast can use variables whose future is unknown.
    if exogenous and candidate.kind != "benchmark" and name != COMBINATION:
        name = name.removesuffix(DIRECT)
        candidate = replace(candidate, direct=True)
    if name in taken and candidate.is_built_for_each_series:
        name = _OURS + name
    return name, candidate


def _users(name: str, model: Any, exogenous: bool) -> Candidate:
    is_regressor = hasattr(model, "fit")
    if isinstance(model, type) or not (is_regressor or hasattr(model, "specify")):
        raise InputError(f"extra[{name!r}] must be a regressor or a forecaster, not {model!r}")
    direct = is_regressor and (exogenous or getattr(model, "sequential", False))
    return Candidate(model, type(model).__name__, kind="other", direct=direct)


def name_of(model: type, models: Mapping[str, Candidate]) -> str | None:
    """What the ensemble or one of its members is called among the chosen models."""
    return next((name for name, candidate in models.items() if candidate.model is model), None)


def _named(name: str, own: Collection[str] = ()) -> Candidate:
    if name == COMBINATION:
        return _COMBINATION
    if name == CHRONOS:
        return _CHRONOS
    if name in CANDIDATES:
        return CANDIDATES[name]
    base = CANDIDATES.get(name.removesuffix(DIRECT))
    if base and base.is_regressor:
        return replace(base, direct=True)
    known = [*own, *CANDIDATES, CHRONOS, COMBINATION]
    near = "".join(f" (did you mean {match}?)" for match in get_close_matches(name, known, 1))
    raise InputError(
        f"there is no model {name!r}{near}: choose from {', '.join(known)}, or add {DIRECT} to "
        "a name for its direct forecasts"
    )
