"""Files of pyarrow, pandas, Polars, DuckDB and Spark go through Winnow and back to each of them."""

import datetime as dt
import decimal
import re
import uuid

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from py4j.protocol import Py4JJavaError
from pyarrow import feather, parquet
from pyspark.errors import IllegalArgumentException

REFUSAL = (Py4JJavaError, IllegalArgumentException)
ROWS = 3000
BATCH = 700
ADDED = ["p_adjusted", "rejected"]
P = [None if i == 1 else ((i + 1) / ROWS) ** 3 for i in range(ROWS)]
MOMENT = dt.datetime(2020, 2, 3, 4, 5, 6, 7000)


def cells(make, kind=None):
    return pa.array([None if i % 7 == 2 else make(i) for i in range(ROWS)], kind)


def arrow_table():
    text = cells(lambda i: f"é{i % 50}" * (i % 9))
    return pa.table(
        {
            "p": P,
            "chr": pa.array([1 + i * 22 // ROWS for i in range(ROWS)], pa.int8()),
            "text": text,
            "large": text.cast(pa.large_string()),
            "view": text.cast(pa.string_view()),
            "factor": text.dictionary_encode(),
            "nothing": pa.nulls(ROWS),
            "u8": cells(lambda i: 255 - i % 9, pa.uint8()),
            "u32": cells(lambda i: 2**32 - 1 - i, pa.uint32()),
            "u64": cells(lambda i: 2**64 - 1 - i, pa.uint64()),
            "float": cells(lambda i: i / 4, pa.float32()),
            "flag": cells(lambda i: i % 2 == 0),
            "raw": cells(lambda i: bytes([i % 256, 0])),
            "money": cells(lambda i: decimal.Decimal(-i) / 4, pa.decimal128(9, 2)),
            "wealth": cells(lambda i: decimal.Decimal(10**25 + i), pa.decimal128(30, 1)),
            "day": cells(lambda i: dt.date(1500 + i % 600, 2, 3)),
            "milli": cells(lambda i: MOMENT, pa.timestamp("ms")),
            "zoned": cells(lambda i: 10**15 + i, pa.timestamp("us", "Asia/Tokyo")),
            "nano": cells(lambda i: 10**18 + i, pa.timestamp("ns")),
            "clock": cells(lambda i: dt.time(i % 24, 5, 6, 7)),
            "span": cells(lambda i: dt.timedelta(seconds=i)),
            "list": cells(lambda i: [i, None][: i % 3], pa.large_list(pa.int64())),
            "deep": cells(lambda i: [{"x": [i], "y": None if i % 2 else "q"}, None]),
            "struct": cells(lambda i: {"x": i, "when": MOMENT}),
            "map": cells(lambda i: [("a", i), ("b", None)], pa.map_(pa.string(), pa.int32())),
        }
    )


def pandas_table():
    table = pd.DataFrame(
        {
            "p": P,
            "text": [f"rs{i}" for i in range(ROWS)],
            "big": pd.array([None] + [9007199254740995] * (ROWS - 1), "Int64"),
            "huge": pd.array([None] + [2**64 - 1] * (ROWS - 1), "UInt64"),
            "kind": pd.Categorical(["a", "b", None] * (ROWS // 3)),
            "level": pd.Categorical(["high", "low"] * (ROWS // 2), ["low", "high"], ordered=True),
            "zoned": pd.date_range("2020", periods=ROWS, freq="h", tz="Europe/Paris", unit="us"),
            "nano": pd.date_range("2020", periods=ROWS, freq="ns", unit="ns"),
            "span": pd.to_timedelta(range(ROWS), unit="s"),
            "month": pd.period_range("1900-01", periods=ROWS, freq="M"),
            "money": [decimal.Decimal("1.50")] * ROWS,
            "list": [[i, i] for i in range(ROWS)],
            "nothing": None,
        }
    )
    return table.set_axis([f"gene{i}" for i in range(ROWS)])


def polars_table():
    return pl.from_arrow(arrow_table().drop_columns(["view", "map"])).with_columns(
        level=pl.Series(["high", "low"] * (ROWS // 2), dtype=pl.Enum(["low", "high"])),
        pair=pl.Series([[1.5, 2.5]] * ROWS, dtype=pl.Array(pl.Float64, 2)),
        kinds=pl.Series([["a", "b"]] * ROWS, dtype=pl.List(pl.Categorical)),
    )


def by_duckdb(path, options):
    connection = duckdb.connect()
    connection.register("source", arrow_table().drop_columns(["span", "view"]))
    connection.execute(
        "COPY (SELECT *, md5(text)::UUID AS code, 'x'::ENUM('x', 'y') AS choice FROM source)"
        f" TO '{path}' (FORMAT parquet, ROW_GROUP_SIZE 2048 {options})"
    )


def by_spark(spark, path):
    spark.range(0, ROWS, 1, 2).selectExpr(
        f"IF(id = 1, NULL, pow((id + 1) / {ROWS}, 3)) AS p",
        "concat('é', id % 5) AS text",
        "CAST(id / 4 AS DECIMAL(9, 2)) AS money",
        "CAST(id AS DECIMAL(30, 1)) AS wealth",
        "timestamp_micros(id) AS zoned",
        "TIMESTAMP_NTZ'2020-02-03 04:05:06' AS local",
        "array(id, NULL) AS list",
        "named_struct('x', id, 'y', map('a', id)) AS struct",
        "CAST(NULL AS STRING) AS nothing",
    ).coalesce(1).write.parquet(f"{path}.folder")
    next(path.with_name(f"{path.name}.folder").glob("part-*")).rename(path)


def in_batches(open_writer, path, **options):
    """Each batch brings new categories, which extend or replace those before."""
    table = arrow_table()
    deltas = options.get("emit_dictionary_deltas")
    with open_writer(path, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        for n, batch in enumerate(table.to_batches(BATCH)):
            words = [f"word {w}" for w in range(0 if deltas else n, n + 2)]
            codes = pa.array([i % len(words) for i in range(len(batch))], pa.int32())
            factor = pa.DictionaryArray.from_arrays(codes, words)
            writer.write(batch.set_column(batch.schema.names.index("factor"), "factor", factor))


def by_pyarrow(path, **options):
    parquet.write_table(arrow_table(), path, row_group_size=BATCH, **options)


WRITERS = {
    "pyarrow.parquet": by_pyarrow,
    "pyarrow-indexed.parquet": lambda path: by_pyarrow(
        path,
        write_page_index=True,
        write_page_checksum=True,
        data_page_version="2.0",
        data_page_size=500,
        compression="zstd",
    ),
    "pyarrow-split.parquet": lambda path: by_pyarrow(
        path, use_dictionary=False, use_byte_stream_split=["p", "float"], compression="lz4"
    ),
    "pandas.parquet": lambda path: pandas_table().to_parquet(path, row_group_size=BATCH),
    "polars.parquet": lambda path: polars_table().write_parquet(path, row_group_size=BATCH),
    "duckdb.parquet": lambda path: by_duckdb(path, ""),
    "spark.parquet": None,
    "pyarrow-plain.arrow": lambda path: feather.write_feather(
        arrow_table(), path, "uncompressed", chunksize=BATCH
    ),
    "pyarrow-zstd.arrow": lambda path: feather.write_feather(
        arrow_table(), path, "zstd", chunksize=BATCH
    ),
    "pyarrow-deltas.arrow": lambda path: in_batches(
        pa.ipc.new_file, path, emit_dictionary_deltas=True
    ),
    "pyarrow-deltas.arrows": lambda path: in_batches(
        pa.ipc.new_stream, path, emit_dictionary_deltas=True
    ),
    "pyarrow-replaced.arrows": lambda path: in_batches(pa.ipc.new_stream, path),
    "pandas.arrow": lambda path: pandas_table().to_feather(path, chunksize=BATCH),
    "polars.arrow": lambda path: polars_table().write_ipc(path, compression="lz4"),
    "polars.arrows": lambda path: polars_table().write_ipc_stream(path),
}
QUICK = {
    "polars.parquet",
    "pandas.parquet",
    "duckdb.parquet",
    "pyarrow-deltas.arrow",
    "pandas.arrow",
}


def with_pyarrow(path):
    if path.suffix == ".arrows":
        return pa.ipc.open_stream(path).read_all()
    table = (parquet if path.suffix == ".parquet" else feather).read_table(path)
    table.validate(full=True)
    return table


def with_pandas(path):
    return (pd.read_parquet if path.suffix == ".parquet" else pd.read_feather)(path)


def with_polars(path):
    readers = {".parquet": pl.read_parquet, ".arrow": pl.read_ipc, ".arrows": pl.read_ipc_stream}
    return readers[path.suffix](path)


def with_duckdb(path):
    table = duckdb.connect().read_parquet(f"{path}/*" if path.is_dir() else str(path))
    return table.columns, table.types, table.select("COLUMNS(*)::VARCHAR").fetchall()


def with_spark(spark, path):
    table = spark.read.parquet(str(path))
    kept = table.drop(*ADDED)
    return table.columns, kept.schema, sorted(kept.selectExpr("string(struct(*))").collect())


def opened(read, path):
    try:
        return read(path)
    except Exception:
        return None


def assert_same(reader, given, found):
    """By the reader's own idea of the same values and types."""
    if reader == "pandas":
        assert list(found.columns) == [*given.columns, *ADDED]
        pd.testing.assert_frame_equal(found.drop(columns=ADDED), given, check_exact=True)
    elif reader == "polars":
        assert found.drop(ADDED).schema == given.schema
        assert found.drop(ADDED).equals(given)
    elif reader == "pyarrow":
        assert found.drop_columns(ADDED).schema == given.schema
        assert found.drop_columns(ADDED).to_pydict() == given.to_pydict()
    elif reader == "duckdb":
        assert (found[0][:-2], found[1][:-2], [row[:-2] for row in found[2]]) == given
    else:
        assert (found[0][:-2], *found[1:]) == given


def converted(kind, value, source):
    """What docs/input.md says that a value of a type becomes in the other format."""
    if value is None:
        return None
    if isinstance(kind, pa.BaseExtensionType):
        return str(value) if isinstance(value, uuid.UUID) else value
    if pa.types.is_struct(kind):
        return {field.name: converted(field.type, value[field.name], source) for field in kind}
    if pa.types.is_map(kind) and source != ".parquet":
        return [{"key": key, "value": item} for key, item in value]
    if pa.types.is_duration(kind) and source == ".parquet":
        return pa.scalar(value, kind).value
    return value


def parsed(kind, value):
    """A value that came back as ISO 8601 text."""
    if not isinstance(value, str):
        return value
    if pa.types.is_timestamp(kind):
        return pd.Timestamp(value)
    if pa.types.is_time(kind):
        return dt.time.fromisoformat(value)
    return pd.Timedelta(value) if pa.types.is_duration(kind) else value


def assert_converted(given, found, source, target):
    for field in given.schema:
        kind, new = field.type, found.schema.field(field.name).type
        wanted = [converted(kind, value, source) for value in given[field.name].to_pylist()]
        if source == ".parquet" and pa.types.is_timestamp(kind) and new.id == kind.id and new.tz:
            # Spark's timestamps are instants, though its files do not say so.
            wanted = [
                pd.Timestamp(v).tz_localize("UTC") if v and not kind.tz else v for v in wanted
            ]
        assert [parsed(kind, value) for value in found[field.name].to_pylist()] == wanted, field
        if re.fullmatch(r"bool|int\d+|float|double|string|binary|date32.*|decimal128.*", str(kind)):
            assert new == kind, field
        if pa.types.is_timestamp(kind) and kind.unit != "ns":
            assert new == pa.timestamp("us", kind.tz), field
        if pa.types.is_dictionary(kind):
            assert pa.types.is_dictionary(new) == (target == "parquet" and not kind.ordered), field


@pytest.fixture(autouse=True)
def several_tasks(spark):
    spark.sparkContext.setLocalProperty("spark.winnow.splitBytes", "60000")
    yield
    spark.sparkContext.setLocalProperty("spark.winnow.splitBytes", None)


@pytest.mark.parametrize("target", ["parquet", "arrow"])
@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=() if name in QUICK else pytest.mark.slow) for name in WRITERS],
)
def test_whoever_opens_the_input_opens_the_result(spark, command_line, tmp_path, name, target):
    path = tmp_path / name
    WRITERS[name](path) if WRITERS[name] else by_spark(spark, path)
    command_line("adjust", path, "--format", target, "--no-report", "--output", tmp_path / "out")
    result = tmp_path / f"out/results.{target}"

    readers = {"pyarrow": with_pyarrow, "pandas": with_pandas, "polars": with_polars}
    if target == "parquet":
        readers |= {"duckdb": with_duckdb, "spark": lambda file: with_spark(spark, file)}
    copied = path.suffix.startswith(f".{target}") and "replaced" not in name
    for reader, read in readers.items():
        given = opened(read, path)
        if given is None and copied and reader != "pyarrow":
            continue
        found = read(result)
        if copied:
            assert_same(reader, given, found)
        elif reader == "pyarrow":
            assert_converted(given, found, path.suffix, target)
        elif reader == "pandas" and name.startswith("pandas"):
            kept = ["p", "text", "big", "zoned", "money"]
            pd.testing.assert_frame_equal(found[kept], given[kept], check_exact=True)

    # BH rejects the p-values up to the largest that is at most 0.05 times its share of the ranks.
    tested = sorted(p for p in P if p is not None)
    cut = max(p for rank, p in enumerate(tested, 1) if p <= 0.05 * rank / len(tested))
    assert with_pyarrow(result)["rejected"].to_pylist() == [p and p <= cut for p in P]
    if target == "parquet":
        rejected = sum(p <= cut for p in tested)
        for condition in ("rejected", "p_adjusted <= 0.05"):
            query = f"SELECT count(*) FROM '{result}/*.parquet' WHERE {condition}"
            assert duckdb.sql(query).fetchall() == [(rejected,)]
        assert len(pl.scan_parquet(result).filter("rejected").select("p").collect()) == rejected


def test_everyone_opens_parquet_that_was_made_of_text(command_line, tmp_path):
    (tmp_path / "in.tsv").write_text("id\tp\n007\t0.01\nb\t\n")
    command_line("adjust", tmp_path / "in.tsv", "--format", "parquet", "--output", tmp_path / "out")
    result = tmp_path / "out/results.parquet"
    assert with_polars(result).rows() == [("007", "0.01", 0.01, True), ("b", None, None, None)]
    assert len(with_pandas(result)) == len(with_duckdb(result)[2]) == 2


def test_the_folders_of_a_partitioned_table_become_columns(command_line, tmp_path):
    table = pa.table({"p": P, "trait": [["a b/é", None, "7"][i * 3 // ROWS] for i in range(ROWS)]})
    parquet.write_to_dataset(table, tmp_path / "in", ["trait"])
    command_line("adjust", tmp_path / "in/*", "--by", "trait", "--output", tmp_path / "out")
    result = tmp_path / "out/results.parquet"
    wanted = table.sort_by("p").to_pydict()
    assert with_pyarrow(result).select(["p", "trait"]).sort_by("p").to_pydict() == wanted
    found = with_polars(result).select("p", "trait").sort("p", nulls_last=True)
    assert found.to_dict(as_series=False) == wanted
    assert duckdb.sql(f"FROM '{result}/*.parquet' WHERE trait = '7'").shape == (ROWS // 3, 4)


def test_pandas_opens_a_result_whose_columns_were_numbers(command_line, tmp_path):
    pd.DataFrame([[0.01, 5], [0.5, 6]], index=[7, 9]).to_parquet(tmp_path / "in.parquet")
    command_line("adjust", tmp_path / "in.parquet", "--p-column", 0, "--output", tmp_path / "out")
    assert with_pandas(tmp_path / "out/results.parquet").rejected.to_dict() == {7: True, 9: False}


@pytest.mark.parametrize("target", ["parquet", "arrow"])
def test_pandas_opens_a_result_whose_folders_were_integers(command_line, tmp_path, target):
    whole = {"chr": pd.array([1, 2], "Int64"), "n": pd.array([2**53 + 1, None], "Int64")}
    pd.DataFrame({"p": [0.01, 0.5], **whole}).to_parquet(tmp_path / "in", partition_cols=["chr"])
    command_line("adjust", tmp_path / "in", "--format", target, "--output", tmp_path / "out")
    found = with_pandas(tmp_path / f"out/results.{target}")
    assert (found.chr.tolist(), found.n[0]) == (["1", "2"], 2**53 + 1)


@pytest.mark.parametrize(
    ("first", "second", "value"), [("Int8", "Int32", 300), ("UInt32", "Int64", -(2**53) - 1)]
)
def test_files_with_other_integers_give_one_table(command_line, tmp_path, first, second, value):
    for name, numbers in {
        "a": pd.array([1, None], first),
        "b": pd.array([value, 0], second),
    }.items():
        pd.DataFrame({"p": 0.5, "n": numbers}).to_parquet(tmp_path / f"{name}.parquet")
    command_line("adjust", tmp_path / "*.parquet", "--output", tmp_path / "out")
    assert with_polars(tmp_path / "out/results.parquet")["n"].to_list() == [1, None, value, 0]
    assert with_pandas(tmp_path / "out/results.parquet").n[2] == value


def test_durations_in_other_units_are_refused(command_line, tmp_path):
    for unit in ("ns", "us"):
        with_column(pa.array([1, 2], pa.duration(unit)))(tmp_path / f"{unit}.parquet")
    with pytest.raises(REFUSAL, match="of nanoseconds.*of microseconds"):
        command_line("adjust", tmp_path / "*.parquet", "--output", tmp_path / "out")


def with_column(values, write=parquet.write_table, **options):
    return lambda path: write(pa.table({"p": [0.01, 0.5], "odd": values}), path, **options)


def variant(path):
    duckdb.sql(
        f"COPY (FROM (VALUES (0.01, 1::VARIANT), (0.5, 'a'::VARIANT)) t(p, odd)) TO '{path}'"
    )


def encrypted(path, plaintext_footer):
    from pyarrow.parquet import encryption

    class Keys(encryption.KmsClient):
        def wrap_key(self, key, master):
            return key.hex()

    properties = encryption.CryptoFactory(lambda _: Keys()).file_encryption_properties(
        encryption.KmsConnectionConfig(),
        encryption.EncryptionConfiguration(
            "footer", column_keys={"key": ["odd"]}, plaintext_footer=plaintext_footer
        ),
    )
    with_column([1, 2], encryption_properties=properties)(path)


# How to write each, what a refusal names, and the text of its cells where this Spark reads them.
ODDITIES = {
    "brotli": (with_column([1, 2], compression="brotli"), "compressed with BROTLI", None),
    "float16": (with_column(pa.array([1.5, 2], pa.float16())), "odd of FLOAT16", "1.5"),
    "variant": (variant, "odd of VARIANT", "metadata"),
    "split-integers": (
        with_column([1, 2], use_dictionary=False, use_byte_stream_split=["odd"]),
        "byte stream split reader for type INT64.*default encodings",
        "1",
    ),
    "encrypted": (lambda path: encrypted(path, False), "is encrypted", None),
    "encrypted-column": (lambda path: encrypted(path, True), "is encrypted", None),
    "decimal32": (
        with_column(pa.array([1, 2], pa.decimal32(5, 1)), feather.write_feather),
        "Arrow for Java lacks",
        None,
    ),
}


@pytest.mark.parametrize("name", ODDITIES)
def test_an_odd_file_is_read_or_refused_with_the_cause(spark, command_line, tmp_path, name):
    write, cause, text = ODDITIES[name]
    write(tmp_path / "in.parquet")
    words = ["adjust", tmp_path / "in.parquet", "--format", "tsv", "--output", tmp_path / "out"]
    if text and not spark.version.startswith("3."):
        command_line(*words)
        assert text in (tmp_path / "out/results.tsv").read_text().splitlines()[1].split("\t")[1]
    else:
        with pytest.raises(REFUSAL, match=cause):
            command_line(*words)
