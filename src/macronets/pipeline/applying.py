"""From a paper's section of the config to its settings, and to what the run makes of the paper.

The Snakefile imports this, so it stays light unless the config names files.
"""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, NamedTuple

from macronets.data.own_files import OwnFile
from macronets.data.places import local_file
from macronets.errors import ConfigError, InputError
from macronets.pipeline.disguise import Inspector, Suspects
from macronets.pipeline.listed import Listed, Shelf, Source, distinct, nested, slug, value_at
from macronets.replication.application import AS_PUBLISHED, Application, OwnModel, Subject
from macronets.replication.design import AUTO, Design, Named, design_of
from macronets.replication.plan import plan_of
from macronets.replication.references import Reference
from macronets.replication.settings import Section, merged


class Resolved(NamedTuple):
    """A study's settings and application.

    `as_given` has what run.yaml must lay over those settings: the list, with full paths, and the
    dates. `warnings` say why a run is not graded, where the config does not.
    """

    settings: Section
    application: Application = AS_PUBLISHED
    as_given: Mapping[str, Any] = {}
    warnings: Sequence[str] = ()


class _Entry(NamedTuple):
    """An entry of a list: as the config should repeat it, and what it stands for."""

    given: Any
    listed: Listed
    is_papers: bool


def own_models(key: str, references: Mapping[str, str]) -> list[OwnModel]:
    """Those under one key of the config."""
    models = []
    for name, text in references.items():
        try:
            reference = Reference.parse(text).anchored()
        except InputError as error:
            raise ConfigError(f"config key {key}.{name}: {error}") from None
        models.append(OwnModel(name=name, reference=str(reference), code=reference.code()))
    return models


@dataclass
class Resolver:
    """What the studies of one run share.

    Parameters
    ----------
    preset
        A config whose dates count as not set. That is quick.yaml, which cuts the papers' samples.
    """

    shelf: Shelf
    inspector: Inspector
    quick: bool
    preset: Mapping[str, Any]
    models: list[OwnModel] = field(default_factory=list)
    selectors: list[OwnModel] = field(default_factory=list)

    def resolve(self, study: str, section: Any) -> Resolved:
        design = design_of(study)
        if design is None or not isinstance(section, Mapping):
            return Resolved(plan_of(study).settings.checked(section, study))
        entries = _entries(study, design, section)
        dates = self._dates_set(study, design, section)
        if not all(entry.is_papers for entry in entries):
            return self._on_other_series(study, design, section, entries, dates)

        settings = _settings(study, design, section)
        jobs = plan_of(study).jobs(settings)
        suspects = self._suspects(design, [n for job in jobs for n in (*job.series, *job.optional)])
        joining = [name for name in design.beside_list if name in suspects.strangers]
        entries += [_from_code(None, Named(name), study) for name in joining]
        if suspects.strangers.keys() & _names_in(entries):
            return self._on_other_series(study, design, section, entries, dates)
        doctored_by = _doctored_by(study, design, settings)
        is_changed = any(suspects) or doctored_by or not design.keeps_sample(settings)
        if not is_changed and self._has_papers_dates(design, dates):
            return Resolved(settings, self._application(design))
        subjects = self._subjects(study, design, entries, suspects)
        application = self._application(
            design,
            kind="other sample",
            subjects=subjects,
            strangers=suspects.strangers,
            doctored_by=doctored_by,
        )
        return Resolved(settings, application, warnings=_warnings(study, suspects))

    def _on_other_series(
        self,
        study: str,
        design: Design,
        section: Mapping[str, Any],
        entries: list[_Entry],
        dates: dict[str, str | None],
    ) -> Resolved:
        defaults = {key: values[0] for key, values in design.papers_dates.items()}
        papers = {design.listed_under: design.papers_list, **defaults, **design.reset}
        settings = _settings(study, design, merged(section, nested(papers)))
        if key := _doctored_by(study, design, settings):
            raise ConfigError(
                f"config key {key} is for the paper's own series: leave it out of a run on others"
            )
        suspects = self._suspects(design, _names_in(entries))._replace(shortened=[])
        application = self._application(
            design,
            kind="other series",
            subjects=self._subjects(study, design, entries, suspects),
            dates=dates,
            strangers=suspects.strangers,
            quick=self.quick,
        )
        as_given = defaults | dates | {key: value_at(section, key) for key in design.reset}
        if all(entry.given for entry in entries):
            as_given[design.listed_under] = [entry.given for entry in entries]
        return Resolved(settings, application, nested(as_given), _warnings(study, suspects))

    def _application(self, design: Design, **fields: Any) -> Application:
        selectors = self.selectors if design.takes_selectors else []
        return Application(models=self.models, selectors=selectors, **fields)

    def _suspects(self, design: Design, names: Sequence[str]) -> Suspects:
        first, last = design.papers_span
        spans = {name: (design.later_start(name) or first, last) for name in names}
        return self.inspector.inspect(spans)

    def _dates_set(
        self, study: str, design: Design, section: Mapping[str, Any]
    ) -> dict[str, str | None]:
        dates = {}
        for key, (default, *_) in design.papers_dates.items():
            date = _date(value_at(section, key), f"{study}.{key}")
            preset = value_at(self.preset, f"{study}.{key}")
            if date not in (default, AUTO) and (preset is None or date != preset):
                dates[key] = date
        return dates

    def _has_papers_dates(self, design: Design, dates: Mapping[str, str | None]) -> bool:
        first, last = design.papers_span
        for key, date in dates.items():
            is_within = date is not None and first <= date <= last
            if date not in design.papers_dates[key] and not (self.quick and is_within):
                return False
        return True

    def _subjects(
        self, study: str, design: Design, entries: Sequence[_Entry], suspects: Suspects
    ) -> list[Subject]:
        key = f"{study}.{design.listed_under}"
        subjects: list[Subject] = []
        for entry in entries:
            name, label = self.shelf.locate(entry.listed, key)
            label = suspects.strangers.get(name, label)
            exog, exog_label = self._exog(design, entry.listed, label, key)
            if any((name, exog) == (other.series, other.exog) for other in subjects):
                raise ConfigError(f"config key {key}: {label} is listed twice")
            if any(label == other.label for other in subjects):
                raise ConfigError(f"config key {key}: two series are called {label}: add a label")
            subject = Subject(
                key=distinct(slug(label), [other.key for other in subjects]),
                label=label,
                series=name,
                exog=exog,
                exog_label=suspects.strangers.get(exog, exog_label),
                same_as=self._same_as(design, name, suspects),
            )
            subjects.append(subject)
        return subjects

    def _exog(self, design: Design, listed: Listed, label: str, key: str) -> tuple[str, str]:
        if listed.exog and not design.exog:
            raise ConfigError(f"config key {key}: this design takes no predictor, so drop exog")
        if design.exog and not listed.exog:
            raise ConfigError(
                f"config key {key}: {label} needs {design.exog}, as in "
                "{file: prices.csv, exog: other.csv}"
            )
        return self.shelf.locate(listed.exog, key) if listed.exog else ("", "")

    def _same_as(self, design: Design, name: str, suspects: Suspects) -> str:
        if name in design.copies and name not in suspects.strangers:
            return name
        if not design.copies or not (name in self.shelf.files or name in suspects.strangers):
            return ""
        from macronets.data.signatures import recognised

        file = self.shelf.files.get(name) or OwnFile(str(local_file(name, self.shelf.data_dir)))
        return recognised(file.read(), design.copies)


