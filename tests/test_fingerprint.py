import pytest

from macronets.fingerprint import syntax

CODE = '''
"""A module."""
LIMIT = 3
class Model:
    def fit(self, x):
        """Fit it."""
        try:
            return x[:LIMIT] + "text"
        except TypeError:
            return None
'''


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("A module.", "Another\nmodule."),
        ('"""Fit it."""', "# Fit it."),
        ("LIMIT = 3", 'LIMIT = (3)  # why\n"""Its meaning."""\n\n'),
        ("class Model:", 'class Model:\n    """A model."""'),
        ('"text"', "'text'"),
    ],
)
def test_comments_docstrings_and_layout_do_not_count(old, new):
    assert old in CODE
    assert syntax(CODE.replace(old, new)) == syntax(CODE)


@pytest.mark.parametrize(
    ("old", "new"),
    [("= 3", "= 3.0"), ('"text"', '"test"'), ("x[:LIMIT]", "x[LIMIT:]"), ("None", '"""None"""')],
)
def test_any_change_of_behaviour_counts(old, new):
    assert syntax(CODE.replace(old, new)) != syntax(CODE)
