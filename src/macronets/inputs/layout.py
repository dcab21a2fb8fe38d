"""Which columns the data hold, before any of their values or dates is checked."""

from typing import Any, NamedTuple

from macronets.inputs.names import by_name


class Layout(NamedTuple):
    """The columns of each group of rows. A wide frame is one group, under the key None."""

    groups: dict[str | None, dict[str, Any]]
    target: str | None = None  # the column that the frame's own convention marks as the series

    @classmethod
    def wide(cls, columns: dict[str, Any]) -> "Layout":
        """Columns that no key divides."""
        return cls({None: columns})

    @property
    def is_long(self) -> bool:
        """Whether a key divides the rows into groups."""
        return None not in self.groups

    def flattened(self) -> dict[str, Any]:
        """The columns of all groups, named by group and, if it has several, by column."""
        pairs: list[tuple[Any, Any]] = []
        for key, columns in self.groups.items():
            if key is None:
                pairs += columns.items()
            else:
                pairs += under(key, columns)
        return by_name(pairs)


def under(key: Any, columns: dict[str, Any]) -> list[tuple[Any, Any]]:
    """The columns under their group's name, followed by their own if there are several."""
    if len(columns) == 1:
        return [(key, values) for values in columns.values()]
    return [((key, name), values) for name, values in columns.items()]
