"""What the equations predict: the printed ones, and their fast final state."""
