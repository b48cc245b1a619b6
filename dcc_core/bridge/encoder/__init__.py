"""The commands of the Encoder tab."""

from dcc_core.bridge.encoder.commands import COMMANDS

__all__ = ["COMMANDS"]
