"""The workflow's settings, checked before any job runs."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import yaml
from pydantic import AfterValidator, Field

from macronets.errors import ConfigError
from macronets.locations import workflow_root
from macronets.pipeline import run_yaml
from macronets.replication.plan import FURTHER_STUDIES, PAPERS, is_study, plan_of
from macronets.replication.settings import Distinct, Section, merged
from macronets.replication.tolerances import Thresholds, Tolerances

Config = dict[str, Any]


def _study(name: str) -> str:
    if not is_study(name):
        raise ValueError(f"{name} is none of {', '.join(PAPERS)}, nor a package with a plan.py")
    return name


Studies = Distinct[Annotated[str, AfterValidator(_study)]]


class Options(Section):
    """The workflow's settings. Each study's section has its own schema in this folder."""

    papers: Studies = Field(min_length=1, description="The studies that the run covers.")
    further_studies: Studies | None = Field(
        description="Studies that only robustness runs. Null is ours, in a run of all five papers."
    )
    seed: int = Field(ge=0, description="The master seed, from which every fit's own is derived.")
    results_dir: str = Field(
        pattern=r"^[^{}]+$",
        description="The folder for all outputs. Snakemake would read braces in it as wildcards.",
    )
    data_dir: str | None = Field(
        description="A folder of <series>.csv files, which come before all other sources."
    )
    cache_dir: str | None = Field(
        description="Where downloads are kept; null is the user's cache folder."
    )
    offline: bool = Field(description="Open no connection, as with MACRONETS_OFFLINE=1.")
    require_all_data: bool = Field(description="Stop if a series is unavailable.")
    quick: bool = Field(description="Mark every table, figure and page as a small-scale run's.")
    scorecard: Tolerances
    standing: Thresholds

    @property
    def further(self) -> list[str]:
        """The studies that only robustness runs."""
        ours = FURTHER_STUDIES if set(PAPERS) <= set(self.papers) else ()
        named = ours if self.further_studies is None else self.further_studies
        return [name for name in named if name not in self.papers]


def _read(path: Path) -> Config:
    try:
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        content = yaml.load(path.read_text(encoding="utf-8-sig"), loader) or {}
    except (OSError, UnicodeError, yaml.YAMLError) as error:
        raise ConfigError(f"{path} cannot be read: {' '.join(str(error).split())}") from None
    if not isinstance(content, dict):
        raise ConfigError(f"{path} must hold keys and values, as config/config.yaml does")
    return content


def load_config(*files: Path) -> Config:
    """The default settings with those of each file laid over them."""
    config = _read(workflow_root() / "config/config.yaml")
    for file in files:
        config = merged(config, _read(file))
    return config


def checked(config: Mapping[str, Any]) -> tuple[Options, dict[str, Section]]:
    """The run's options and its studies' settings, or a ConfigError that names each bad key."""
    known = Options.model_fields
    settings = {key: value for key, value in config.items() if not run_yaml.is_record(key, value)}
    options = Options.checked({k: v for k, v in settings.items() if k in known or not is_study(k)})
    names = [*options.papers, *options.further]
    return options, {n: plan_of(n).settings.checked(config.get(n, {}), n) for n in names}
