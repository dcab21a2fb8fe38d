"""McNelis and McAdam: the design, the tables, and the verdicts drawn from them."""

import copy
import dataclasses
import functools

import numpy as np
import pandas as pd
import pytest
from support import assert_no_look_ahead, published, run_paper, settings_of

from macronets.data.embedded import embedded_series
from macronets.errors import ConfigError, InputError
from macronets.exhibits.style import styled
from macronets.forecasting.backtest import backtest
from macronets.forecasting.forecasters import Direct
from macronets.models.linear import LeastSquares
from macronets.models.thick import ThickModel
from macronets.papers.mcnelis_mcadam import claims, experiment, figures, robustness, tables
from macronets.papers.mcnelis_mcadam.design import Design
from macronets.papers.mcnelis_mcadam.grading import basis
from macronets.papers.mcnelis_mcadam.indices import INDICES
from macronets.papers.mcnelis_mcadam.plan import PLAN, design_of
from macronets.papers.mcnelis_mcadam.scores import Race, races
from macronets.replication.plan import resolve
from macronets.statistics.accuracy import diebold_mariano, rmse

PAPER = "mcnelis_mcadam"
US = {name: embedded_series(name) for name in ("usa_cpi_sa", "usa_unemployment")}


def tiny(**changes):
    """All the indices, with a few forecasts by two small networks."""
    settings = copy.deepcopy(settings_of(PAPER))
    settings["thick"] |= {"networks": 2, "population": 4, "generations": 2, "max_iter": 30}
    for sample in settings["samples"].values():
        sample["split"] = "2001-07"
    settings["diagnostics"]["random_draws"] = 10
    return settings | {"indices": list(INDICES), "bootstrap_draws": 2} | changes


@pytest.fixture(scope="module")
def results():
    return run_paper(PAPER, tiny())


@functools.cache
def us_cpi():
    """The paper's own sample, with a small thick model."""
    settings = settings_of(PAPER, quick=False) | {"thick": tiny()["thick"]}
    return Design(**design_of(settings, "usa/cpi"))


@pytest.mark.parametrize(("horizon", "linear", "walk"), [(1, 0.275, 0.250), (12, 1.430, 1.057)])
def test_eleven_lags_give_the_independently_checked_errors(horizon, linear, walk):
    design = dataclasses.replace(us_cpi(), max_lags={"inflation": 11, "unemployment": 1})
    variables = design.variables(US, horizon)
    models = {"linear": Direct(LeastSquares(), 11, 1), "walk": design.models()["random_walk"]}
    y, exog = variables["inflation"], variables[["unemployment"]]
    run = backtest(y, models, design.origins(variables, horizon), (horizon,), exog=exog)
    assert (len(run), run["date"].min(), run["date"].max()) == (312, "1990-02", "2003-01")
    errors = (run["actual"] - run["forecast"]).groupby(run["model"]).agg(rmse)
    assert errors["walk"] == pytest.approx(walk, abs=5e-4)
    assert errors["linear"] == pytest.approx(linear, abs=5e-4)


def test_only_the_one_month_design_has_the_published_accuracy():
    design = us_cpi()
    run = pd.concat([design.forecasts(US, horizon, 0) for horizon in (1, 12)])
    assert races(run, 1)["usa/cpi"].rmse("linear") == pytest.approx(0.27, abs=0.01)
    assert races(run, 12)["usa/cpi"].rmse("linear") > 1
    fit = experiment.whole_sample(design, US, 1, tiny()["diagnostics"], 2, 0)
    assert fit["r2_linear"] == pytest.approx(0.99, abs=0.002)


@pytest.mark.parametrize("model", ["linear", "thick"])
def test_no_model_looks_ahead(model):
    design, variables = us_cpi(), us_cpi().variables(US, 12)
    y, exog, origin = variables["inflation"], variables[["unemployment"]], pd.Period("1995-06")
    assert_no_look_ahead(design.models()[model], y, origin, (1, 12), exog)


