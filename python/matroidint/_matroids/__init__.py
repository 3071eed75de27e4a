"""The matroids, one kind to a file."""
