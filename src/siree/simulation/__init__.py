"""Monte Carlo simulation of the model, 512 outbreaks at a time."""
