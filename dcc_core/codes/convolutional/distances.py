"""Released pickles look for `FreeDistance` in this module."""

from dcc_core.convolutional.distances.result import FreeDistance

__all__ = ["FreeDistance"]
