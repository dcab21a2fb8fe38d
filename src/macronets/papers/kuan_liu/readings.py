"""What Kuan and Liu (1995) leave open. docs/verdicts.md has the terms."""

from datetime import date, timedelta
from typing import Any

from macronets.data.catalogue import entry_of
from macronets.papers.kuan_liu.controls import controls
from macronets.papers.kuan_liu.quantities import (
    ARMA_SIGNS,
    LOWER_ON_THE_POUND,
    MEAN_LAGS,
    MEAN_UNITS,
    SPREAD_OF_PSC,
    Counts,
    counts_at,
)
from macronets.papers.kuan_liu.settings import Code, Settings
from macronets.replication.published import published_numbers
from macronets.replication.readings import (
    Fingerprint,
    OpenPoint,
    Quantity,
    Reading,
    Readings,
    Share,
)

# Where no published value is at stake, a reading is spared the networks that Tables I to V name,
# and some are also spared the ARMA models.
NO_NAMED_NETWORKS: dict[str, Any] = {"named": []}
NO_ARMA_MODELS: dict[str, Any] = {"arma": {"largest_order": 0, "benchmarks": []}}

# Where the config gives no number. A standing needs three seeds, and a probe enters none.
SEEDS_OF_A_READING = 3
SEEDS_OF_A_PROBE = 1

# The scorecard's limits for a close order and for a close scaled error.
CLOSE_SIZE = 1.0
CLOSE_RATIO = 0.02

DAYS_A_YEAR = 365.25
TRADING_DAYS_A_YEAR = 251


def readings(settings: Settings) -> Readings:
    """The open points, in the order of the report."""
    counts = counts_at(settings.significance)
    return Readings(
        headline=counts.lower_error,
        points=[
            benchmark(settings, counts),
            order(settings, counts),
            unchanged_days(settings, counts),
            prices(settings, counts),
            stale_quotes(counts),
            newton_start(counts),
            psc_days(settings, counts),
            least_squares(counts),
            stopping(settings, counts),
            units(settings, counts),
            inputs(counts),
            starts(settings),
            years(settings, counts),
        ],
        seeds=all_seeds(settings),
        other_seeds=settings.robustness.other_seeds or SEEDS_OF_A_READING,
        shows=[
            counts.timing,
            counts.currencies,
            counts.two_or_more,
            *counts.by_currency,
        ],
        controls=controls(settings, counts),
    )


def benchmark(settings: Settings, counts: Counts) -> OpenPoint:
    """These readings fit no network anew, so they can afford all the seeds."""
    return OpenPoint(
        name="benchmark",
        question="Does the random walk have a drift?",
        main=Reading(
            name="no drift",
            ground="text",
            why="Section 4; Table VI's signs agree.",
            settings={"arma": {"constant": False}},
            after_results=True,
            seeds=all_seeds(settings),
        ),
        others=[
            Reading(
                name="drift",
                ground="probe",
                why="Each ARMA model gets a mean.",
                settings={"arma": {"constant": True}},
                seeds=all_seeds(settings),
            ),
        ],
        shows=[counts.timing, counts.currencies, LOWER_ON_THE_POUND, ARMA_SIGNS],
    )


def order(settings: Settings, counts: Counts) -> OpenPoint:
    return OpenPoint(
        name="order",
        question="How many networks are significant where there is nothing to forecast but a "
        "drift?",
        main=Reading(
            name="in time",
            ground="text",
            settings={"sample": {"shuffled": False}},
        ),
        others=[
            Reading(
                name="shuffled",
                ground="probe",
                why="Unlike the placebo, this also erases the dollar's rise in the test days.",
                settings=NO_NAMED_NETWORKS | NO_ARMA_MODELS | {"sample": {"shuffled": True}},
                seeds=probe_seeds(settings),
            ),
        ],
        shows=[counts.timing, counts.currencies],
    )


def unchanged_days(settings: Settings, counts: Counts) -> OpenPoint:
    """These readings only score the main forecasts anew, so they can afford all the seeds."""
    return OpenPoint(
        name="unchanged_days",
        question="What is the sign of a day of no change?",
        main=Reading(
            name="rises",
            ground="fingerprint",
            why="Nearest to Table VI's in-sample shares.",
            settings={"unchanged": "up"},
            after_results=True,
            seeds=all_seeds(settings),
        ),
        others=[
            Reading(
                name="misses",
                ground="fingerprint",
                why="The rule that Tables I and VII imply.",
                settings={"unchanged": "miss"},
                after_results=True,
                seeds=all_seeds(settings),
            ),
            Reading(
                name="falls",
                ground="ours",
                settings={"unchanged": "down"},
                seeds=all_seeds(settings),
            ),
            Reading(
                name="left out",
                ground="ours",
                settings={"unchanged": "drop"},
                seeds=all_seeds(settings),
            ),
        ],
        shows=[counts.timing, counts.currencies, ARMA_SIGNS],
    )


