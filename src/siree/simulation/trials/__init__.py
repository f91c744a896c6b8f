"""Measures what items are worth in sampled outbreaks. docs/sampling.md describes the method."""
