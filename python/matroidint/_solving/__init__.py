"""Solving and verifying two matroids in memory, and the result."""
