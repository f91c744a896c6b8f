"""The sizes above which a file is refused."""

MAX_BYTES = 2**30  # unpacked
MAX_LINE = 2**25  # bytes, in the formats that are read by lines
MAX_REPETITION = 2**26  # bytes that only repeat one short pattern
MAX_COMMENTS = 1_000_000  # lines before a table has shown its first rows
MAX_COLUMNS = 100_000  # of an edge list
MAX_LAYERS = 4  # of archives inside archives
MAX_NODES = 50_000_000
MAX_UNLISTED_NODES = 5_000_000  # declared beyond one for each byte of the file
MAX_CONTACTS = 50_000_000  # that contacts which last, or stays, are made into
MAX_CELLS = 100_000_000  # in a Parquet file
MAX_SHEET_CELLS = 20_000_000
MAX_TAG = 2**22  # bytes in one XML tag or comment
MAX_DEPTH = 100  # of nesting in XML, GML and DOT
