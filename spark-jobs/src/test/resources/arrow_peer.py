"""Writes Arrow and Parquet files for Winnow to read, and checks the one that Winnow wrote."""

import datetime
import decimal
import sys

import pyarrow as pa
from pyarrow import feather, parquet

ROWS = 3000
P = [None if i == 1 else (i + 1) / ROWS for i in range(ROWS)]
TEXT = [None if i == 2 else f"é{i}" * (i % 9) for i in range(ROWS)]
TABLE = pa.table(
    {
        "p": P,
        "text": TEXT,
        "large": pa.array(TEXT, pa.large_string()),
        "view": pa.array(TEXT, pa.string_view()),
        "factor": pa.array(TEXT).dictionary_encode(),
        "unsigned": pa.array([2**32 - 1 - i for i in range(ROWS)], pa.uint32()),
        "day": [datetime.date(2020, 2, 3)] * ROWS,
        "time": [datetime.datetime(2020, 2, 3, 4, 5, 6, 7)] * ROWS,
        "money": [decimal.Decimal("1.50")] * ROWS,
        "list": pa.array([[i, None] for i in range(ROWS)], pa.large_list(pa.int64())),
        "struct": [{"x": i} for i in range(ROWS)],
        "flag": [None if i == 3 else i % 2 == 0 for i in range(ROWS)],
    }
)

action, path = sys.argv[1:]
if action == "check":
    found = (parquet if path.endswith(".parquet") else feather).read_table(path)
    found.validate(full=True)
    assert found.select(TABLE.column_names).to_pydict() == TABLE.to_pydict()
    assert found["rejected"].to_pylist()[:3] == [False, None, False]
elif action == "parquet":
    parquet.write_table(TABLE, path, row_group_size=700, write_page_index=False)
elif action == "stream":
    with pa.ipc.new_stream(path, TABLE.schema) as writer:
        writer.write_table(TABLE, max_chunksize=700)
else:
    feather.write_feather(TABLE, path, compression=action, chunksize=700)
