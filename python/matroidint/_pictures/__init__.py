"""Pictures of results. Matplotlib is used here and nowhere else."""
