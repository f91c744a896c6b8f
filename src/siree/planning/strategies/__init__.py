"""Ways to choose the items of a plan."""
