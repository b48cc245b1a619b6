"""The content of a lock file: one line of JSON that says who holds the lock, and since when."""

import json
from typing import NamedTuple, get_type_hints

LOCK_VERSION = 1
LONGEST_LOCK = 16_384


class LockRecord(NamedTuple):
    """What a lock file says.

    Attributes:
        token: A random text that is the same in all the locks of one command.
        place: The number of the folder among those that the command has locked.
        command: What the holder is doing: "split", "repair" or "remove".
        user: The holder's login name.
        host: The name of the holder's machine.
        machine: A hash that is equal only for processes that can see each other's ids.
        pid: The id of the holder's process.
        since: When the lock was taken, in whole seconds since 1970 by the holder's clock.
        renewed: When it was last renewed, likewise.
    """

    token: str
    place: int
    command: str
    user: str
    host: str
    machine: str
    pid: int
    since: int
    renewed: int

    def to_bytes(self) -> bytes:
        """Return the content of the lock file."""
        return json.dumps({"dcc-lock": LOCK_VERSION, **self._asdict()}).encode() + b"\n"


def read_lock(data: bytes) -> LockRecord | None:
    """Return the record in a lock file, or None if it is incomplete or of another version."""
    try:
        fields = json.loads(data)
        record = LockRecord(*(fields[name] for name in LockRecord._fields))
        if fields["dcc-lock"] != LOCK_VERSION:
            return None
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    kinds = get_type_hints(LockRecord).values()
    return record if all(map(isinstance, record, kinds)) else None
