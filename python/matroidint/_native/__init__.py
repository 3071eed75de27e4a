"""The way into the library: its declarations, loading, calls and signals."""
