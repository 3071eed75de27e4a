"""A Parquet file, in batches."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator
from typing import Any

from matroidint._errors import MatroidFileError, optional
from matroidint._intake import arrow
from matroidint._intake.files.source import Source

_BATCH_ROWS = 1 << 16


class Parquet:
    def __init__(self, source: Source) -> None:
        source.unzip()
        self._source = source
        with self._open() as file:
            self.names: list[str] = file.schema_arrow.names
            self.types: list[Any] = file.schema_arrow.types
            self._texts = [
                own.name
                for own in file.schema_arrow
                if arrow.is_text(own.type) or str(own.type).endswith("binary")
            ]
            facts = file.metadata
            unpacked = sum(facts.row_group(at).total_byte_size for at in range(facts.num_row_groups))
            source.require(max(unpacked, 4 * facts.num_rows * facts.num_columns))

    @contextlib.contextmanager
    def _open(self, **options: Any) -> Iterator[Any]:
        try:
            with optional("pyarrow.parquet").ParquetFile(
                self._source.path, pre_buffer=False, buffer_size=1 << 20, **options
            ) as file:
                yield file
        except MemoryError:
            raise
        except (optional("pyarrow").ArrowException, OSError) as error:
            raise MatroidFileError(f"cannot read {self._source.name}: {error}") from error

    def blocks(self) -> Iterator[list[Any]]:
        """A text that is stored once may stand in every row, so a file that has to fit is measured first."""
        is_limited, size = self._source.limit is not None, 0
        with self._open(read_dictionary=self._texts if is_limited else None) as file:
            for batch in file.iter_batches(_BATCH_ROWS):
                if is_limited:
                    size += sum(map(_spelled_out_bytes, batch.columns))
                    self._source.require(size)
                yield list(map(arrow.plain, batch.columns))


def _spelled_out_bytes(column: Any) -> int:
    if not hasattr(column, "dictionary") or not re.search("string|binary", str(column.dictionary.type)):
        return 0
    compute = optional("pyarrow.compute")
    lengths = compute.binary_length(arrow.plain(column.dictionary))
    return int(compute.sum(lengths.take(column.indices)).as_py() or 0)
