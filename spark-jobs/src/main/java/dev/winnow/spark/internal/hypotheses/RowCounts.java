package dev.winnow.spark.internal.hypotheses;

import dev.winnow.core.internal.text.Wording;

/** What became of the rows of a table of tests. */
public record RowCounts(long rows, long tested, long missing, long skipped) {
  public String line() {
    return Wording.format(
        "%s: %,d tested, %,d missing, %,d skipped.",
        Wording.count(rows, "row"), tested, missing, skipped);
  }
}
