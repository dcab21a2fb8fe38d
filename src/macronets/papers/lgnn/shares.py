"""The parts of the experiment on which further seeds, readings and controls run."""

from dataclasses import replace

from macronets.papers.lgnn.settings import Settings
from macronets.replication.readings import Share


def real_series(settings: Settings) -> Share:
    """The lynx and the sunspots, but not the simulated examples, which no reading moves.

    NCSTAR borrows the L²GNN's search. It is held to the main one, so that no reading moves a rival.
    """
    main_search = dict(settings.ncstar_search)
    return Share(
        settings={"details": False, "rivals": {"ncstar": {"search": main_search}}},
        jobs=("lynx", "sunspots", "rivals", "networks"),
    )


def with_examples(settings: Settings) -> Share:
    """The same and the examples, so that the main reading's seeds cover every claim."""
    return replace(real_series(settings), jobs=("*",))
