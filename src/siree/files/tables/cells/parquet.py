"""A Parquet file, as a data frame."""

from typing import Any

from siree.files import limits
from siree.files.text.contents import Source
from siree.files.text.streams import check_size


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1") and (data.endswith(b"PAR1") or b"\0" in data[:1000])


def parquet_frame(source: Source) -> Any:
    try:
        import pyarrow as pa
        from pyarrow import parquet
    except ImportError as error:
        raise source.error(
            "reading Parquet needs pyarrow: pip install 'siree[parquet]', or save it as CSV"
        ) from error
    try:
        file = parquet.ParquetFile(pa.BufferReader(source.data))
        about = file.metadata
        groups = [about.row_group(group) for group in range(about.num_row_groups)]
        cells = sum(group.num_rows for group in groups) * about.num_columns
        size = sum(group.total_byte_size for group in groups)
        if cells <= limits.MAX_CELLS and size <= limits.MAX_BYTES:
            return file.read(use_threads=False).to_pandas(use_threads=False)
    except Exception as error:  # Arrow's own, or any from the pandas metadata inside
        raise source.error("the Parquet file is truncated or damaged") from error
    check_size(source.name, size)
    raise source.error(f"it holds {cells:,} cells, above the limit of {limits.MAX_CELLS:,}")
