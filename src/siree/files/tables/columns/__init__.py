"""What each column of a table holds: the two ends, a weight, a time."""
