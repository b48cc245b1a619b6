"""Changing a place safely: locks, replacing a set of shards, and the plan of a repair."""
