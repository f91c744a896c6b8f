"""The ways in which a plan can act on an outbreak, one in each file."""
