import pickle
from importlib import import_module
from pathlib import Path

import pytest

import macronets
from macronets.moved import MOVED

ROWS = [(module, name) for module, names in MOVED.items() for name in names]


@pytest.mark.parametrize(("module", "name"), ROWS)
def test_a_pickle_finds_a_class_under_its_former_name(module, name):
    found = pickle.loads(f"cmacronets.{module}\n{name}\n.".encode())
    assert f"{found.__module__}:{found.__name__}" == f"macronets.{MOVED[module][name]}"


def test_no_file_hides_a_former_module():
    package = Path(macronets.__file__).parent
    paths = [package.joinpath(*module.split(".")) for module in MOVED]
    assert [path for path in paths if path.with_suffix(".py").exists() or path.is_dir()] == []


def test_a_module_that_never_was_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        import_module("macronets.comparison.results")
