"""The decoder that finds the nearest codeword past half the minimum distance."""
