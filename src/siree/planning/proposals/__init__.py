"""Which items are worth trying next, for each kind of item."""
