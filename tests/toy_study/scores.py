def errors(results):
    forecasts = results.frames["forecasts"]
    table = forecasts.assign(error=forecasts["actual"] - forecasts["forecast"])
    return table.pivot(index="date", columns="model", values="error")
