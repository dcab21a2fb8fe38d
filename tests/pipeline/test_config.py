import pytest

from macronets.errors import ConfigError
from macronets.locations import workflow_root
from macronets.pipeline.config import checked, load_config
from macronets.pipeline.schedule import Schedule
from macronets.pipeline.schemas import NAMES, schema_text
from macronets.replication.settings import merged

DEFAULTS = load_config()


def leaves(value, path=()):
    if not isinstance(value, dict):
        return [(path, value)]
    return [leaf for key, item in value.items() for leaf in leaves(item, (*path, key))]


def with_value(path, value):
    for key in reversed(path):
        value = {key: value}
    return merged(DEFAULTS, value)


def as_text(value):
    if isinstance(value, dict):
        return {key: as_text(item) for key, item in value.items()}
    return list(map(as_text, value)) if isinstance(value, list) else str(value)


def test_values_that_arrive_as_text_get_their_types_back():
    def meaning(schedule):
        studies = schedule.studies.values()
        return schedule.options, [
            [s.settings_of(v).model_dump(exclude={"robustness"}) for v in s.variants]
            for s in studies
        ]

    assert meaning(Schedule(as_text(DEFAULTS))) == meaning(Schedule(DEFAULTS))
    assert checked(DEFAULTS | {"offline": "false", "results_dir": 2024})[0].results_dir == "2024"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sead": 1}, r"unknown config key sead \(did you mean seed\?\)"),
        ({"seed": -1}, "config key seed: it should be greater than or equal to 0, not -1"),
        ({"seed": 1.5}, "config key seed"),
        ({"offline": "perhaps"}, "config key offline"),
        ({"papers": ["lgn"]}, "config key papers.0"),
        ({"lgnn": 3}, "config key lgnn"),
        ({"scorecard": {"significance": "nan"}}, "scorecard.significance: it should be a finite"),
        ({"data_dir": "no/such/folder"}, "config key data_dir: there is no folder"),
    ],
)
def test_a_bad_setting_is_named(changes, message):
    with pytest.raises(ConfigError, match=message):
        Schedule(merged(DEFAULTS, changes))


@pytest.mark.parametrize("paper", NAMES[1:])
def test_every_key_of_a_paper_is_checked(paper):
    found = leaves(DEFAULTS[paper], (paper,))
    for parent in {path[:-1] for path, _ in found}:
        with pytest.raises(ConfigError, match=r"\.".join(parent)):
            checked(with_value((*parent, "misspelt"), [[]]))
    for path, value in found:
        if type(value) in (int, float):
            with pytest.raises(ConfigError, match=r"\.".join(path)):
                checked(with_value(path, -(10**6)))


@pytest.mark.parametrize("name", NAMES)
def test_the_schema_files_are_current(name):
    written = workflow_root() / f"workflow/schemas/{name}.schema.yaml"
    assert written.read_text(encoding="utf-8") == schema_text(name), "run make schemas"


def test_an_unreadable_file_is_named(tmp_path):
    (tmp_path / "mine.yaml").write_text("seed: [1")
    with pytest.raises(ConfigError, match=r"mine\.yaml cannot be read"):
        load_config(tmp_path / "mine.yaml")
