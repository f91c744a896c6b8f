"""The paper's equations: stepped in time as printed, and solved directly for the final state."""
