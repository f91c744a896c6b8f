"""The `siree` command."""
