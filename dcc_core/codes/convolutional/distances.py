"""Released pickles look for `FreeDistance` in this module."""

from dcc_core.convolutional.distances.searches import FreeDistance

__all__ = ["FreeDistance"]
