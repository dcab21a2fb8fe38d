"""How a run departs from a paper: by its series, its dates, or a user's models. It stays light."""

from typing import Literal

from pydantic import Field

from macronets.replication.settings import Section

OWN_FORECASTS = "own_forecasts"  # the frame of the user's models, apart from the paper's


class Subject(Section):
    """One series that a paper's design is run on.

    Attributes
    ----------
    key
        Lower-case letters, digits and underscores, for the names of jobs, rows and files.
    label
        Its name for a reader.
    series, exog
        Its name in the run's data, and that of its predictor if the design has one.
    same_as
        The paper's series of which it is a copy, if any. It then gets that one's seeds, and the
        transforms that the paper chose for that one.
    """

    key: str
    label: str
    series: str
    exog: str = ""
    exog_label: str = ""
    same_as: str = ""

    @property
    def needs(self) -> tuple[str, ...]:
        return (self.series, self.exog) if self.exog else (self.series,)


class OwnModel(Section):
    """A user's model or selector.

    Attributes
    ----------
    name
        What the user calls it.
    reference
        "module:Name" or "/path/file.py:Name", with any arguments in brackets after it.
    code
        A hash of that module's file, so that an edit reruns the model's jobs.
    """

    name: str
    reference: str
    code: str = ""

    @property
    def key(self) -> str:
        """For jobs, frames and tables. It cannot clash with a model of the paper's."""
        return f"own_{self.name}"


class Application(Section):
    """What a run makes of a paper. By default, the paper's own experiment and no more.

    Attributes
    ----------
    kind
        "other sample" is the paper's own series over other dates, which runs the paper's jobs.
        "other series" runs the design on the `subjects`. Neither is graded against the paper.
    subjects
        Empty for the kind "paper".
    dates
        The keys of `Design.papers_dates` that the config sets, with their values.
    strangers
        A label for each of the paper's series whose file in `data_dir` holds another one.
    doctored_by
        The config key, if any, that puts simulated or altered values in the place of real ones.
    quick
        Whether dates that follow the data should leave few forecasts.
    """

    kind: Literal["paper", "other sample", "other series"] = "paper"
    subjects: list[Subject] = Field(default_factory=list)
    dates: dict[str, str | None] = Field(default_factory=dict)
    strangers: dict[str, str] = Field(default_factory=dict)
    models: list[OwnModel] = Field(default_factory=list)
    selectors: list[OwnModel] = Field(default_factory=list)
    doctored_by: str = ""
    quick: bool = False

    @property
    def is_graded(self) -> bool:
        """Whether the run is set beside the paper, and may carry notes on the paper's data."""
        return self.kind == "paper"

    @property
    def on_other_series(self) -> bool:
        return self.kind == "other series"

    @property
    def entered(self) -> list[OwnModel]:
        """The user's models and selectors."""
        return [*self.models, *self.selectors]


AS_PUBLISHED = Application()
