def errors(results):
    forecasts = results.frames["forecasts"]
    table = forecasts.assign(error=forecasts["actual"] - forecasts["forecast"])
    return table.pivot(index="date", columns="model", values="error")


def noisy(results, rng):
    forecasts = results.frames["forecasts"]
    noise = rng.standard_normal(len(forecasts)) * (forecasts["model"] == "bagged")
    return {"forecasts": forecasts.assign(forecast=forecasts["forecast"] + noise)}
