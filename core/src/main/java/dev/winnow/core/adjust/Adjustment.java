package dev.winnow.core.adjust;

import dev.winnow.core.AssumptionCheck;
import dev.winnow.core.Checked;
import dev.winnow.core.internal.adjust.AdjustProcedure;
import dev.winnow.core.internal.audit.Audit;
import dev.winnow.core.internal.pvalue.FamilyDecision;
import dev.winnow.core.internal.pvalue.FamilyFit;
import dev.winnow.core.internal.pvalue.MemoryRanking;
import dev.winnow.core.internal.pvalue.PKey;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/** The result of {@link Adjust}. Arrays are fresh copies, in the order of the input. */
public final class Adjustment implements Checked {
  private final AdjustProcedure procedure;
  private final FamilyFit fit;
  private final double[] adjusted;
  private final String guarantee;
  private final double lambdaGc;
  private final Audit audit;

  Adjustment(
      AdjustProcedure procedure,
      FamilyDecision decision,
      MemoryRanking ranking,
      double lambdaGc,
      Audit audit) {
    this.lambdaGc = lambdaGc;
    this.audit = audit;
    this.procedure = procedure;
    guarantee = procedure.guarantee() + ".";
    fit = decision.fit();
    adjusted = ranking.replaceKeys(decision.curve());
  }

  /**
   * The adjusted p-values; NaN where the input was.
   *
   * @throws IllegalStateException for {@link AdjustMethod#BR}, which defines none
   */
  public double[] adjustedPValues() {
    double[] keys = adjustedKeys();
    double[] values = new double[keys.length];
    for (int i = 0; i < values.length; i++) values[i] = PKey.toDouble(keys[i]);
    return values;
  }

  /** The same as −log10, which stays exact below the range of a double. */
  public double[] negLog10AdjustedPValues() {
    return Arrays.stream(adjustedKeys()).map(PKey::negLog10).toArray();
  }

  private double[] adjustedKeys() {
    if (procedure.hasAdjustedValues()) return adjusted;
    throw new IllegalStateException(
        "The method " + procedure.method + " has no adjusted p-values. Use isRejected.");
  }

  /** Whether the test at an index of the input is a discovery; false if it is missing. */
  public boolean isRejected(int index) {
    return procedure.rejects(adjusted[index]);
  }

  /** The number of p-values that are not missing. */
  public long tested() {
    return fit.stats.given;
  }

  /** The number of discoveries. */
  public long rejected() {
    return fit.rejected;
  }

  /** The largest rejected p-value (with weights, p/w for weights of mean 1); 0 if there is none. */
  public double threshold() {
    return PKey.toDouble(fit.threshold);
  }

  /**
   * The share of true nulls: the estimate that {@code STOREY}, {@code QVALUE} or {@code BKY} used,
   * or else Storey's at λ = 0.5, cut at 1. Empty where large p-values are absent.
   */
  public OptionalDouble pi0() {
    return optional(fit.pi0);
  }

  /**
   * The genomic-control λ: the median χ² over its null value, before any genomic control. Empty
   * where large p-values are absent.
   */
  public OptionalDouble lambdaGc() {
    return optional(lambdaGc);
  }

  /** What deserves a look before the result is trusted, such as input that seems to be top hits. */
  public List<String> warnings() {
    return audit.warnings();
  }

  @Override
  public List<AssumptionCheck> checks() {
    return audit.checks();
  }

  /** One sentence: what is controlled, under which assumption. */
  public String guarantee() {
    return guarantee;
  }

  private static OptionalDouble optional(double value) {
    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
