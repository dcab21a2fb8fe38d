import pickle
from importlib import import_module
from pathlib import Path

import pytest

import macronets
from macronets.moved import MOVED, RENAMED

# The classes of the package that released comparisons, outlooks and forecasters hold.
STORED = {
    "comparison.design": "Design",
    "comparison.outcome": "Outcome",
    "comparison.outlook": "Outlook Prospect",
    "comparison.panel": "Target",
    "comparison.prepared": "Form",
    "comparison.result": "Comparison Outcome",
    "comparison.settings": "Defaults",
    "comparison.verdict": "Verdict",
    "forecasting.ensemble": "Ensemble PooledNetwork PretrainedNetwork RobustRidge",
    "forecasting.history": "History",
    "forecasting.lags": "Rows",
    "forecasting.members": "AutoregressiveMember NetworkMember RidgeMember",
    "forecasting.pooling": "Pool Trained",
    "forecasting.predictors": "Predictor Predictors Table",
    "forecasting.prepared": "Form",
    "forecasting.sample": "Pace",
    "forecasting.shared_network": "Network",
    "forecasting.vintages": "Vintages",
}


@pytest.mark.parametrize(("module", "names"), STORED.items())
def test_a_pickle_finds_a_class_under_its_former_name(module, names):
    for name in names.split():
        found = pickle.loads(f"cmacronets.{module}\n{name}\n.".encode())
        assert found.__name__ == RENAMED.get(name, name)


def test_no_file_hides_a_former_module():
    package = Path(macronets.__file__).parent
    paths = [package.joinpath(*module.split(".")) for module in MOVED]
    assert [path for path in paths if path.with_suffix(".py").exists() or path.is_dir()] == []


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        import_module("macronets.comparison.results")
