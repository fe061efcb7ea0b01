"""The pages. Each view is a short function that leaves writing to an operation."""
