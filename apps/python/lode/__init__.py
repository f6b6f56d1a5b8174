"""An exact, fast subgraph miner.

    patterns = lode.mine(molecules, support="5%", closed=True)
    matrix = lode.match(patterns, new_molecules)
    triangles = lode.count(network, "cycle:3").estimate

Options are those of the program `lode`, as keywords. No other package is needed, and each is
imported only when its objects are asked for.
"""

from . import _core
from ._counting import Count, count
from ._dataset import Dataset, read
from ._errors import (
    Error,
    InputError,
    LimitError,
    LodeWarning,
    OutputError,
    PartialResultWarning,
    Stopped,
    UsageError,
)
from ._files import load, report
from ._matching import find, match, match_to_file
from ._mining import iter_mine, mine, mine_to_file
from ._pattern import Embedding, Pattern
from ._patterns import Patterns

__version__: str = _core.version
__all__ = [
    "Count",
    "Dataset",
    "Embedding",
    "Error",
    "InputError",
    "LimitError",
    "LodeWarning",
    "OutputError",
    "PartialResultWarning",
    "Pattern",
    "Patterns",
    "Stopped",
    "UsageError",
    "count",
    "find",
    "iter_mine",
    "load",
    "match",
    "match_to_file",
    "mine",
    "mine_to_file",
    "read",
    "report",
]

# Pickles name a class by its module, so they must not depend on the private files.
for _name in __all__:
    globals()[_name].__module__ = __name__
