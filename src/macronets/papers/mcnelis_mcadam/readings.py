"""What McNelis and McAdam (2005) leave open. docs/verdicts.md has the terms.

Thick models are costly, so each reading runs on a share of the experiment, beside the main one.
The shares are at the end of this file.
"""

from collections.abc import Iterable
from typing import Any

from macronets.papers.mcnelis_mcadam.indices import INDICES, name_of
from macronets.papers.mcnelis_mcadam.quantities import (
    AGREEING_FITS,
    GAINS,
    INFLATION_LAGS,
    LINEAR_FIT,
    NOISE,
    RATIO,
    RATIO_TO_WALK,
    REJECTIONS,
)
from macronets.papers.mcnelis_mcadam.settings import Settings
from macronets.replication.published import published_numbers
from macronets.replication.readings import OpenPoint, Reading, Readings, Share

PRINTED = published_numbers("mcnelis_mcadam")
THREE_SCALINGS = ["linear", "petersohn", "dayhoff_deleo"]


def readings(settings: Settings) -> Readings:
    """The open points, in the order of the report."""
    seeds = max(settings.robustness.seeds, 1)  # the run's own is always there
    return Readings(
        headline=RATIO,
        points=[
            equation(settings),
            lags(settings),
            networks(settings),
            steps(settings),
            seasons(settings),
            nonlinearity(settings),
            ensemble(settings),
            sample(settings),
        ],
        crossed=[("networks", "steps")],
        seeds=seeds,
        other_seeds=min(settings.robustness.other_seeds, seeds),
        share=main_tables(settings),
        shows=[GAINS, NOISE],
    )


def equation(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="equation",
        question="What is forecast, and from when?",
        main=Reading(
            name="eq. 1 with footnote 9",
            ground="fingerprint",
            why="It gives the printed R².",
            settings={"equation": "changes"},
            after_results=True,
        ),
        others=[
            Reading(
                name="true twelve months",
                ground="probe",
                why="Eq. 1 without footnote 9's lags.",
                settings={"horizons": [12]},
            ),
            Reading(
                name="levels",
                ground="probe",
                why="Twelve-month inflation on its own lags.",
                settings={"equation": "levels"},
            ),
        ],
        share=usual_share(settings),
        shows=LINEAR_FIT,
    )


def lags(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="lags",
        question="How are the lags chosen?",
        main=Reading(
            name="on eq. 1 alone",
            ground="fingerprint",
            why="They come near the printed ones.",
            settings={"lags_first": True},
            after_results=True,
        ),
        others=[
            Reading(
                name="with footnote 9",
                ground="text",
                why="Hannan-Quinn sees every input.",
                settings={"lags_first": False},
            ),
            Reading(
                name="as printed",
                ground="text",
                why="Those of Tables III and IV.",
                settings={"fixed_lags": printed_lags()},
            ),
        ],
        share=usual_share(settings),
        shows=[INFLATION_LAGS, *LINEAR_FIT],
    )


def networks(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="networks",
        question="What do the networks fit, and on which scale?",
        main=Reading(
            name="networks on its residuals",
            ground="fingerprint",
            why="The two R² agree best.",
            settings={
                "thick": {"scalings": THREE_SCALINGS, "residuals": True, "choose_scaling": False}
            },
            after_results=True,
        ),
        others=[
            Reading(
                name="all three scalings",
                ground="text",
                why="Section 3.3 describes this.",
                settings={
                    "thick": {
                        "scalings": THREE_SCALINGS,
                        "residuals": False,
                        "choose_scaling": False,
                    }
                },
            ),
            Reading(
                name="linear scaling only",
                ground="fingerprint",
                why="With 100 steps they agree too.",
                settings={
                    "thick": {"scalings": ["linear"], "residuals": False, "choose_scaling": False}
                },
                after_results=True,
            ),
            Reading(
                name="best scaling",
                ground="text",
                why="Section 3.3's advice.",
                settings={
                    "thick": {
                        "scalings": THREE_SCALINGS,
                        "residuals": False,
                        "choose_scaling": True,
                    }
                },
            ),
        ],
        share=usual_share(settings),
        shows=[AGREEING_FITS, GAINS],
    )


def steps(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="steps",
        question="How many BFGS steps follow the search?",
        main=Reading(
            name="3 steps",
            ground="fingerprint",
            why="Section 3.2 cites a few as enough.",
            settings={"thick": {"max_iter": 3}},
            after_results=True,
        ),
        others=[
            Reading(
                name="100 steps",
                ground="ours",
                why="The paper gives no stopping rule.",
                settings={"thick": {"max_iter": 100}},
            ),
        ],
        share=usual_share(settings),
    )


def seasons(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="seasons",
        question="Are the prices seasonally adjusted?",
        main=Reading(
            name="as they come",
            ground="ours",
            why="The US ones are; footnote 4 finds little in it.",
            settings={"adjust_seasons": False, "us_cpi": "usa_cpi_sa"},
        ),
        others=[
            Reading(
                name="adjusted",
                ground="text",
                why="By monthly means known at every origin.",
                settings={"adjust_seasons": True},
            ),
            Reading(
                name="unadjusted US CPI",
                ground="fingerprint",
                why="It gives the printed RMSQ.",
                settings={"us_cpi": "usa_cpi"},
                after_results=True,
            ),
        ],
        changes="data",
        share=usual_share(settings),
        shows=LINEAR_FIT,
    )


