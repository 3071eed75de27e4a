"""Ready-made problems, each with its explanation of why there is no answer."""
