"""The workflow's settings, checked before any job runs."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, NamedTuple, Self

import yaml
from pydantic import AfterValidator, Field, model_validator

from macronets.data.own_files import OwnFile
from macronets.errors import ConfigError
from macronets.locations import workflow_root
from macronets.pipeline import run_yaml
from macronets.pipeline.applying import Resolved, Resolver, own_models
from macronets.pipeline.disguise import Inspector
from macronets.pipeline.listed import Shelf
from macronets.replication.design import design_of
from macronets.replication.plan import FURTHER_STUDIES, PAPERS, is_study
from macronets.replication.settings import Distinct, Section, merged
from macronets.replication.tolerances import Thresholds, Tolerances

Config = dict[str, Any]


def _model_name(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_-]{0,29}", name):
        raise ValueError("a name has up to 30 letters, digits, _ or -, and starts with a letter")
    return name


def _study(name: str) -> str:
    if not is_study(name):
        raise ValueError(f"{name} is none of {', '.join(PAPERS)}, nor a package with a plan.py")
    return name


ModelName = Annotated[str, AfterValidator(_model_name)]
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
    models: dict[ModelName, str] = Field(
        default_factory=dict,
        description="Your regressors or forecasters for each paper's race, as NAME: module:Class.",
    )
    selectors: dict[ModelName, str] = Field(
        default_factory=dict, description="Your selectors for Kock and Teräsvirta, likewise."
    )
    dates_as_given: bool = Field(
        default=False,
        description="In a quick run on other series, also keep a date that is quick.yaml's own.",
    )
    same_series: Distinct[str] = Field(
        default_factory=list,
        description="Series whose files in data_dir count as the papers' own, whatever they hold.",
    )
    scorecard: Tolerances
    standing: Thresholds

    @model_validator(mode="after")
    def _one_model_a_name(self) -> Self:
        if both := sorted(self.models.keys() & self.selectors.keys()):
            raise ValueError(f"{both[0]} is among both the models and the selectors")
        return self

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
    return overlaid(workflow_root() / "config/config.yaml", *files)


def overlaid(*files: Path) -> Config:
    """The settings of each file, laid over those of the files before it."""
    config: Config = {}
    for file in files:
        config = merged(config, _read(file))
    return config


class Configured(NamedTuple):
    """A checked config. `files` are those that its lists name, by their names in the run's data."""

    options: Options
    studies: dict[str, Resolved]
    files: dict[str, OwnFile]


def options_of(config: Mapping[str, Any]) -> Options:
    """The keys that belong to no study."""
    known = Options.model_fields
    settings = {key: value for key, value in config.items() if not run_yaml.is_record(key, value)}
    return Options.checked({k: v for k, v in settings.items() if k in known or not is_study(k)})


def configured(config: Mapping[str, Any]) -> Configured:
    """The run's options and its studies, or a ConfigError that names each bad key."""
    options = options_of(config)
    if options.data_dir and not Path(options.data_dir).expanduser().is_dir():
        raise ConfigError(f"config key data_dir: there is no folder {options.data_dir}")
    results = Path(options.results_dir).expanduser()
    is_preset = options.quick and not options.dates_as_given
    resolver = Resolver(
        shelf=Shelf(options.data_dir),
        inspector=Inspector(options.data_dir, options.same_series, results),
        quick=options.quick,
        preset=_read(workflow_root() / "config/quick.yaml") if is_preset else {},
        models=own_models("models", options.models),
        selectors=own_models("selectors", options.selectors),
    )
    designs = filter(None, map(design_of, options.papers))
    if options.selectors and not any(design.takes_selectors for design in designs):
        raise ConfigError("config key selectors: only kock_terasvirta takes a selector")
    names = [*options.papers, *options.further]
    studies = {name: resolver.resolve(name, config.get(name, {})) for name in names}
    return Configured(options, studies, resolver.shelf.files)


def checked(config: Mapping[str, Any]) -> tuple[Options, dict[str, Section]]:
    """The options, and each study's settings."""
    options, studies, _ = configured(config)
    return options, {name: study.settings for name, study in studies.items()}
