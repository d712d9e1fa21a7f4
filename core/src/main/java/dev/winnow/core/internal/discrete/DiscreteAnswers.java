package dev.winnow.core.internal.discrete;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.pvalue.PKey;
import java.util.Arrays;

/** The results of some rows, as columns that Spark can ship. A row without a test is all NaN. */
public record DiscreteAnswers(DiscreteProcedure procedure, double[][] columns) {
  public static int width(DiscreteProcedure procedure) {
    return procedure.hasAdjustedValues() ? 3 : 2;
  }

  public static DiscreteAnswers blank(DiscreteProcedure procedure, int rows) {
    double[][] columns = new double[width(procedure)][rows];
    for (double[] column : columns) Arrays.fill(column, Double.NaN);
    return new DiscreteAnswers(procedure, columns);
  }

  /** The answers for randomized p-values, once BH has adjusted them. */
  public static DiscreteAnswers afterBh(
      DiscreteProcedure procedure, double[] drawn, double[] adjusted) {
    double[] rejected = PKey.atMost(adjusted, procedure.alpha);
    return new DiscreteAnswers(procedure, new double[][] {drawn, rejected, adjusted});
  }

  /** The keys of the p-values. */
  public double[] keys() {
    return columns[0];
  }

  /** 1 for a discovery, and otherwise 0. */
  public double[] rejected() {
    return columns[1];
  }

  /**
   * The adjusted keys, where the method has them. Until p-values are drawn, their place is taken by
   * the key of the point below each in its support.
   */
  public double[] adjusted() {
    return columns[2];
  }

  /** Answers a row; false if its table is not in the catalog. */
  public boolean answer(int row, CountTable table, Catalog catalog, Verdict verdict) {
    int margin = catalog.margin(table);
    int cell = catalog.cell(margin, table);
    if (cell < 0) return false;
    keys()[row] = catalog.key(cell, procedure.mid);
    rejected()[row] = verdict.rejects(catalog, margin, cell) ? 1 : 0;
    if (procedure.isRandomized()) adjusted()[row] = catalog.keyBelow(cell);
    else if (verdict.adjusted != null) adjusted()[row] = verdict.adjusted.at(keys()[row]);
    return true;
  }

  /**
   * Randomized p-values: uniform between each p-value and the point below it, by the seed and the
   * row's place in the input.
   */
  public double[] drawKeys(long firstRow) {
    double[] drawn = keys().clone();
    for (int row = 0; row < drawn.length; row++) {
      if (Double.isNaN(drawn[row])) continue;
      double share = RandomStreams.uniform(procedure.seed, firstRow + row);
      drawn[row] = Catalog.between(adjusted()[row], drawn[row], share);
    }
    return drawn;
  }
}