def prices(settings: Settings, counts: Counts) -> OpenPoint:
    currencies = without_the_euro(settings.currencies)
    main = Reading(
        name="Verbeek's",
        ground="ours",
        settings={"sample": {"prices": "verbeek"}, "currencies": currencies},
    )
    others = [
        Reading(
            name="the authors'",
            ground="text",
            why="If they are in data_dir.",
            settings={
                "sample": {"prices": "authors"},
                "currencies": currencies,
                "unchanged": "miss",
            },
        ),
    ]
    noon_currencies = without_the_euro(settings.robustness.noon_rates)
    if noon_currencies:
        others.append(
            Reading(
                name="noon rates",
                ground="ours",
                settings={"sample": {"prices": "noon"}, "currencies": noon_currencies},
            )
        )
    return OpenPoint(
        name="prices",
        question="Which prices stand in for the authors' opening bids?",
        main=main,
        others=others,
        changes="data",
        shows=[counts.timing, counts.currencies, *counts.by_currency],
    )


def stale_quotes(counts: Counts) -> OpenPoint:
    return OpenPoint(
        name="stale_quotes",
        question="Do the days on which all five prices repeat belong in the sample?",
        main=Reading(
            name="kept",
            ground="ours",
            why="The file as it is published, whose count of prices is nearer to the paper's.",
            settings={"sample": {"drop_stale": False}},
        ),
        others=[
            Reading(
                name="left out",
                ground="ours",
                why="The pound's days of no change come nearer to those that Table VII implies.",
                settings={"sample": {"drop_stale": True}} | NO_NAMED_NETWORKS,
                after_results=True,
            ),
        ],
        changes="data",
        shows=[counts.timing, counts.currencies, *counts.by_currency],
    )


def newton_start(counts: Counts) -> OpenPoint:
    return OpenPoint(
        name="newton_start",
        question="Does s start the Newton matrix or its inverse?",
        main=Reading(
            name="matrix",
            ground="text",
            why="As the appendix prints it.",
            settings={"networks": {"newton_start": "matrix"}},
        ),
        others=[
            Reading(
                name="inverse",
                ground="fingerprint",
                why="As in recursive least squares. Nearer to the printed recursive RMSPEs.",
                settings={"networks": {"newton_start": "inverse"}},
                after_results=True,
            ),
        ],
        shows=[counts.timing, counts.currencies],
        fingerprints=[
            near_the_papers(MEAN_LAGS, CLOSE_SIZE),
            near_the_papers(MEAN_UNITS, CLOSE_SIZE),
            near_the_papers(SPREAD_OF_PSC, CLOSE_RATIO),
        ],
    )


def psc_days(settings: Settings, counts: Counts) -> OpenPoint:
    return OpenPoint(
        name="psc_days",
        question="Which days does PSC leave out?",
        main=Reading(
            name="L + 65",
            ground="text",
            why="Footnote 1.",
            settings={"networks": {"skip_lags": False, "common_days": False}},
        ),
        others=[
            Reading(
                name="2L + 65",
                ground="ours",
                why="If its k counts errors.",
                settings={"networks": {"skip_lags": True, "common_days": False}},
                seeds=probe_seeds(settings),
            ),
            Reading(
                name="the same for all lags",
                ground="probe",
                settings={"networks": {"common_days": True}} | NO_NAMED_NETWORKS,
                seeds=probe_seeds(settings),
            ),
        ],
        shows=[counts.timing, counts.currencies],
    )


def least_squares(counts: Counts) -> OpenPoint:
    return OpenPoint(
        name="least_squares",
        question="Does the routine for least squares matter, on a nearly flat sum of squares?",
        main=Reading(
            name="MINPACK",
            ground="text",
            why="Section 3.3 names its LMDER.",
            settings={"networks": {"solver": "minpack"}},
        ),
        others=[
            Reading(
                name="our routine",
                ground="ours",
                why="The library's Levenberg-Marquardt, which damps its steps by another rule.",
                settings={"networks": {"solver": "own"}} | NO_NAMED_NETWORKS,
            ),
        ],
        shows=[counts.timing, counts.currencies],
    )


