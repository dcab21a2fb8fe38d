"""Runs of an invented study, for tests that plant a standing or a cause."""

from macronets.replication.evidence import Spread
from macronets.replication.readings import OpenPoint, Reading, Share
from macronets.replication.variants import WHOLE, Variant

HALF = Share("half the origins", {"origins": 5})


def choice(point, ground="ours", changes="method", after_results=False, main="ours", **more):
    reading = Reading("other", ground, after_results=after_results)
    return OpenPoint(point, "?", Reading("main", main), [reading], changes, **more), reading


def spread(outcomes, *choices, share=WHOLE, control=None):
    return Spread(Variant(choices, share, len(outcomes), control), outcomes)
