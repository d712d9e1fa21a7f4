package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Vectors;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * How often each pair of trials and successes occurs. Where the pairs are too many, only some
 * numbers of trials are kept, each with all its tests. They are chosen by a hash, so the order of
 * the rows does not matter.
 */
public final class BinomialCells implements Serializable {
  private static final int MAX_CELLS = 20_000;

  /** Each holds the successes in its lowest 31 bits and the trials above them. They ascend. */
  private final long[] cells;

  final double[] counts;

  /** Numbers of trials whose hash is above this were left out. */
  private final long limit;

  private BinomialCells(Long2LongOpenHashMap tests, long given) {
    limit = limit(tests, given);
    cells = tests.keySet().longStream().filter(cell -> hash(cell) <= limit).sorted().toArray();
    counts = Arrays.stream(cells).mapToDouble(cell -> (double) tests.get(cell)).toArray();
  }

  /** Takes the columns of a {@link CountTable} for each row. */
  public static BinomialCells of(double[][] tables) {
    Long2LongOpenHashMap tests = new Long2LongOpenHashMap();
    CountTable table = new CountTable();
    for (int row = 0; row < tables[0].length; row++) {
      if (table.load(tables, row).isTest())
        tests.addTo((long) table.first << 31 | (long) table.outcome, 1);
    }
    return new BinomialCells(tests, Long.MAX_VALUE);
  }

  public BinomialCells merge(BinomialCells other) {
    Long2LongOpenHashMap tests = new Long2LongOpenHashMap(cells.length + other.cells.length);
    for (BinomialCells part : List.of(this, other)) {
      for (int i = 0; i < part.cells.length; i++) tests.addTo(part.cells[i], (long) part.counts[i]);
    }
    return new BinomialCells(tests, Math.min(limit, other.limit));
  }

  private static long hash(long cell) {
    return RandomStreams.hash(0, cell >>> 31);
  }

  /** The greatest limit that keeps few enough cells, and at least one number of trials. */
  private static long limit(Long2LongOpenHashMap tests, long given) {
    long[] hashes =
        tests
            .keySet()
            .longStream()
            .map(BinomialCells::hash)
            .filter(hash -> hash <= given)
            .sorted()
            .toArray();
    return hashes.length <= MAX_CELLS ? given : Math.max(hashes[0], hashes[MAX_CELLS] - 1);
  }

  double trials(int cell) {
    return (double) (cells[cell] >>> 31);
  }

  double successes(int cell) {
    return (double) (cells[cell] & Integer.MAX_VALUE);
  }

  /** The trials of the test at a quantile. */
  double trialsAt(double quantile) {
    double left = quantile * Vectors.sum(counts);
    int cell = 0;
    for (left -= counts[0]; left > 0; left -= counts[cell]) cell++;
    return trials(cell);
  }
}
