"""The decoders in time, applied to a whole word, with a trace of what they did."""
