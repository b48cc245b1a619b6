"""Differential codes: their matrices, encoders and distance."""
