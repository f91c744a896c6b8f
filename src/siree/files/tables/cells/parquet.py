"""A Parquet file or an Arrow table, as a data frame."""

from typing import Any

from siree.files import limits
from siree.files.text.contents import Source
from siree.files.text.streams import check_size


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\0" in data[:1000])


def parquet_frame(source: Source) -> Any:
    source.refuse_member()
    try:
        import pyarrow as pa
        from pyarrow import parquet
    except ImportError as error:
        raise source.error(
            "reading Parquet needs pyarrow: pip install pyarrow, or save it as CSV"
        ) from error
    try:
        file = parquet.ParquetFile(pa.BufferReader(source.data))
        about = file.metadata
        groups = [about.row_group(group) for group in range(about.num_row_groups)]
        cells = sum(group.num_rows for group in groups) * about.num_columns
        size = sum(group.total_byte_size for group in groups)
        if cells <= limits.MAX_CELLS and size <= limits.MAX_BYTES:
            return frame_of_arrow(file.read(use_threads=False))
    except Exception as error:  # Arrow's own, or any from the pandas metadata inside
        raise source.error("the Parquet file is truncated or damaged") from error
    check_size(source.name, size)
    raise source.error(f"it holds {cells:,} cells, above the limit of {limits.MAX_CELLS:,}")


def frame_of_arrow(table: Any) -> Any:
    """By default one null makes floats of a column of integers, which rounds long ids."""
    import pandas as pd
    import pyarrow as pa

    exact = {pa.int64(): pd.Int64Dtype(), pa.uint64(): pd.UInt64Dtype()}
    has_gaps = any(column.null_count and column.type in exact for column in table.columns)
    return table.to_pandas(use_threads=False, types_mapper=exact.get if has_gaps else None)
