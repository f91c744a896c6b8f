"""Plans chosen by sampled outbreaks of the real process. docs/sampling.md describes the method."""
