"""Decoders for Reed-Solomon differential codes, and the record of their steps."""
