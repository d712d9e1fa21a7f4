package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import java.io.Serializable;

/**
 * Each family's column totals, against which {@code fisher-vs-rest} tests a row. They are sums of
 * whole numbers, and so exact in any order.
 */
public final class RestTotals implements Serializable {
  private final double[] successes;
  private final double[] trials;

  public RestTotals(int families) {
    successes = new double[families];
    trials = new double[families];
  }

  /** Takes a row that was set as a binomial one. */
  public void add(CountTable row, int family) {
    if (!row.isTest()) return;
    successes[family] += row.outcome;
    trials[family] += row.first;
  }

  public RestTotals merge(RestTotals other) {
    Vectors.add(successes, 1, other.successes);
    Vectors.add(trials, 1, other.trials);
    return this;
  }

  /** Makes a binomial row the first of a 2×2 table, whose second is the rest of its family. */
  public CountTable complete(CountTable row, int family) {
    if (!row.isTest()) return row;
    Checks.require(
        trials[family] < 0x1p53,
        "The counts add up to more than 9e15, which overflows. Check that they are counts.");
    row.set(row.outcome, row.first, trials[family] - row.first, successes[family]);
    return row;
  }
}
