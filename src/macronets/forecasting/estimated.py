"""Where older code and pickles look for the one-step forecaster of the L²GNN paper.

Nothing in the package may import this, or it would come to depend on that paper.
"""

from macronets.papers.lgnn.estimated import Estimated, on_lags

__all__ = ["Estimated", "on_lags"]
