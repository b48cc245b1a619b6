"""Streams of blocks: how they are read, encoded, and turned back into messages."""
