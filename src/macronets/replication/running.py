"""Run a study's own experiment, tables and claims, whatever the reading and seed."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from macronets.replication.application import AS_PUBLISHED, Application
from macronets.replication.design import exhibits_module, plan_for
from macronets.replication.plan import part_of
from macronets.replication.readings import Control
from macronets.replication.results import Claim, Results
from macronets.replication.settings import Section
from macronets.replication.tasks import Frames


def stack(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """One frame. Empty ones are left out, since they would change the columns' types."""
    filled = [frame for frame in frames if len(frame)] or frames
    return pd.concat(filled, ignore_index=True) if frames else pd.DataFrame()


def tabulate(
    study: str,
    settings: Section,
    returned: Iterable[Frames],
    data: Mapping[str, pd.Series],
    application: Application = AS_PUBLISHED,
) -> Results[Any]:
    """What the jobs returned, stacked by name, with the tables that are made from it."""
    return with_tables(study, stacked(study, settings, returned, data, application))


def stacked(
    study: str,
    settings: Section,
    returned: Iterable[Frames],
    data: Mapping[str, pd.Series],
    application: Application = AS_PUBLISHED,
) -> Results[Any]:
    """What the jobs returned, stacked by name."""
    parts = list(returned)
    names = plan_for(study, settings, application).frames
    frames = {name: stack([part[name] for part in parts if name in part]) for name in names}
    return Results(settings, frames, data, application=application)


def altered(study: str, results: Results[Any], control: Control, seed: int) -> Results[Any]:
    """The results with the frames of one run of a control."""
    if not control.alter:
        return results
    changed = part_of(study, control.alter)(results, np.random.default_rng(seed))
    return replace(results, frames={**results.frames, **changed})


def with_tables(study: str, results: Results[Any]) -> Results[Any]:
    """The results with the tables that are made from their frames."""
    tables = part_of(study, f"{exhibits_module('tables', results.application)}:tables")(results)
    return replace(results, tables={table.name: table for table in tables})


def claims_of(study: str, results: Results[Any]) -> list[Claim]:
    """The study's claims, the main ones first. If it marks none so, its first is."""
    claims: list[Claim] = list(part_of(study, "claims:claims")(results))
    if claims and not any(claim.headline for claim in claims):
        claims[0] = replace(claims[0], headline=True)
    return sorted(claims, key=lambda claim: not claim.headline)
