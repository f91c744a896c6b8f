"""The shapes that a network takes in a table."""
