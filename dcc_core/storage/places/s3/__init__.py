"""Places in Amazon S3 or a store that is compatible with it."""
