"""The correction of stripes in which some nodes are lost or wrong."""
