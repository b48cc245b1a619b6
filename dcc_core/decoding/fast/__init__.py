"""The default decoder, which picks a method that suits the points of the code."""
