package dev.winnow.spark.internal.io;

/** What a command reads. Files that could be taken in several ways are read to suit it. */
public enum InputKind {
  P_VALUES,
  COUNTS,
  /** Rows of numbers, whose columns need no names. */
  NUMBERS,
  /** Pairs of nodes, in a list or a square matrix. */
  PAIRS,

  /** A row of labels for each sample, perhaps without any number. */
  LABELS,
  /** No table, but the results of earlier runs. */
  RESULTS;

  public boolean isMatrix() {
    return this == NUMBERS || this == PAIRS;
  }
}
