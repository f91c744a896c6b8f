"""Choosing seeds on a fixed network, with a bound on what any seeds could reach."""
