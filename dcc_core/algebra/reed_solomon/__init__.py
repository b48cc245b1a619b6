"""Decoding of classical Reed-Solomon words, whose symbols lie in a finite field."""
