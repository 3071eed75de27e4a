"""Tables and matrices in files, read and written."""
