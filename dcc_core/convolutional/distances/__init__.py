"""A code as sequences in time, where weight counts the non-zero scalars of all nodes and times."""
