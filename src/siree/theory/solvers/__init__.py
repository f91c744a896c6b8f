"""Numerical methods that solve the equations."""
