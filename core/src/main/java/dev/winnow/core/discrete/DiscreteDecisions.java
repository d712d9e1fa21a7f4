package dev.winnow.core.discrete;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.InvalidInputException;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.discrete.BinomialCells;
import dev.winnow.core.internal.discrete.Catalog;
import dev.winnow.core.internal.discrete.Catalog.CatalogBuilder;
import dev.winnow.core.internal.discrete.CountTable;
import dev.winnow.core.internal.discrete.CriticalValues;
import dev.winnow.core.internal.discrete.DiscreteAnswers;
import dev.winnow.core.internal.discrete.DiscreteOptions;
import dev.winnow.core.internal.discrete.DiscreteProcedure;
import dev.winnow.core.internal.discrete.DispersionCheck;
import dev.winnow.core.internal.discrete.ExactTest;
import dev.winnow.core.internal.discrete.Verdict;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.FamilyDecision;
import dev.winnow.core.internal.pvalue.FamilyProcedure;
import dev.winnow.core.internal.pvalue.MemoryRanking;
import dev.winnow.core.internal.pvalue.PKey;
import dev.winnow.core.internal.pvalue.PValueWarnings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The result of {@link Discrete}. Arrays are fresh copies in the order of the input, with NaN for a
 * missing test.
 */
public final class DiscreteDecisions implements Checked {
  /** Sets a table to the counts at an index. */
  @FunctionalInterface
  interface TableSource {
    void get(int index, CountTable table);
  }

  private final DiscreteProcedure procedure;
  private final Verdict verdict;
  private final DiscreteAnswers answers;
  private final long moved;
  private final DiscreteOptions options;
  private final double dispersion;
  private final DispersionCheck spread;

  /** Made when first asked for, since the check's fit takes longer than a small run. */
  private @Nullable Audit audit;

  /** {@code moved} has the indices of the custom p-values that reading the tables moves. */
  DiscreteDecisions(
      DiscreteOptions options,
      ExactTest.Supports supports,
      int size,
      TableSource tables,
      BitSet moved) {
    this.options = options;
    procedure = new DiscreteProcedure(options);
    CountTable table = new CountTable();
    CatalogBuilder builder = new CatalogBuilder();
    for (int i = 0; i < size; i++) {
      if (read(tables, i, table)) builder.add(table);
    }
    Checks.require(
        !builder.isEmpty(), "There are no tests. Give at least one table with observations.");
    ExactTest model =
        new ExactTest(options, supports).withDispersion(options, () -> cells(size, tables));
    dispersion = model.dispersion();
    Catalog catalog = builder.build(model);
    spread = new DispersionCheck().add(catalog, model);
    verdict =
        procedure.decide(Partitioned.of(List.of(catalog)), model, DiscreteProcedure.WINDOW_SIZE);
    DiscreteAnswers exact = DiscreteAnswers.blank(procedure, size);
    for (int i = 0; i < size; i++) {
      if (read(tables, i, table)) exact.answer(i, table, catalog, verdict);
    }
    answers = procedure.isRandomized() ? decideByBh(exact.drawKeys(0)) : exact;
    this.moved = moved.cardinality();
    if (options.strict) audit();
  }

  private static BinomialCells cells(int size, TableSource tables) {
    double[][] rows = new double[size][CountTable.WIDTH];
    CountTable table = new CountTable();
    for (int i = 0; i < size; i++) {
      tables.get(i, table);
      table.copyTo(rows[i]);
    }
    return BinomialCells.of(Vectors.transpose(rows));
  }

  private synchronized Audit audit() {
    if (audit == null) {
      Remarks remarks = new Remarks();
      PValueWarnings.moved(moved, remarks::warn);
      DiscreteProcedure.check(
          options, spread, tested(), 1, verdict.rejected, family -> "", remarks);
      audit = options.conclude(remarks);
    }
    return audit;
  }

  private static boolean read(TableSource tables, int index, CountTable table) {
    try {
      tables.get(index, table);
      return table.isTest();
    } catch (InvalidInputException e) {
      throw new InvalidInputException("At index " + index + ": " + e.getMessage(), e);
    }
  }

  private DiscreteAnswers decideByBh(double[] drawn) {
    MemoryRanking ranking = new MemoryRanking(drawn.clone(), new double[0]);
    FamilyDecision decision = FamilyProcedure.bh(procedure.alpha).decide(ranking, null);
    verdict.adopt(decision.fit());
    return DiscreteAnswers.afterBh(procedure, drawn, ranking.replaceKeys(decision.curve()));
  }

  /** The p-values that the procedure used: ordinary, mid-p or randomized. */
  public double[] pValues() {
    return Arrays.stream(answers.keys()).map(PKey::toDouble).toArray();
  }

  /** The same as −log10, which stays exact below the range of a double. */
  public double[] negLog10PValues() {
    return Arrays.stream(answers.keys()).map(PKey::negLog10).toArray();
  }

  /**
   * The adjusted p-values. For p-values under 1e-290 they are upper bounds.
   *
   * @throws IllegalStateException if the method defines none
   */
  public double[] adjustedPValues() {
    if (!procedure.hasAdjustedValues())
      throw new IllegalStateException(
          "The method " + procedure.method + " has no adjusted p-values. Use isRejected.");
    return Arrays.stream(answers.adjusted()).map(PKey::toDouble).toArray();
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
    return answers.rejected()[index] == 1;
  }

  /** The number of tables with observations. */
  public long tested() {
    return Arrays.stream(answers.keys()).filter(key -> !Double.isNaN(key)).count();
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

  /** The ρ of the beta-binomial null, as given or estimated; 0 without one. */
  public double dispersion() {
    return dispersion;
  }

  /** The number of custom p-values that were off their support. */
  public long moved() {
    return moved;
  }

  /** What deserves a look before the result is trusted. */
  public List<String> warnings() {
    return audit().warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit().checks();
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return procedure.guarantee() + ".";
  }
}