def _settings(study: str, design: Design, section: Mapping[str, Any]) -> Section:
    if design.papers_list is None:
        section = {key: value for key, value in section.items() if key != design.listed_under}
    return plan_of(study).settings.checked(section, study)


def _doctored_by(study: str, design: Design, settings: Section) -> str:
    for key in design.doctoring:
        value = attrgetter(key)(settings)
        if value is not None and value is not False:  # a planted effect of zero is simulated too
            return f"{study}.{key}"
    return ""


def _entries(study: str, design: Design, section: Mapping[str, Any]) -> list[_Entry]:
    key = f"{study}.{design.listed_under}"
    items = value_at(section, design.listed_under)
    if _is_null(items) and design.papers_list is None:
        return [_from_code(None, named, key) for named in design.unlisted(section)]
    if not isinstance(items, list) or not items:
        raise ConfigError(f"config key {key}: it should be a list of one or more series")
    entries = []
    for item in items:
        if isinstance(item, str) and (named := design.code(item, section)):
            entries.append(_from_code(item, named, key))
        else:
            listed = Listed.checked(item, key).anchored()
            entries.append(_Entry(listed.model_dump(exclude_defaults=True), listed, False))
    return entries


def _from_code(code: str | None, named: Named, key: str) -> _Entry:
    source = Source.checked(named.series, key).model_dump()
    own = {"label": named.label or None, "exog": named.exog or None}
    listed = Listed.checked(source | own, key).anchored()
    # Another key may have named a file, and a config that repeats the run needs its full path.
    has_file = listed.file or (listed.exog and listed.exog.file)
    given = listed.model_dump(exclude_defaults=True) if has_file else code
    return _Entry(given, listed, named.is_papers)


def _names_in(entries: Sequence[_Entry]) -> list[str]:
    """The series that the entries name without a file."""
    sources = (source for entry in entries for source in (entry.listed, entry.listed.exog))
    return [str(source.series) for source in sources if source and not source.file]


def _is_null(value: Any) -> bool:
    """`--config` passes null as text."""
    return value is None or (isinstance(value, str) and value.lower() in ("null", "none"))


def _date(value: Any, key: str) -> str | None:
    if _is_null(value):
        return None
    if isinstance(value, bool) or not isinstance(value, str | int | datetime.date):
        raise ConfigError(f"config key {key}: it should be a date, not {value!r}")
    return str(value)


def _warnings(study: str, suspects: Suspects) -> list[str]:
    faults = {
        "hold other series than their names say": list(suspects.strangers),
        "lack a part of the paper's sample": suspects.shortened,
    }
    return [
        f"{study} is not graded against the paper, since these files in data_dir {fault}: "
        f"{', '.join(names)}. If they are the paper's, list them under same_series in the config."
        for fault, names in faults.items()
        if names
    ]
