"""The models that `compare` knows by name."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from difflib import get_close_matches
from typing import Any, Literal

from macronets.errors import InputError
from macronets.forecasting.baselines import UCSV, Drift, Theta
from macronets.forecasting.ensemble import Ensemble, PooledNetwork, PretrainedNetwork, RobustRidge
from macronets.forecasting.forecasters import Forecaster, NoChange
from macronets.forecasting.prepared import Form, Prepared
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

AR, DIRECT_AR, RANDOM_WALK, COMBINATION = "ar", "ar-direct", "random-walk", "combination"
ENSEMBLE, PRETRAINED, POOLED = "ensemble", "pretrained", "pooled"
_DIRECT = "-direct"
_OURS = "macronets-"  # before the name of a model of ours, if the user's own has taken it
_YIELDING = ("shared", "baseline")
Kind = Literal["benchmark", "network", "other"]


@dataclass(frozen=True)
class Candidate:
    """A regressor or a forecaster. Those of one `family` share their compiled kernels.

    A "shared" or "baseline" model is a class, which is built for each series.
    """

    model: Any
    about: str
    family: str = ""
    kind: Kind = "network"
    direct: bool = False

    @property
    def is_regressor(self) -> bool:
        """Whether `compare` prepares the series for it. A forecaster gets the series as it is."""
        return hasattr(self.model, "fit")

    def forecaster(self, form: Form, **options: Any) -> Forecaster:
        """What the backtest drives. `options` are those of the ensemble."""
        if self.family in _YIELDING:
            taken = {field.name for field in fields(self.model)}
            wanted = {"differences": form.differences} if self.family == "baseline" else {}
            built: Forecaster = self.model(
                **{key: value for key, value in (options | wanted).items() if key in taken}
            )
            return built
        if not self.is_regressor:
            forecaster: Forecaster = self.model
            return forecaster
        return Prepared(self._sized, form, self.direct, linear=self.kind == "benchmark")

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
        Ensemble, "Mean of a direct AR, the ridge and the shared networks", "shared", "other"
    ),
    "ridge": Candidate(
        RobustRidge, "Robust ridge on changes scaled by volatility", "shared", "other"
    ),
    PRETRAINED: Candidate(
        PretrainedNetwork, "Network trained on FRED-MD before the origin", "shared"
    ),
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
    *(name + _DIRECT for name in (AR, "logistic-sieve", "quicknet")),
    COMBINATION,
)
_COMBINATION = Candidate(None, "Mean of the median direct and the median recursive forecast")


def choose(
    names: str | Sequence[str] | None, extra: Mapping[str, Any], exogenous: bool
) -> dict[str, Candidate]:
    """The benchmarks, the ensemble, the named models and the user's own."""
    several = isinstance(names, Collection) and not isinstance(names, Mapping)
    if names is not None and not (several and all(isinstance(name, str) for name in names)):
        raise InputError("models takes names: pass your own models as extra")
    asked = names.split(",") if isinstance(names, str) else names
    every = (*DEFAULT_MODELS, PRETRAINED, POOLED)
    listed = every if asked is None else [str(name).strip().lower() for name in asked]
    wanted = [name.replace("_", "-") for name in listed if name]
    always = [
        RANDOM_WALK,
        ENSEMBLE,
        AR,
        *([DIRECT_AR] if exogenous or COMBINATION in wanted else []),
    ]
    chosen = {}
    for name in dict.fromkeys([*always, *wanted]):
        candidate = _named(name)
        # Only a direct forecast can use variables whose future is unknown.
        if exogenous and candidate.kind != "benchmark" and name != COMBINATION:
            name, candidate = name.removesuffix(_DIRECT), replace(candidate, direct=True)
        chosen[_OURS + name if name in extra and candidate.family in _YIELDING else name] = (
            candidate
        )
    for name, model in extra.items():
        if not isinstance(name, str) or name in chosen or name == COMBINATION:
            raise InputError(f"{name!r} cannot name an extra model: choose other text")
        if isinstance(model, type) or not (hasattr(model, "fit") or hasattr(model, "specify")):
            raise InputError(f"extra[{name!r}] must be a regressor or a forecaster, not {model!r}")
        direct = hasattr(model, "fit") and (exogenous or getattr(model, "sequential", False))
        chosen[name] = Candidate(model, type(model).__name__, kind="other", direct=direct)
    if COMBINATION in chosen and not any(
        c.kind == "network" and c.is_regressor for c in chosen.values()
    ):
        chosen[COMBINATION] = replace(_COMBINATION, kind="benchmark")  # it mixes only the ARs
    return chosen


def name_of(model: type, models: Mapping[str, Candidate]) -> str | None:
    """What the ensemble or one of its members is called among the chosen models."""
    return next((name for name, candidate in models.items() if candidate.model is model), None)


def _named(name: str) -> Candidate:
    if name == COMBINATION:
        return _COMBINATION
    if name in CANDIDATES:
        return CANDIDATES[name]
    base = CANDIDATES.get(name.removesuffix(_DIRECT))
    if base and base.is_regressor:
        return replace(base, direct=True)
    known = [*CANDIDATES, COMBINATION]
    near = "".join(f" (did you mean {match}?)" for match in get_close_matches(name, known, 1))
    raise InputError(
        f"there is no model {name!r}{near}: choose from {', '.join(known)}, or add {_DIRECT} to "
        "a name for its direct forecasts"
    )
