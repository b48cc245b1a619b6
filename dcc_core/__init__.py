"""Differential convolutional codes over GF(q)(z)."""
