package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.Checks;
import java.io.Serializable;

/** How p-values move from test to test, which shows whether their order follows the results. */
public final class OrderCheck implements Serializable {
  private static final String REMEDY =
      " Leaves must be fixed without seeing the results: give --order-by with the tests'"
          + " positions.";

  private long tests;
  private long rises;
  private long falls;
  private long turns;
  private double first;
  private double last;
  private int firstDirection;
  private int lastDirection;

  /** Keys that are NaN are left out. */
  public OrderCheck(double[] keys) {
    for (double key : keys) {
      if (Double.isNaN(key)) continue;
      reach(key);
      tests++;
    }
  }

  private void reach(double key) {
    if (tests == 0) {
      first = key;
    } else if (key != last) {
      rises += key > last ? 1 : 0;
      falls += key < last ? 1 : 0;
      move(key > last ? 1 : -1);
    }
    last = key;
  }

  private void move(int direction) {
    if (lastDirection == 0) firstDirection = direction;
    else if (direction != lastDirection) turns++;
    lastDirection = direction;
  }

  public void append(OrderCheck later) {
    if (later.tests == 0) return;
    reach(later.first);
    if (later.firstDirection != 0) {
      move(later.firstDirection);
      lastDirection = later.lastDirection;
    }
    last = later.last;
    tests += later.tests;
    rises += later.rises;
    falls += later.falls;
    turns += later.turns;
  }

  public long tests() {
    return tests;
  }

  /** In an order that ignores the results, p-values turn at two steps in three. */
  private boolean isSorted() {
    return rises + falls >= 12 && turns < 0.15 * (rises + falls);
  }

  public boolean isSuspect() {
    long steps = rises + falls;
    return isSorted()
        || Math.abs(rises - falls) > Math.max(0.2 * steps, 3 * Math.sqrt((double) steps));
  }

  /** Refuses a sorted input, and fails the check of the regions for a suspect one. */
  public void check(Remarks remarks) {
    Checks.require(
        !isSorted(), "The input is sorted by p-value, or by the test statistic." + REMEDY);
    if (!isSuspect())
      remarks.pass(Assumption.REGIONS, "The order of the leaves does not follow the p-values.");
    else
      remarks.fail(
          Assumption.REGIONS,
          "The input seems partly sorted by p-value, which would void the guarantee." + REMEDY);
  }
}
