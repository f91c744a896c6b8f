"""The paper's networks and experiments, and the tidy tables that come of them."""
