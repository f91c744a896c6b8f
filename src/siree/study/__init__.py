"""The reproduction: its networks, experiments and verdicts."""
