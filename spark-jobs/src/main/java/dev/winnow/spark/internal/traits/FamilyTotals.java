package dev.winnow.spark.internal.traits;

import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.spark.internal.hypotheses.HypothesisBlock;
import dev.winnow.spark.internal.hypotheses.HypothesisColumns.NumberColumn;
import dev.winnow.spark.internal.hypotheses.HypothesisTable;

/** Reads the number of tests in each family from a column, in which all its rows must agree. */
final class FamilyTotals {
  private FamilyTotals() {}

  static long[] of(HypothesisTable tests, NumberColumn column, String name) {
    long[] given = tests.familySizes();
    int families = given.length;
    long[][] range =
        tests
            .engine
            .parts(tests.blocks)
            .fold(
                (all, block) -> add(all == null ? new long[2][families] : all, block.data, column),
                FamilyTotals::merge);
    for (int family = 0; family < families; family++) {
      if (range[0][family] == range[1][family] && range[0][family] >= given[family]) continue;
      String group = tests.families().labels.show(family);
      Checks.require(
          range[0][family] == range[1][family],
          "%s is both %,d and %,d in the group %s. Give each group one total.",
          name,
          range[0][family],
          range[1][family],
          group);
      throw Checks.invalid(
          "%s is %,d for the group %s, which has %s. Give the number of all its tests.",
          name, range[0][family], group, Wording.count(given[family], "test"));
    }
    return range[0];
  }

  /** The range has each family's least total and then its greatest, or 0 before it has any. */
  private static long[][] add(long[][] range, HypothesisBlock block, NumberColumn column) {
    for (int row = 0; row < block.keys().length; row++) {
      if (block.isTest(row)) widen(range, block.families()[row], (long) column.in(block)[row]);
    }
    return range;
  }

  private static void widen(long[][] range, int family, long total) {
    if (total > 0 && (range[0][family] == 0 || total < range[0][family])) range[0][family] = total;
    range[1][family] = Math.max(range[1][family], total);
  }

  private static long[][] merge(long[][] range, long[][] other) {
    for (long[] totals : other) {
      for (int family = 0; family < totals.length; family++) widen(range, family, totals[family]);
    }
    return range;
  }
}
