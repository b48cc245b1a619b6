"""What a convolutional code needs only a polynomial matrix for: bases, sequences and distances."""
