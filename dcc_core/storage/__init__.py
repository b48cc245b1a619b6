"""Split a file across nodes, and get it back when some are lost and others lie.

>>> shards = split_bytes(b"differential convolutional codes", k=3, m=3)
>>> shards[1] = shards[1].replace(b"convol", b"revol ")
>>> del shards[4]
>>> data, report = join_bytes(shards)
>>> data, report.faulty, report.missing
(b'differential convolutional codes', (1,), (4,))
"""

from dcc_core.storage.joining import join, join_bytes
from dcc_core.storage.removing import remove, remove_leftovers
from dcc_core.storage.repairing import repair, repair_all
from dcc_core.storage.report import (
    ChoiceNeeded,
    NameInUse,
    Removal,
    RepairIncomplete,
    Report,
    ShardReport,
    StoredFile,
    Unrecoverable,
    Version,
)
from dcc_core.storage.splitting import split, split_bytes
from dcc_core.storage.verifying import verify, verify_all

__all__ = [
    "ChoiceNeeded",
    "NameInUse",
    "Removal",
    "RepairIncomplete",
    "Report",
    "ShardReport",
    "StoredFile",
    "Unrecoverable",
    "Version",
    "join",
    "join_bytes",
    "remove",
    "remove_leftovers",
    "repair",
    "repair_all",
    "split",
    "split_bytes",
    "verify",
    "verify_all",
]
