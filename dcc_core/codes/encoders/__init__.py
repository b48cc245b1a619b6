"""The maps from a message to its codeword and back."""