def nonlinearity(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="nonlinearity",
        question="Which Lee-White-Granger test is counted?",
        main=Reading(
            name="units alone",
            ground="source",
            why="Table 4.2 of McNelis's 2005 book.",
            settings={"keep_regressors": False},
        ),
        others=[
            Reading(
                name="with the regressors",
                ground="ours",
                why="This form has the right size.",
                settings={"keep_regressors": True},
            ),
        ],
        share=main_tables(settings),
        shows=[REJECTIONS],
    )


def ensemble(settings: Settings) -> OpenPoint:
    return OpenPoint(
        name="ensemble",
        question="How large is the ensemble?",
        main=Reading(name="section 3.3", ground="text"),
        others=[
            Reading(name=choice.name, ground=choice.ground, settings={"thick": choice.thick})
            for choice in settings.robustness.choices
        ],
        share=some_months_of_only(
            settings,
            every=settings.robustness.every,
            indices=[settings.robustness.choices_index],
        ),
    )


def sample(settings: Settings) -> OpenPoint:
    later = settings.robustness.later
    samples = later_samples(settings)
    others = []
    if samples and later.one_month:
        others.append(
            Reading(
                name="later, 1-month forecasts",
                ground="probe",
                settings={"samples": samples, "horizons": [1], "indices": later.one_month},
            )
        )
    if samples and later.twelve_months:
        others.append(
            Reading(
                name="later, 12-month forecasts",
                ground="probe",
                settings={"samples": samples, "horizons": [12], "indices": later.twelve_months},
            )
        )
    at_either_horizon = list(dict.fromkeys(later.one_month + later.twelve_months))
    return OpenPoint(
        name="sample",
        question="Does it hold since publication?",
        main=Reading(name="the paper's", ground="text"),
        others=others,
        changes="sample",
        share=some_months_of_only(settings, every=later.every, indices=at_either_horizon),
        shows=[GAINS, RATIO_TO_WALK],
    )


def printed_lags() -> dict[str, dict[str, int]]:
    """Each index's lags in Tables III and IV."""
    return {
        index: {
            "inflation": int(PRINTED[table, "inflation_lags", index]),
            "unemployment": int(PRINTED[table, "unemployment_lags", index]),
        }
        for index, table in INDICES.items()
    }


def later_samples(settings: Settings) -> dict[str, Any]:
    """Forecasts that start where the main ones end. There are none if those run to the end."""
    samples: dict[str, Any] = {}
    for group, main in settings.samples.items():
        if main.end is None:
            return {}
        samples[group] = {"split": main.end, "end": settings.robustness.later.end}
    return samples


# The shares. The config names their indices and months under `robustness`.


def main_tables(settings: Settings) -> Share:
    """What the main reading's further seeds run on."""
    description = "Tables 3 and 4 without the bootstrap"
    indices = settings.robustness.seed_indices
    if indices is None:
        indices = list(INDICES)
    else:
        description += f", with thick forecasts of {len(indices)} of the indices"
    return Share(
        description=description,
        settings=first_horizon_without_bootstrap(settings),
        jobs=("white_noise", *jobs_with_thick_forecasts_of(indices)),
    )


def usual_share(settings: Settings) -> Share:
    """What most readings run on."""
    robustness = settings.robustness
    return some_months(settings, every=robustness.every, indices=robustness.reading_indices)


def some_months(settings: Settings, *, every: int, indices: list[str]) -> Share:
    """Thick forecasts of these indices for one month in `every`. All keep their other models."""
    named = name_of(indices[0]) if len(indices) == 1 else f"{len(indices)} indices"
    cuts = {"every": every, "diagnostics": {"random_draws": 0}}
    return Share(
        description=f"thick forecasts of one month in {every} of {named}",
        settings=first_horizon_without_bootstrap(settings) | cuts,
        jobs=jobs_with_thick_forecasts_of(indices),
    )


def some_months_of_only(settings: Settings, *, every: int, indices: list[str]) -> Share:
    """The same, with the other indices left out altogether."""
    share = some_months(settings, every=every, indices=indices)
    if not indices:
        return share
    return Share(
        description=share.description,
        settings=dict(share.settings) | {"indices": indices},
        jobs=share.jobs,
    )


def first_horizon_without_bootstrap(settings: Settings) -> dict[str, Any]:
    """Tables 3 and 4 show only that horizon."""
    return {"horizons": [settings.horizons[0]], "bootstrap_draws": 0}


def jobs_with_thick_forecasts_of(indices: Iterable[str]) -> tuple[str, ...]:
    """Every linear forecast and fit in sample, and the thick forecasts of these indices."""
    thick = [f"thick_{index.replace('/', '_')}_*" for index in indices]
    return ("linear_*", "fits_*", *thick)
