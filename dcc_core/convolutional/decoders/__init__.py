"""The decoders in time: `window`, `sequential` and `viterbi`, with the parts that they use."""
