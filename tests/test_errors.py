import pickle

import pytest

from macronets.errors import InputError, Message, Option, in_shell


@pytest.mark.parametrize(
    ("option", "keyword", "flag"),
    [
        (Option("date_order", "dmy"), "date_order='dmy'", "--date-order dmy"),
        (Option("origins", 12), "origins=12", "--origins 12"),
        (Option("seasonal", True), "seasonal=True", "--seasonal"),
        (Option("delays", flag="--delay"), "delays=", "--delay"),
    ],
)
def test_each_interface_spells_an_option_its_own_way(option, keyword, flag):
    error = InputError("cpi: ", InputError(Message("use ", option)))
    for arrived in (error, pickle.loads(pickle.dumps(error))):  # as from a worker
        assert str(arrived) == f"cpi: use {keyword}"
        assert in_shell(arrived) == f"cpi: use {flag}"


def test_a_name_that_looks_like_an_option_is_left_alone():
    assert in_shell(InputError("the series delays= is empty")) == "the series delays= is empty"
