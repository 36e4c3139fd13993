"""Where should a firm open its stores, if a rival will see them and open its own?

Start with `Market`.
"""

from ._errors import Error, ReadingWarning
from ._market import Market
from ._results import Fit, Ranking, Result

__all__ = ["Error", "Fit", "Market", "Ranking", "ReadingWarning", "Result"]
