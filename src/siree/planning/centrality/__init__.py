"""Measures of how central a node or an edge is, and the solvers behind them."""
