"""Released pickles look for `TimeSequence` in this module."""

from dcc_core.convolutional.time_sequence import TimeSequence

__all__ = ["TimeSequence"]
