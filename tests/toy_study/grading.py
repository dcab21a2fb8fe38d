from macronets.replication.agreement import Block
from macronets.replication.results import Basis

BLOCKS = [Block("errors, Table 1", lambda key: key[0] == "1")]


def basis(results, key):
    return Basis("level", "same", "exact")


def contradictions(published):
    return {
        (table, row, model): "A mean absolute error cannot exceed the RMSE."
        for (table, row, model), value in published.items()
        if row == "mae" and float(value) > float(published[table, "rmse", model])
    }