def stopping(settings: Settings, counts: Counts) -> OpenPoint:
    few_iterations = settings.robustness.few_iterations
    return OpenPoint(
        name="stopping",
        question="When does least squares stop?",
        main=Reading(
            name=f"after up to {settings.networks.max_iter} iterations",
            ground="ours",
            why="The paper gives no rule.",
        ),
        others=[
            Reading(
                name=f"after {few_iterations} iterations",
                ground="probe",
                why="Section 3.3 minimises the sum of squares, and these fits stop well short.",
                settings={"networks": {"max_iter": few_iterations}},
                seeds=probe_seeds(settings),
            ),
        ],
        shows=[counts.timing, counts.currencies],
    )


def units(settings: Settings, counts: Counts) -> OpenPoint:
    return OpenPoint(
        name="units",
        question="Are the changes standardised?",
        main=Reading(
            name="per cent",
            ground="text",
            why="Section 4 multiplies them by 100.",
            settings={"networks": {"standardize": False}},
        ),
        others=[
            Reading(
                name="standardised",
                ground="probe",
                settings={"networks": {"standardize": True}} | NO_NAMED_NETWORKS,
                seeds=probe_seeds(settings),
            ),
        ],
        shows=[counts.timing, counts.currencies],
    )


def inputs(counts: Counts) -> OpenPoint:
    """Section 4 reports this experiment in one sentence, without its lags or its numbers."""
    return OpenPoint(
        name="inputs",
        question="Do the other currencies' changes help, as further inputs?",
        main=Reading(
            name="own lags",
            ground="text",
            why="The networks of Tables I to V.",
            settings={"networks": {"other_lags": 0}},
        ),
        others=[
            Reading(
                name="and one lag of the others",
                ground="probe",
                why="The authors tried such networks, found little, and print no results.",
                settings={"networks": {"other_lags": 1}} | NO_NAMED_NETWORKS,
            ),
        ],
        shows=[counts.timing, counts.currencies, *counts.by_currency],
    )


def starts(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="starts",
        question="How often do the two networks that the paper singles out pass?",
        main=Reading(name="few seeds", ground="ours"),
        others=[
            Reading(name="many seeds", ground="probe", seeds=settings.robustness.seeds),
        ],
        share=Share(
            description="the models of Table VII alone",
            settings=NO_NAMED_NETWORKS | {"currencies": ["BP", "JY"]},
            jobs=("named", "arma"),
        ),
    )


def years(settings: Settings, counts: Counts) -> OpenPoint:
    others = []
    for first, last in later_samples(settings):
        noon_rates = {
            "sample": {"first": str(first), "last": str(last), "prices": "noon"},
            "currencies": settings.robustness.noon_rates,
        }
        others.append(
            Reading(
                name=f"{first:%Y-%m} to {last:%Y-%m}",
                ground="probe",
                settings=NO_NAMED_NETWORKS | NO_ARMA_MODELS | noon_rates,
                seeds=probe_seeds(settings),
            )
        )
    return OpenPoint(
        name="years",
        question="Does the result hold in later years, on noon rates?",
        main=Reading(name="the paper's", ground="text"),
        others=others,
        changes="sample",
        shows=[counts.timing, counts.currencies],
    )


def all_seeds(settings: Settings) -> int:
    """The seeds of the main reading. The run's own is always there."""
    return max(settings.robustness.selection_seeds, 1)


def probe_seeds(settings: Settings) -> int:
    """The seeds of a reading that fits networks anew and enters no standing."""
    return settings.robustness.other_seeds or SEEDS_OF_A_PROBE


def near_the_papers(quantity: Quantity, tolerance: float) -> Fingerprint:
    published = quantity.of(published_numbers("kuan_liu"))
    return Fingerprint(quantity, published - tolerance, published + tolerance)


def without_the_euro(currencies: list[Code]) -> list[Code]:
    """Those that existed in the paper's years."""
    return [code for code in currencies if code != "EU"]


def later_samples(settings: Settings) -> list[tuple[date, date]]:
    """The first and last days of samples that follow one another, from the paper's last day on."""
    if not settings.robustness.noon_rates:
        return []
    length = timedelta(days=settings.robustness.later_days * DAYS_A_YEAR / TRADING_DAYS_A_YEAR)
    _, end_of_the_data = entry_of("usd_per_gbp_noon").span
    samples = []
    first = date.fromisoformat(settings.sample.last)
    while str(first + length) <= end_of_the_data:
        samples.append((first, first + length))
        first += length
    return samples
