"""The public functions, and the results that they return."""

from siree import __getattr__ as __getattr__  # programs may import them from here too
