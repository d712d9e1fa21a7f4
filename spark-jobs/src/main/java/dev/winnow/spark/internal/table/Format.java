package dev.winnow.spark.internal.table;

import dev.winnow.core.internal.text.Wording;

/** A format in which tables are written. Its name is also their suffix. */
public enum Format {
  TSV,
  CSV,
  TSV_GZ,
  CSV_GZ,
  PARQUET,
  ARROW;

  @Override
  public String toString() {
    return Wording.of(this).replace('-', '.');
  }

  public boolean isGzip() {
    return this == TSV_GZ || this == CSV_GZ;
  }

  public char delimiter() {
    return this == CSV || this == CSV_GZ ? ',' : '\t';
  }
}
