"""Problems whose rows are read in passes."""
