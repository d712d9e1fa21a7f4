package dev.winnow.spark.internal.hypotheses;

import dev.winnow.spark.internal.table.LabelDictionary;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Consecutive rows of a table of tests, as primitives. */
public final class HypothesisBlock implements Serializable {
  private static final long serialVersionUID = 1;

  /** The numbers that the job reads, column by column. A row without a test has NaN in all. */
  public final double[][] values;

  /** For each grouping, each row's group; −1 for a row that is skipped. */
  public final int[][] groups;

  /**
   * Until {@link Groups} has numbered them, groups count within the partition; these are the new
   * ones.
   */
  final LabelDictionary[] newLabels;

  /** A hash of each test's id. */
  final long[] ids;

  /** Null unless a report is expected. */
  final @Nullable ReportRows highlights;

  HypothesisBlock(
      double[][] values,
      int[][] groups,
      LabelDictionary[] newLabels,
      long[] ids,
      @Nullable ReportRows highlights) {
    this.highlights = highlights;
    this.values = values;
    this.groups = groups;
    this.newLabels = newLabels;
    this.ids = ids;
  }

  public boolean isTest(int row) {
    return !Double.isNaN(values[0][row]);
  }

  /** The first grouping; empty if there is none, and all tests are one family. */
  public int[] families() {
    return groups.length == 0 ? new int[0] : groups[0];
  }
}
