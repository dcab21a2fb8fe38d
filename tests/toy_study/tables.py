from macronets.exhibits.table import Table
from toy_study.scores import errors


def tables(results):
    table = Table("1", "Accuracy", notes=["The lynx, in logarithms."])
    for model, error in errors(results).items():
        table.set("rmse", model, (error**2).mean() ** 0.5)
        table.set("mae", model, error.abs().mean())
    return [table]
