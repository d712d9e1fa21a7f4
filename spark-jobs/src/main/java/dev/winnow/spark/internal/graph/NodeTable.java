package dev.winnow.spark.internal.graph;

import dev.winnow.spark.internal.engine.Engine;
import dev.winnow.spark.internal.table.FrameTable;
import dev.winnow.spark.internal.table.Table;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataTypes;

/** The table {@code nodes} of every job on graphs. */
public final class NodeTable {
  private NodeTable() {}

  /** {@code node, block, probability}, with blocks counted from 1. */
  public static Table of(Engine engine, String[] names, int[] blockOf, double[] probabilities) {
    return FrameTable.of(
        engine,
        List.of(
            Table.field("node", DataTypes.StringType),
            Table.field("block", DataTypes.LongType),
            Table.field("probability", DataTypes.DoubleType)),
        IntStream.range(0, names.length)
            .mapToObj(i -> new Object[] {names[i], blockOf[i] + 1L, probabilities[i]})
            .toList());
  }
}
