"""Saves the benchmark's bars as polars would by default: `to_parquet.py CSV PARQUET`."""

import sys

import polars as pl

if __name__ == "__main__":
    stamp = pl.col("timestamp").str.to_datetime("%Y-%m-%dT%H:%M:%S")
    pl.read_csv(sys.argv[1]).with_columns(stamp).write_parquet(sys.argv[2])
