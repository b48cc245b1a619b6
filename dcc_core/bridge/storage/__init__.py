"""The commands of the Storage tab."""

from dcc_core.bridge.storage.commands import COMMANDS

__all__ = ["COMMANDS"]