def test_later_prices_do_not_change_a_twelve_month_forecast():
    design = dataclasses.replace(us_cpi(), split="2002-12")
    changed = {
        name: series.mask(series.index > "2002-01", 2 * series) for name, series in US.items()
    }
    first, second = (design.forecasts(data, 12, 0) for data in (US, changed))
    assert set(first["origin"]) == {"2002-01"}
    assert first["forecast"].equals(second["forecast"])
    assert (first["actual"] != second["actual"]).all()


@pytest.mark.parametrize(("horizon", "first"), [(1, "1996-12"), (12, "1997-11")])
def test_a_late_series_waits_for_sixty_rows(horizon, first):
    design = us_cpi()
    variables = design.variables(US | {"usa_cpi_sa": US["usa_cpi_sa"]["1990-01":]}, horizon)
    origin = design.origins(variables, horizon)[0]
    assert str(origin) == first
    assert design.complete(variables[:origin], horizon).sum() == 60


def test_months_that_a_gap_spoils_are_left_out_for_every_model():
    design = dataclasses.replace(us_cpi(), split="2025-06", end="2026-01")
    race = races(design.forecasts(US, 1, 0), 1)["usa/cpi"]
    assert list(race.months.index) == ["2025-07", "2025-08", "2025-09"]
    assert race.months.notna().all().all()


@pytest.mark.parametrize("start", ["2000-01", "2010-01"])
def test_a_series_that_is_too_short_leaves_cells_that_say_so(results, start):
    job = PLAN.jobs(tiny())[0]
    frames = experiment.study(US | {"usa_cpi_sa": US["usa_cpi_sa"][start:]}, 0, **job.arguments)
    made = tables.tables(dataclasses.replace(results, frames=results.frames | frames))[1]
    assert "US CPI is too short" in made.cells["rmsq_thick", "usa/cpi"].reason


def test_a_rate_in_place_of_an_index_is_refused():
    with pytest.raises(InputError, match="usa_cpi_sa must be a price index"):
        us_cpi().variables(US | {"usa_cpi_sa": US["usa_cpi_sa"].diff()}, 1)


def test_disagreement_is_the_standard_deviation_of_all_the_forecasts():
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(50, 2)), rng.normal(size=50)
    model = ThickModel(5, trim=0.2, generations=2, random_state=0).fit(X, y)
    thick = {"model": "thick", "forecast": model.predict(X)[-1], **model.details(X)}
    run = pd.DataFrame([thick, {"model": "linear", "forecast": 0.4}]).assign(date="d", index="i")
    forecasts = [*model.predict_members(X)[-1], thick["forecast"], 0.4]
    assert experiment.disagreement(run, 5)["sd"][0] == pytest.approx(np.std(forecasts, ddof=1))


@pytest.mark.parametrize(("horizon", "lags"), [(1, 2), (12, 13)])
def test_dm_favours_the_smaller_errors_and_allows_for_overlap(horizon, lags):
    errors = np.random.default_rng(1).normal(size=(2, 200)) * [[1], [1.3]]
    race = Race(pd.DataFrame({"actual": 0.0, "thick": errors[0], "linear": errors[1]}), horizon)
    options = {"power": 1, "horizon": horizon, "lags": lags, "small_sample": horizon > 1}
    assert race.test(2).pvalue == pytest.approx(diebold_mariano(*errors, **options).pvalue / 2)
    assert race.least_pvalue() <= race.test(2).pvalue < 0.1


def test_embedded_data_complete_the_us_columns(results):
    assert tuple(results.tables) == PLAN.tables
    numbered = {(n, *key): c for n in "134" for key, c in results.tables[n].cells.items()}
    assert set(numbered) == set(published(PAPER))
    for key, cell in numbered.items():
        assert (cell.value is not None) == ("usa/" in key[1] + key[2]), key
        assert basis(results, key).data == (
            "later vintage" if cell.value is not None else "substitute"
        )
    assert results.tables["1"].number("usa/inflation", "mean") == pytest.approx(3.17, abs=0.005)
    assert "1970-01 to 2003-01, 18 forecasts from 2001-08" in results.tables["3"].notes[0]


