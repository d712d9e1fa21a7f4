"""BH on the column P of a file, which is written with two more columns. Prints the rejections."""

import sys

import polars as pl


def main(source: str, target: str) -> None:
    typed = source.endswith(".parquet")
    # Text is not parsed, so that its values stay as they were written.
    table = (
        pl.read_parquet(source)
        if typed
        else pl.read_csv(source, separator="\t", infer_schema=False)
    )
    p = table["P"].cast(pl.Float64)
    order = p.arg_sort(descending=True)
    ranks = pl.int_range(len(p), 0, -1, eager=True)
    adjusted = p.clone().scatter(order, (p.gather(order) * len(p) / ranks).cum_min())
    table = table.with_columns(p_adjusted=adjusted, rejected=adjusted <= 0.05)
    if typed:
        table.write_parquet(target, compression="snappy")
    else:
        table.write_csv(target, separator="\t")
    print(table["rejected"].sum())


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
