"""One benchmark for the verdict, the tables and the charts; and whether predictors helped."""

import re

import numpy as np
import pandas as pd
import pytest
from simulated_series import random_walk, sample, threshold, white_noise
from sklearn.linear_model import Ridge

from macronets import InputError, NoChange, compare, embedded_series
from macronets.api.comparison_charts import loss_chart
from macronets.statistics.accuracy import diebold_mariano

Y = sample(threshold, 120)


def quick(y, horizon=1, **options):
    return compare(y, horizon, **({"models": "", "origins": 40, "cores": 1} | options))


def errors(result, name, horizon):
    rows = result.backtest.query("scored and model == @name and horizon == @horizon")
    return (rows["actual"] - rows["forecast"]).to_numpy()


def test_with_predictors_the_verdict_and_the_table_are_both_against_the_direct_ar():
    cpi = embedded_series("usa_cpi_sa")["1990-01":"2019-09"]
    jobs = embedded_series("usa_unemployment")["1990-01":"2019-09"]
    result = quick(cpi, 12, transform="log", exog=jobs, origins=60)
    row = result.accuracy.query("model == 'ensemble' and horizon == 12").iloc[0]
    said = re.search(r"([\d.]+)% below that of ar-direct", result.verdict)
    assert float(said[1]) == pytest.approx(100 * (1 - row["ratio_to_benchmark"]), abs=0.05)
    assert abs(row["ratio_to_ar"] - row["ratio_to_benchmark"]) > 0.01
    assert re.search(rf"^ensemble .* {row['ratio_to_benchmark']:.3f} ", str(result), re.MULTILINE)


@pytest.mark.parametrize(
    ("asked", "name"), [("Random_Walk", "random-walk"), ("theta", "theta"), ("Mine", "Mine")]
)
def test_everything_follows_the_benchmark(asked, name, tmp_path):
    result = quick(Y, 2, models="quicknet", extra={"Mine": Ridge()}, benchmark=asked)
    page = result.save(tmp_path).read_text()
    table = pd.read_csv(tmp_path / "accuracy.csv").query("horizon == 2").set_index("model")
    own, theirs, ar = (errors(result, model, 2) for model in ("quicknet", name, "ar"))
    ratio = np.sqrt((own @ own) / (theirs @ theirs))
    test = diebold_mariano(theirs, own, horizon=2, small_sample=True, fall_back=True)
    expected = [ratio, test.pvalue, np.sqrt((own @ own) / (ar @ ar))]
    columns = ["ratio_to_benchmark", "dm_pvalue", "ratio_to_ar"]
    assert list(table.loc["quicknet", columns]) == pytest.approx(expected)
    assert set(table["benchmark"]) == set(result.verdicts["benchmark"]) == {name}
    assert f"beats {name}" in result.verdict and "the AR's" not in result.verdict
    assert f"Does a network beat {name} on" in page
    assert f"<td>{ratio:.3f}</td>" in page
    latex = (tmp_path / "accuracy.tex").read_text()
    assert f"against {name}" in latex and f" {ratio:.3f} " in latex
    (axes,) = loss_chart(result._results[0], 2).axes
    best = table["ratio_to_benchmark"].drop(name).idxmin()  # only the best lines are named
    line = next(line for line in axes.lines if line.get_label() == best)
    lost = errors(result, best, 2)
    assert line.get_ydata()[-1] == pytest.approx(100 * (1 - (lost @ lost) / (theirs @ theirs)))


def test_the_benchmark_does_not_change_the_forecasts_shown():
    usual, other = (quick(Y, models="quicknet", benchmark=name) for name in (None, "quicknet"))
    pd.testing.assert_frame_equal(usual.forecasts, other.forecasts)
    assert other.verdicts["winner"].isna().all()


def test_predictors_are_judged_against_the_same_models_without_them():
    noise = sample(white_noise, 121)
    y = (noise.shift(1) + 0.3 * sample(white_noise, 121, seed=1)).dropna().rename("target")
    helped, alone = quick(y, 2, exog=noise.rename("x")), quick(y, 2, models="ar-direct")
    assert len(helped.pairs) == 4
    for pair in helped.pairs.itertuples():
        own, other = (errors(result, pair.model, pair.horizon) for result in (helped, alone))
        assert pair.ratio == pytest.approx(np.sqrt((own @ own) / (other @ other)))
    assert "The predictors helped: with them the RMSE 1 month ahead is" in helped.verdict
    assert helped.verdicts["predictors_helped"].item()
    assert "predictors" not in alone.verdict and alone.verdicts["predictors_helped"].isna().all()

    useless = quick({"a": y, "b": -y}, exog=sample(white_noise, 121, seed=2).rename("x"))
    assert all("The predictors did not" in sentence for sentence in useless.verdicts["sentence"])
    assert useless.verdict.endswith("The predictors helped significantly on 0 of 2.")


class Broken(NoChange):
    def forecast(self, past, seed):
        raise ArithmeticError("singular")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"benchmark": "mien", "extra": {"mine": Ridge()}}, "did you mean mine.*from mine, rand"),
        ({"benchmark": Ridge()}, "takes a name"),
        ({"benchmark": "pooled", "models": None}, "the benchmark pooled has no forecasts"),
        ({"benchmark": "mine", "extra": {"mine": Broken()}}, "benchmark mine has no.*singular"),
    ],
)
def test_a_benchmark_that_cannot_be_used_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        quick(sample(random_walk, 70), **options)
