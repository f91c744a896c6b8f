"""The verdicts on the paper's claims, and their colours in figures and pages."""

COLOURS = {
    "holds": "#a6d3ee",
    "holds in part": "#fbe9a0",
    "fails": "#f0a07f",
    "calibration": "#d9d2e9",
    "not tested": "#e6e6e6",
}
