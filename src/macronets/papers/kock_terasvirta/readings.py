"""What Kock and Teräsvirta (2016) leave open. docs/verdicts.md has the terms.

The costly readings run on a share of the experiment, beside the main one. The shares are at the end
of this file.
"""

from typing import Any

from macronets.papers.kock_terasvirta.plan import parts
from macronets.papers.kock_terasvirta.quantities import (
    AUTOMETRICS_SIZES,
    AUTOMETRICS_SIZES_ON_PRICES,
    HEADLINE,
    KERNEL_RATIOS,
    LSTAR2_NO_CHANGE,
    MEAN_RATIOS,
    POOL_FINGERPRINTS,
    QN_SG_RATIO_ON_LEVELS,
    QN_SG_SIZE_ON_LEVELS,
    TRUE_SUNSPOT_RMSFE,
)
from macronets.papers.kock_terasvirta.settings import Settings
from macronets.replication.readings import OpenPoint, Reading, Readings, Share

# The range of the standard deviation of a hidden unit's index.
STEEP = None  # which stands for 1.25^k, with k up to 20
GENTLE = [1.25, 1.75]
WHY_STEEP = (
    "As we recall the authors' recipe; chosen among nine by the paper's sizes and explosions."
)


def readings(settings: Settings) -> Readings:
    """The open points, in the order of the report."""
    return Readings(
        headline=HEADLINE,
        points=[
            slopes(settings),
            centres(settings),
            floor(settings),
            pool(settings),
            level(settings),
            diagnostics(settings),
            quicknet_sg(settings),
            validation(settings),
            bandwidth(),
            processes(settings),
            sample(settings),
        ],
        crossed=[("slopes", "centres", "floor")],
        seeds=1 + settings.robustness.seeds,  # the run's own, and the further ones
        other_seeds=settings.robustness.reading_seeds,
        share=ALL_PRICES,
        shows=[*MEAN_RATIOS, *POOL_FINGERPRINTS],
    )


def slopes(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="slopes",
        question="How steep are the hidden units?",
        main=Reading(
            name="steep",
            ground="fingerprint",
            why=WHY_STEEP,
            settings={"models": {"index_spread": STEEP}},
            after_results=True,
        ),
        others=[
            Reading(
                name="gentle",
                ground="ours",
                why="The library's default: 1.25 to 1.75.",
                settings={"models": {"index_spread": GENTLE}},
            ),
        ],
        share=prices_without_autometrics(settings),
        shows=[*MEAN_RATIOS, *POOL_FINGERPRINTS],
    )


def centres(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="centres",
        question="Where are they centred?",
        main=Reading(
            name="range",
            ground="fingerprint",
            why="On the index's widened range.",
            settings={"models": {"centres": "range"}},
            after_results=True,
        ),
        others=[
            Reading(
                name="rows",
                ground="ours",
                why="At a row of the sample.",
                settings={"models": {"centres": "rows"}},
            ),
        ],
        share=prices_without_autometrics(settings),
    )


def floor(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="floor",
        question="How much must they vary?",
        main=Reading(
            name="1e-6",
            ground="ours",
            why="Section 3.3 asks only for sufficient variation.",
            settings={"models": {"floor": 1e-6}},
        ),
        others=[
            Reading(
                name="0.05",
                ground="ours",
                why="This drops the saturated units.",
                settings={"models": {"floor": 0.05}},
                after_results=True,
            ),
        ],
        share=prices_without_autometrics(settings),
    )


def pool(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="pool",
        question="Which pool do all four selectors get, also in the simulations?",
        main=Reading(
            name="steep",
            ground="fingerprint",
            why=WHY_STEEP,
            settings={"models": {"index_spread": STEEP, "centres": "range"}},
            after_results=True,
        ),
        others=[
            Reading(
                name="gentle",
                ground="ours",
                why="The library's default.",
                settings={"models": {"centres": "rows", "index_spread": GENTLE}},
            ),
        ],
        share=prices_and_simulations(settings),
        shows=AUTOMETRICS_SIZES,
    )


def level(settings: Settings) -> OpenPoint:
    main_level = settings.models.autometrics_level
    other_levels = [
        other for other in settings.robustness.autometrics_levels if other != main_level
    ]
    return OpenPoint(
        name="level",
        question="At what level does Autometrics test?",
        main=Reading(
            name=f"{main_level:g}",
            ground="ours",
            why="The paper does not say.",
            settings={"models": {"autometrics_level": main_level}},
        ),
        others=[
            Reading(
                name=f"{other_level:g}",
                ground="ours",
                settings={"models": {"autometrics_level": other_level}},
            )
            for other_level in other_levels
        ],
        share=prices_and_simulations(settings),
        shows=AUTOMETRICS_SIZES,
    )


def diagnostics(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="diagnostics",
        question="Does Autometrics test for misspecification?",
        main=Reading(
            name="on",
            ground="text",
            why="Section 3.1.",
            settings={"models": {"autometrics_diagnostics": True}},
        ),
        others=[
            Reading(
                name="off",
                ground="text",
                why="Footnote 2.",
                settings={"models": {"autometrics_diagnostics": False}},
            ),
        ],
        share=prices_one_step_ahead(settings),
        shows=AUTOMETRICS_SIZES_ON_PRICES,
    )


