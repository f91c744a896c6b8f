"""Actions, the objective, the search and every strategy."""
