"""Stand-ins for the packages of the extra `foundation`, which record how they are called."""

import sys
from importlib import metadata
from types import SimpleNamespace

import numpy as np

from macronets import foundation
from macronets.forecasting.chronos import network


def write_model(folder):
    folder.mkdir(parents=True, exist_ok=True)
    for name in ("config.json", "model.safetensors"):
        (folder / name).touch()
    return folder


class FakeChronos:
    """The Hub, torch and a model whose forecasts depend on every value that it is given."""

    def __init__(self, cache):
        self.cache = cache
        self.download_error = None
        self.downloads = 0
        self.loads = 0
        self.threads = 4
        self.calls = []

    def snapshot_download(self, model, allow_patterns, local_files_only):
        if not local_files_only:
            self.downloads += 1
            if self.download_error:
                raise self.download_error
            write_model(self.cache / model)
        if not (self.cache / model).exists():
            raise FileNotFoundError(model)
        return str(self.cache / model)

    def from_pretrained(self, folder, local_files_only):
        self.loads += 1
        return self

    def predict_quantiles(self, inputs, prediction_length, **options):
        self.calls.append(SimpleNamespace(inputs=inputs, threads=self.threads, **options))
        seen = [x for m in inputs for x in (m["target"], *m.get("past_covariates", {}).values())]
        shared = np.mean([np.nanmean(values**3) for values in seen])
        return None, [np.full((1, prediction_length), shared / 100) for _ in inputs]


def set_installed(monkeypatch, installed):
    def distribution(name):
        if not installed:
            raise metadata.PackageNotFoundError(name)

    lookup = SimpleNamespace(
        distribution=distribution, PackageNotFoundError=metadata.PackageNotFoundError
    )
    monkeypatch.setattr(foundation, "metadata", lookup)


def faked(monkeypatch, cache):
    """The body of a fixture: the extra is installed, and the weights are in the cache."""
    fake = FakeChronos(cache)
    write_model(cache / "amazon/chronos-2")
    bars = SimpleNamespace(is_progress_bar_enabled=lambda: False, disable_progress_bar=lambda: None)
    modules = {
        "chronos": SimpleNamespace(Chronos2Pipeline=fake),
        "huggingface_hub": fake,
        "transformers.utils": SimpleNamespace(logging=bars),
        "torch": SimpleNamespace(
            Tensor=type("Tensor", (), {}),  # SciPy asks a loaded torch for it
            get_num_threads=lambda: fake.threads,
            set_num_threads=lambda count: setattr(fake, "threads", count),
        ),
    }
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    set_installed(monkeypatch, True)
    network._pipeline.cache_clear()
    yield fake
    network._pipeline.cache_clear()
