"""Which of the paper's two designs another series gets, as far as is known without its values."""

from macronets.data.catalogue import catalogue
from macronets.papers.kock_terasvirta.settings import Settings, Treatment
from macronets.replication.application import Application, Subject


def treatment(settings: Settings, application: Application, subject: Subject) -> Treatment:
    """As the config or the catalogue has it, or "auto" if the series' values must decide."""
    if settings.countries.treat_as != "auto":
        return settings.countries.treat_as
    name = subject.same_as or subject.series
    if name not in catalogue() or (name in application.strangers and not subject.same_as):
        return "auto"
    return "prices" if catalogue()[name].kind == "price" else "rates"


def prefix(settings: Settings, application: Application) -> str:
    """What names of tables start with on other series. They are fixed before any value is read."""
    treatments = {treatment(settings, application, subject) for subject in application.subjects}
    return "prices" if treatments == {"prices"} else "series"
