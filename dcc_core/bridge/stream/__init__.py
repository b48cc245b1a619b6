"""The Stream tab: a text is sent through a noisy channel, and repaired as it arrives."""

from dcc_core.bridge.stream.commands import COMMANDS

__all__ = ["COMMANDS"]
