"""From text, sheets and frames to cells."""
