"""The bytes of a shard: its header, blocks and frames, and the code that its stripes obey."""
