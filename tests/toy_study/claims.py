from macronets.replication.results import Claim, verdict
from toy_study.readings import RATIO


def claims(results):
    ar, bagged = (results.tables["1"].number("rmse", model) for model in ("ar", "bagged"))
    return [
        Claim(
            "The bagged model errs by under 0.2.",
            verdict([bagged < 0.2]),
            f"{bagged:.3f}.",
            placebo="noise",
        ),
        Claim("Bagging halves the error.", verdict([bagged < ar / 2]), f"The AR has {ar:.3f}."),
    ]


def rests_on(evidence):
    ratio = evidence.under(lags="one").median(RATIO)
    return f"With one lag† the ratio of the errors is {ratio:.2f}."
