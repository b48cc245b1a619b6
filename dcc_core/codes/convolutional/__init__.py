"""The former home of `dcc_core.convolutional.distances`, which released pickles name."""
