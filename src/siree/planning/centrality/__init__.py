"""Eigenvector centrality, and the solvers behind it."""
