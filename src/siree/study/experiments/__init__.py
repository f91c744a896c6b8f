"""Each experiment takes a case and gives rows of a tidy table."""
