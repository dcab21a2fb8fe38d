from macronets.replication.readings import Control, OpenPoint, Quantity, Reading, Readings

RATIO = Quantity(
    "RMSE over the AR's", lambda v: v["1", "rmse", "bagged"] / v["1", "rmse", "ar"], even=1
)
LAGS = OpenPoint(
    "lags",
    "How many lags?",
    main=Reading("two", "ours", "The usual order.", {"lags": 2}),
    others=[Reading("one", "ours", settings={"lags": 1}, after_results=True)],
)
BAGS = OpenPoint(
    "bags",
    "How many resamples?",
    main=Reading("two", "text", settings={"bags": 2}),
    others=[Reading("five", "probe", settings={"bags": 5})],
)
NOISE = Control(
    "noise",
    "placebo",
    "The bagged forecasts get noise with a standard deviation of one.",
    "noisy forecasts",
    runs=3,
    alter="scores:noisy",
)


def readings(settings):
    return Readings(RATIO, [LAGS, BAGS], seeds=4, controls=[NOISE])
