"""The commands of the Workbench tab."""

from dcc_core.bridge.workbench.commands import COMMANDS

__all__ = ["COMMANDS"]
