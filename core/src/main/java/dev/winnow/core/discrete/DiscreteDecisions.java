package dev.winnow.core.discrete;

import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.discrete.Catalog;
import dev.winnow.core.internal.discrete.Catalog.CatalogBuilder;
import dev.winnow.core.internal.discrete.CriticalValues;
import dev.winnow.core.internal.discrete.DiscreteProcedure;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.discrete.Verdict;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.Curve;
import dev.winnow.core.internal.pvalue.Decision;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import dev.winnow.core.internal.pvalue.Ranking;
import dev.winnow.core.internal.pvalue.SortedRun;
import dev.winnow.core.internal.pvalue.StepScores;
import dev.winnow.core.internal.pvalue.Stepwise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;

/**
 * The result of {@link Discrete}. Arrays are fresh copies in the order of the input, with NaN for a
 * missing test.
 */
public final class DiscreteDecisions {
  /** Fills in the table at an index, as {@link ExactTest} describes it. */
  @FunctionalInterface
  interface TableSource {
    void get(int index, double[] table);
  }

  private final DiscreteProcedure procedure;
  private final Verdict verdict;
  private final double[] keys;
  private final BitSet rejected = new BitSet();
  private long tested;
  private long moved;

  DiscreteDecisions(
      DiscreteProcedure procedure, ExactTest model, long seed, int size, TableSource tables) {
    this.procedure = procedure;
    double[] table = new double[ExactTest.WIDTH];
    CatalogBuilder builder = new CatalogBuilder();
    for (int i = 0; i < size; i++) {
      if (!read(tables, i, model, table)) continue;
      builder.add(table[0], table[1], table[2], table[3]);
      tested++;
    }
    Checks.require(tested > 0, "There are no tests. Give at least one table with observations.");
    Catalog catalog = builder.build(model);
    verdict =
        procedure.decide(Partitioned.of(List.of(catalog)), model, DiscreteProcedure.WINDOW_SIZE);
    keys = new double[size];
    Arrays.fill(keys, Double.NaN);
    moved = 0;
    for (int i = 0; i < size; i++) {
      if (!read(tables, i, model, table)) continue;
      int margin = catalog.margin(table[1], table[2], table[3]);
      int cell = catalog.cell(margin, table[0]);
      keys[i] = catalog.key(cell, procedure.mid);
      if (procedure.isRandomized())
        keys[i] = DiscreteProcedure.randomize(catalog.keyBelow(cell), keys[i], seed, i);
      else rejected.set(i, verdict.rejects(catalog, margin, cell));
    }
    if (procedure.isRandomized()) runBh();
  }

  private boolean read(TableSource tables, int index, ExactTest model, double[] table) {
    try {
      tables.get(index, table);
    } catch (InvalidInputException e) {
      throw new InvalidInputException("At index " + index + ": " + e.getMessage(), e);
    }
    if (Double.isNaN(table[0])) return false;
    if (model.test() == DiscreteTest.CUSTOM) {
      moved += (long) table[2];
      table[2] = 0;
    }
    return true;
  }

  private void runBh() {
    SortedRun sorted = SortedRun.sort(keys);
    Decision bh =
        Stepwise.up(Ranking.of(sorted), StepScores.linear((double) tested), 1, procedure.alpha);
    verdict.rejected = bh.rejected;
    verdict.threshold = bh.threshold;
    verdict.adjusted = bh.curve.apply(sorted);
    for (int i = 0; i < keys.length; i++)
      rejected.set(i, bh.rejected > 0 && keys[i] <= bh.threshold);
  }

  /** The p-values that the procedure used: ordinary, mid-p or randomized. */
  public double[] pValues() {
    return Arrays.stream(keys).map(PKey::toDouble).toArray();
  }

  /** The same as −log10, which stays exact below the range of a double. */
  public double[] negLog10PValues() {
    return Arrays.stream(keys).map(PKey::negLog10).toArray();
  }

  /**
   * The adjusted p-values. For p-values under 1e-290 they are upper bounds.
   *
   * @throws IllegalStateException if the method defines none
   */
  public double[] adjustedPValues() {
    Curve curve = verdict.adjusted;
    if (curve == null)
      throw new IllegalStateException(
          "The method " + procedure.method + " has no adjusted p-values. Use isRejected.");
    return Arrays.stream(keys)
        .map(key -> Double.isNaN(key) ? key : PKey.toDouble(curve.at(key)))
        .toArray();
  }

  /**
   * The critical value of each rank, from 1; 0 where no support point qualifies.
   *
   * @throws IllegalStateException unless {@link Discrete#criticalValues} asked for them
   */
  public double[] criticalValues() {
    CriticalValues values = verdict.criticalValues;
    if (values == null)
      throw new IllegalStateException(
          "Critical values are worked out only with criticalValues(true).");
    return LongStream.rangeClosed(1, values.size).mapToDouble(values::at).toArray();
  }

  /** Whether the test at an index of the input is a discovery; false if it is missing. */
  public boolean isRejected(int index) {
    return rejected.get(Objects.checkIndex(index, keys.length));
  }

  /** The number of tables with observations. */
  public long tested() {
    return tested;
  }

  /** The number of discoveries. */
  public long rejected() {
    return verdict.rejected;
  }

  /** The number of discoveries that plain BH makes on the ordinary p-values. */
  public long rejectedByBh() {
    return verdict.rejectedByBh;
  }

  /** The largest rejected p-value; 0 if there is none. */
  public double threshold() {
    return PKey.toDouble(verdict.threshold);
  }

  /** The number of custom p-values that were off their support. */
  public long moved() {
    return moved;
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    PValueWarnings.moved(moved, warnings::add);
    return List.copyOf(warnings);
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return procedure.guarantee() + ".";
  }
}