def test_all_series_complete_every_column(data_dir):
    full = run_paper(PAPER, tiny(), data_dir)
    assert all(full.tables[t].cells[r, c].value is not None for t, r, c in published(PAPER))
    assert "France PPI is too short" in full.tables["broad_twelve_months"].all_notes()[-1]
    assert basis(full, ("3", "rmsq_thick", "germany/cpi")).comparable
    for index in ("spain/ppi", "france/ppi", "euro_area/cpi"):
        assert not basis(full, ("3", "rmsq_thick", index)).comparable
    assert "no data" not in [claim.verdict for claim in claims.claims(full)]


def test_every_figure_is_drawn_with_or_without_data(results):
    nothing = dataclasses.replace(
        results, frames=dict.fromkeys(PLAN.frames, pd.DataFrame()), data={}
    )
    nothing = dataclasses.replace(nothing, tables={t.name: t for t in tables.tables(nothing)})
    assert {claim.verdict for claim in claims.claims(nothing)} == {"no data"}
    with styled():
        drawn = figures.figures(results)
        assert list(drawn) == list(figures.figures(nothing)) == list(PLAN.figures)
    assert len(drawn["figure_2"].axes[0].lines[0].get_xdata()) == 168
    assert "unavailable" in drawn["figure_1"].axes[0].texts[0].get_text()


@pytest.mark.parametrize(("good", "expected"), [(True, "holds"), (False, "fails")])
def test_each_verdict_follows_the_results(results, good, expected):
    made = copy.deepcopy(results.tables)
    for index in INDICES:
        table, services = made["3" if index in made["3"].columns else "4"], "euro_area/services"
        for k in range(1, 6):
            table.set(f"dm_{k}_p", index, 0.09 if good and k == 3 else 0.11)
        table.set("rmsq_linear", index, 1.0)
        for row in ("rmsq_thick", "bootstrap_ratio"):
            table.set(row, index, 0.9 if good == (index == services) else 0.95)
        made["horizons"].set(index, "12/r2", 0.99 if good else 0.6)
    dates = ["1991-01", "1996-01", "2002-01"]
    sd = pd.DataFrame({"index": "usa/cpi", "date": dates, "sd": [2, 1 if good else 3, 2]})
    changed = dataclasses.replace(results, tables=made, frames={"disagreement": sd})
    found = claims.claims(changed)
    assert [claim.verdict for claim in found] == [expected] * 4
    assert [claim.headline for claim in found] == [True, False, False, False]


def test_the_robustness_studies_run(results):
    settings = tiny()
    jobs = PLAN.robustness_jobs(settings)
    runs = [resolve(job.function)(US, 0, **job.arguments)["forecasts"] for job in jobs]
    found = robustness.findings(dataclasses.replace(results, frames={"forecasts": pd.concat(runs)}))
    assert {finding.study for finding in found} == {"seeds", "since publication", "choices"}
    assert all(np.isfinite(finding.value) for finding in found)
    assert len({f.value for f in found if f.key == ("3", "dm_1_p", "usa/cpi")}) == 2
    assert "US CPI, 2003-02 to 2005-01" in {finding.variant for finding in found}


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"samples": {"usa": {"start": "1990-01", "split": "1980-01", "end": "2003-01"}}}, "usa"),
        ({"least_rows": 20, "max_lags": {"inflation": 24, "unemployment": 6}}, "least_rows"),
        ({"summary": ["2001-01", "1990-01"]}, "summary"),
    ],
)
def test_contradictory_settings_are_named(changes, key):
    with pytest.raises(ConfigError, match=key):
        PLAN.jobs(tiny(**changes))
