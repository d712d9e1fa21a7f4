package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.table.LabelDictionary;
import java.io.Serializable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Consecutive rows of a table of tests, as primitives. */
public final class HypothesisBlock implements Serializable {
  /** The numbers that the job reads, column by column. A row without a test has NaN in all. */
  public final double[][] values;

  /** For each grouping, each row's group; −1 for a row that is skipped. */
  final int[][] groups;

  /** The labels that first came in this block, until {@link Groups} has numbered them all. */
  final LabelDictionary[] newLabels;

  /** A hash of each test's id. */
  final long[] ids;

  /** Null unless a report is expected. */
  final @Nullable ReportRows reportRows;

  private final boolean inFamilies;

  HypothesisBlock(
      double[][] values,
      int[][] groups,
      boolean inFamilies,
      LabelDictionary[] newLabels,
      long[] ids,
      @Nullable ReportRows reportRows) {
    this.values = values;
    this.groups = groups;
    this.inFamilies = inFamilies;
    this.newLabels = newLabels;
    this.ids = ids;
    this.reportRows = reportRows;
  }

  HypothesisBlock withGroups(int[][] numbered) {
    return new HypothesisBlock(
        values, numbered, inFamilies, new LabelDictionary[0], new long[0], reportRows);
  }

  HypothesisBlock withKeys(double[] keys) {
    double[][] changed = values.clone();
    changed[0] = keys;
    return new HypothesisBlock(changed, groups, inFamilies, newLabels, new long[0], reportRows);
  }

  /** The block in which some rows are skipped. */
  HypothesisBlock skipping(long[] rows) {
    double[][] changed = Stream.of(values).map(double[]::clone).toArray(double[][]::new);
    int[][] labels = Stream.of(groups).map(int[]::clone).toArray(int[][]::new);
    for (long row : rows) {
      for (double[] column : changed) column[(int) row] = Double.NaN;
      for (int[] codes : labels) codes[(int) row] = -1;
    }
    return new HypothesisBlock(changed, labels, inFamilies, newLabels, new long[0], null);
  }

  /** Each row's first number, which for most readers is the key of its p-value. */
  public double[] keys() {
    return values[0];
  }

  public boolean isTest(int row) {
    return !Double.isNaN(values[0][row]);
  }

  /** Each row's family; empty if all tests are one. */
  public int[] families() {
    return inFamilies ? groups[0] : new int[0];
  }
}
