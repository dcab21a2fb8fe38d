"""Rebuild the pretrained weights from simulated series: `python tools/pretrain.py`.

It needs no download and takes a minute or two of one core. The seeds are fixed, but another
processor may round differently, and so end at other weights of the same quality.
"""

from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from macronets.forecasting.ensemble.pretrained import PACES, WEIGHTS
from macronets.forecasting.ensemble.pretraining import RECIPES, arrays_of

TARGET = Path(__file__).parents[1] / "src/macronets/forecasting/ensemble" / WEIGHTS


def main() -> None:
    arrays = {}
    for recipe in RECIPES:
        arrays |= arrays_of(recipe)
        print(f"trained the {PACES[recipe.pace]} network", flush=True)
    np.savez_compressed(TARGET, **arrays)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
