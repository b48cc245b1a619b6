"""Finding the stored files among the shards in some places, and judging each shard."""
