package dev.winnow.spark.internal.table;

import dev.winnow.core.InvalidInputException;
import dev.winnow.spark.internal.engine.Shuffles;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;

/** What a {@link Scan} made of consecutive rows of one partition. */
public final class RowBlock<B> implements Serializable {
  public static final long IDS_PER_PARTITION = 1L << 32;

  public final int partition;

  /** The place of this block in its partition. */
  public final int index;

  public final B data;

  /** For each row, a byte of the running hash of its cells, so a later pass sees a change. */
  private final byte[] seals;

  private final long finalSeal;

  RowBlock(int partition, int index, B data, byte[] seals, long finalSeal) {
    this.partition = partition;
    this.index = index;
    this.data = data;
    this.seals = seals;
    this.finalSeal = finalSeal;
  }

  /** The only block of a partition that was computed, and not read. */
  public static <B> RowBlock<B> of(int partition, B data) {
    return new RowBlock<>(partition, 0, data, new byte[0], 0);
  }

  /** A number that puts the blocks of a table in order. */
  public long id() {
    return partition * IDS_PER_PARTITION + index;
  }

  public <C> RowBlock<C> with(C other) {
    return new RowBlock<>(partition, index, other, seals, finalSeal);
  }

  /** Combines the blocks of two RDDs that line up. */
  public static <A, B, C> JavaRDD<RowBlock<C>> zip(
      JavaRDD<RowBlock<A>> first,
      JavaRDD<RowBlock<B>> second,
      Function2<RowBlock<A>, RowBlock<B>, C> combine) {
    JavaPairRDD<RowBlock<A>, RowBlock<B>> pairs = first.zip(second);
    return pairs.map(
        pair -> {
          if (pair._1().finalSeal != pair._2().finalSeal) throw changed();
          return pair._1().with(combine.call(pair._1(), pair._2()));
        });
  }

  /** How many values are 1. */
  public static long countFlags(JavaRDD<RowBlock<double[]>> flags) {
    return Shuffles.count(
        flags, block -> Arrays.stream(block.data).filter(flag -> flag == 1).count());
  }

  public int rows() {
    return seals.length;
  }

  /** The error for rows that are not those that were read before. */
  public static InvalidInputException changed() {
    return new InvalidInputException(
        "The input changed between two passes over it. Run again once nothing writes to it; if it"
            + " is a DataFrame whose rows vary from one evaluation to the next, checkpoint it"
            + " first.");
  }

  static long seal(long running, long row) {
    return (Long.rotateLeft(running, 29) ^ row) * 0x9e3779b97f4a7c15L + 1;
  }

  static byte sealByte(long running) {
    return (byte) (running >>> 56);
  }

  boolean matches(int row, long running) {
    return row == seals.length - 1 ? running == finalSeal : sealByte(running) == seals[row];
  }
}
