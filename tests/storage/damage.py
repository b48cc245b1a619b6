"""Ways to spoil shards, written from docs/shard-format.md rather than with the library."""

import random
import zlib

HEADER = FRAME = 256
FIELDS = {"version": 8, "k": 9, "m": 10, "node": 11, "size": 12, "digest": 20, "name": 52}


def noise(size, seed=0):
    return random.Random(seed).randbytes(size)


def overwrite(shard, offset, data):
    return (shard[:offset] + data + shard[offset + len(data) :])[: len(shard)]


def flip(shard, offset):
    return overwrite(shard, offset, bytes([shard[offset] ^ 0x5A]))


def garble(shard, seed=0):
    """A sound header over a wrong body."""
    return overwrite(shard, HEADER, noise(len(shard), f"garble {seed}"))


def garble_stripe(shard, stripe, seed=0):
    return overwrite(shard, HEADER + stripe * FRAME, noise(FRAME, f"{stripe} {seed}"))


def forge(shard, **fields):
    """The shard with other header fields, and a checksum that agrees with them."""
    for field, value in fields.items():
        if field == "name":
            value = value.ljust(200, b"\0")
        elif isinstance(value, int):
            value = value.to_bytes(8 if field == "size" else 1, "little")
        shard = overwrite(shard, FIELDS[field], value)
    return overwrite(shard, 252, zlib.crc32(shard[:252]).to_bytes(4, "little"))


def symbols(shard):
    """The coefficients that a shard stores, lowest power first."""
    found = []
    for offset in range(HEADER, len(shard), FRAME):
        marker, *frame = shard[offset : offset + FRAME]
        found += [256 if marker and byte == marker else byte for byte in frame]
    return found


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
