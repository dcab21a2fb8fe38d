"""Load Chronos-2 and call it. No other module imports torch, and this one only when it is used."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np

from macronets.arrays import FloatArray
from macronets.errors import InputError
from macronets.forecasting.chronos.weights import folder_of

# Python's threads take turns, so that they load the weights once and leave torch as they found it.
_TURN = threading.Lock()


def medians(model: str, group: Sequence[dict[str, Any]], steps: int) -> FloatArray:
    """The median forecasts of series that inform each other: a row a series, and a column a step.

    `group` is the `inputs` of `Chronos2Pipeline.predict`.
    """
    rows = sum(1 + len(member.get("past_covariates", ())) for member in group)
    with _TURN, _one_thread():
        _, points = _pipeline(model).predict_quantiles(
            group,
            prediction_length=steps,
            quantile_levels=[0.5],
            cross_learning=True,
            batch_size=rows,  # series inform each other only within a batch
        )
    return np.vstack([np.asarray(point, dtype=float) for point in points])


@contextmanager
def _one_thread() -> Iterator[None]:
    """Workers already fill the cores, and the rounding must not depend on how many there are."""
    import torch

    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(before)


@cache
def _pipeline(model: str) -> Any:
    folder = folder_of(model)
    from chronos import Chronos2Pipeline
    from transformers.utils import logging

    shows_progress = logging.is_progress_bar_enabled()
    logging.disable_progress_bar()  # or each worker would draw one
    try:
        # Given a name, the library would ask the Hub even under `local_files_only`.
        return Chronos2Pipeline.from_pretrained(str(folder), local_files_only=True)
    except Exception as error:
        cause = str(error).partition("\n")[0]
        raise InputError(
            f"the files in {folder} are damaged, or not those of a Chronos-2 model "
            f"({type(error).__name__}: {cause})"
        ) from error
    finally:
        if shows_progress:
            logging.enable_progress_bar()
