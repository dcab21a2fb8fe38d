"""What the paper leaves open, and the other answers that `snakemake robustness` runs."""

from operator import itemgetter

from macronets.papers.chen_racine_swanson.settings import NAMES, NETWORKS, Settings
from macronets.replication.readings import OpenPoint, Quantity, Reading, Readings, Share

RATIO = Quantity(
    "The networks' mean FMSE over the linear model's",
    lambda v: sum(v["1", model, "fmse"] for model in NETWORKS) / 3 / v["1", "linear", "fmse"],
    even=1.0,
)
FMSE = {m: Quantity(f"{NAMES[m]} FMSE", itemgetter(("1", m, "fmse"))) for m in NAMES}
THREE_LAGS = Quantity("Linear FMSE, three lags†", itemgetter(("lags", "3", "fmse")))


def _data(settings: Settings, share: Share) -> OpenPoint:
    first = settings.first_origin if "1986" < (settings.first_origin or "") < "1995" else None
    ours = dict.fromkeys(("gdp", "deflator", "vintage", "last_origin")) | {"first_origin": first}
    why = "The last that starts before 1948 and precedes the revision of 1996. It lacks 1995Q4."
    main = Reading("1995Q4 vintage if available", "text", why, ours)
    why = "The first with 1995Q4. It starts in 1959Q3, and its linear model lacks the paper's lags."
    others = [Reading("1996Q2 vintage", "text", why, ours | {"vintage": "1996Q2"})]
    why = "The main vintage, cut so that the linear errors and ADF come nearer the paper's."
    others += [Reading("from 1959Q3", "probe", why, ours | {"start": "1959Q3"}, True)]
    why = "Each origin has the vintage then current, and each outcome is the first release."
    others += [Reading("real time", "probe", why, ours | {"vintage": "real time"})]
    # All three start as late as 1959Q3, at some origins or at all.
    named = {reading.name: reading for reading in others if settings.quarters_needed <= 104}
    for vintage in settings.robustness.vintages:
        changes = vintage.model_dump(exclude={"name"}, exclude_none=True) | {"vintage": None}
        named[vintage.name] = Reading(vintage.name, "probe", settings=changes)
    question = "Which vintage of GDP and its deflator stands in for the authors' CITIBASE file?"
    shows = [*FMSE.values(), Quantity("Linear FMAE", itemgetter(("1", "linear", "fmae")))]
    return OpenPoint("data", question, main, list(named.values()), "data", share, shows)


def _fitting(settings: Settings, share: Share) -> OpenPoint:
    why = "Equations 4 to 6 bound the weights, and define each estimate as the optimum."
    main = Reading("bounded and converged", "text", why, {"network": {"bounded": True}})
    why = "The paper gives no values for max_weight, min_width and reach."
    others = [
        Reading("bounds {:g}, {:g}, {:g}".format(*own.values()), "ours", why, {"network": own})
        for own in map(vars, dict.fromkeys(settings.robustness.bounds))
    ]
    why = "The optimiser is not described. Each start gets three steps, and the winner three more."
    seeds = settings.robustness.seeds + 1
    others += [
        Reading("three iterations", "ours", why, {"network": {"max_iter": 3}}, True, seeds),
        Reading("no bounds", "probe", "The paper has them.", {"network": {"bounded": False}}),
        Reading("one start", "probe", "Section 4.3 has five.", {"network": {"restarts": 1}}),
    ]
    question = "How tightly are the networks bounded, and how far are they fitted?"
    return OpenPoint("fitting", question, main, others, share=share, shows=list(FMSE.values()))


def readings(settings: Settings) -> Readings:
    """The main reading's seeds run the whole search, and the others its smaller networks."""
    most, later = min(settings.network.max_units, 2), settings.robustness.later
    small = Share(f"networks of up to {most} units", {"network": {"max_units": most}}, ("mean_*",))
    tested = Share(small.description, small.settings, ("mean_*", "pretests"))
    both = f"{small.description}, with and without their linear part"
    pure = Share(both, small.settings, ("mean_*", "nonpara*"))
    since = later.model_dump(exclude={"calm_until"}, exclude_none=True)
    since |= {"last_origin": later.last_origin or "latest", "vintage": None}
    until = later.calm_until
    spans = {f"later, to {until}": since | {"scored_until": until}, "all later": since}
    probes = [Reading(name, "probe", settings=changes) for name, changes in spans.items()]
    question = "Do the networks win in the years since the paper's sample?"
    main = Reading("the paper's", "text")
    years = OpenPoint("years", question, main, probes, "sample", small, list(FMSE.values()))
    why = "The gap starts in 1955Q3, and the two variables may have been tested together."
    unit_roots = OpenPoint(
        "unit_roots",
        "On which sample is inflation tested for a unit root?",
        Reading("its own", "text", "The data start in 1948.", {"unit_root_sample": "own"}),
        [Reading("the gap's", "fingerprint", why, {"unit_root_sample": "gap"}, True)],
        share=Share("the pre-tests", jobs=("pretests",)),
        shows=[
            Quantity(name, itemgetter(("text", "inflation", test)), ".2f")
            for name, test in (("ADF", "adf"), ("Phillips-Perron", "phillips_perron"))
        ],
    )
    points = [_data(settings, tested), _fitting(settings, pure), unit_roots, years]
    seeds = settings.robustness.seeds + 1
    shows = [*FMSE.values(), THREE_LAGS]
    own = Share("the models of Table 1", jobs=("mean_*", "lags_*", "pretests"))
    return Readings(RATIO, points, seeds, min(seeds, 3), share=own, shows=shows)
