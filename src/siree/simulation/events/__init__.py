"""Outbreaks that keep time. They run one at a time, with a lane for each variant."""
