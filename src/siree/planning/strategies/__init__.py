"""Ways to choose the edges to add."""
