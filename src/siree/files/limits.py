"""The sizes above which a file is refused."""

MAX_NODES = 50_000_000
MAX_BYTES = 2**30