def quicknet_sg(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="quicknet_sg",
        question="What does QN-SG keep on levels?",
        main=Reading(
            name="F tests",
            ground="text",
            why="Section 3.3.",
            settings={"models": {"sg_on_levels": "f_tests"}},
        ),
        others=[
            Reading(
                name="first lag",
                ground="fingerprint",
                why="As Table 15 suggests. It keeps its first choice: a year ahead, often a unit.",
                settings={"models": {"sg_on_levels": "first_lag"}},
                after_results=True,
            ),
        ],
        share=some_prices(settings),
        shows=[QN_SG_SIZE_ON_LEVELS, QN_SG_RATIO_ON_LEVELS],
    )


def validation(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="validation",
        question="Which cross-validation sizes QuickNet and the bridge?",
        main=Reading(
            name="k-fold",
            ground="text",
            why="Section 5.1.",
            settings={"models": {"cv": "kfold"}},
        ),
        others=[
            Reading(
                name="hv-block",
                ground="probe",
                why="The authors tried it and set it aside.",
                settings={"models": {"cv": "hv_block"}},
            ),
        ],
        share=some_prices(settings),
        shows=MEAN_RATIOS,
    )


def bandwidth() -> OpenPoint:
    return OpenPoint(
        name="bandwidth",
        question="What is the kernel regression's bandwidth?",
        main=Reading(
            name="cross-validated",
            ground="ours",
            why="The paper is silent.",
            settings={"models": {"bandwidth": "cross_validated"}},
        ),
        others=[
            Reading(
                name="rule of thumb",
                ground="ours",
                why="Silverman's.",
                settings={"models": {"bandwidth": "silverman"}},
            ),
        ],
        share=ALL_PRICES,
        shows=KERNEL_RATIOS,
    )


def processes(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="processes",
        question="Are equations 8 and 9 misprinted?",
        main=Reading(
            name="corrected",
            ground="fingerprint",
            why="Only so do the true models have the RMSFEs of Tables 1 and 7.",
            settings={"monte_carlo": {"version": "corrected"}},
            after_results=True,
        ),
        others=[
            Reading(
                name="printed",
                ground="text",
                settings={"monte_carlo": {"version": "printed"}},
            ),
        ],
        share=misprinted_processes(settings),
        shows=[TRUE_SUNSPOT_RMSFE, LSTAR2_NO_CHANGE],
    )


def sample(settings: Settings) -> OpenPoint:
    first = settings.robustness.later_first_origin
    last = settings.robustness.later_last_origin
    return OpenPoint(
        name="sample",
        question="Do the results last?",
        main=Reading(name="the paper's", ground="text"),
        others=[
            Reading(
                name=f"origins from {first}",
                ground="probe",
                settings={"countries": {"first_origin": first, "last_origin": last}},
            ),
        ],
        changes="sample",
        share=prices_without_autometrics(settings),
        shows=MEAN_RATIOS,
    )


# The shares are made of the main run's jobs, so that what a reading leaves alone is reused.
# A full run cuts each experiment into five jobs, whose names end in _1 to _5. A small run has one.

ALL_PRICES = Share(description="consumer prices", jobs=("prices_*",))
MOST_REPLICATIONS = 300  # in the five jobs together, of which a share runs the first


def some_prices(settings: Settings) -> Share:
    origins = "a fifth of the origins" if parts(settings) > 1 else "the origins"
    return Share(description=f"prices at {origins}", jobs=("prices_*_1",))


def prices_without_autometrics(settings: Settings) -> Share:
    origins = "two fifths of the origins" if parts(settings) > 1 else "the origins"
    return Share(
        description=f"prices at {origins}, without Autometrics",
        jobs=("prices_benchmarks_[13]", "prices_forward_[13]"),
    )


def prices_one_step_ahead(settings: Settings) -> Share:
    return Share(
        description=f"{some_prices(settings).description}, one step ahead",
        settings=one_step_ahead(settings),
        jobs=("prices_*_1",),
    )


def prices_and_simulations(settings: Settings) -> Share:
    prices = some_prices(settings).description
    simulations = f"{replications_in_a_job(settings)} replications of two processes"
    return Share(
        description=f"{prices} and {simulations}, one step ahead",
        settings=one_step_ahead(settings),
        jobs=("prices_*_1", "sunspot_1", "ar1_1"),
    )


def misprinted_processes(settings: Settings) -> Share:
    return Share(
        description=f"{replications_in_a_job(settings)} replications, one step ahead",
        settings=one_step_ahead(settings),
        jobs=("sunspot_1", "lstar2_1"),
    )


def one_step_ahead(settings: Settings) -> dict[str, Any]:
    return {
        "countries": {"horizons": [1]},
        "monte_carlo": {"horizons": [1], "replications": replications(settings)},
    }


def replications(settings: Settings) -> int:
    return min(settings.monte_carlo.replications, MOST_REPLICATIONS)


def replications_in_a_job(settings: Settings) -> int:
    return replications(settings) // parts(settings)
