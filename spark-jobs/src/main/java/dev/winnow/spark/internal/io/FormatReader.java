package dev.winnow.spark.internal.io;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.Table;

/** Makes one table of files in one format. */
@FunctionalInterface
public interface FormatReader {
  Table read(Engine engine, InputFiles input, ReadOptions options);
}
