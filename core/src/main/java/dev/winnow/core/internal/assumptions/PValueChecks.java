package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.PValueOptions;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The checks that any p-values must pass: that all are there, none is rounded to 0, and the nulls
 * are not inflated.
 *
 * @param control null unless genomic control was applied
 * @param designEffect that of an association study's linked variants; null for other tests
 */
public record PValueChecks(
    PValueOptions<?> options,
    @Nullable GenomicControl control,
    @Nullable DoubleSupplier designEffect) {
  /** Up to so many families, each one's inflation is looked at. */
  public static final int MAX_FAMILIES = 1000;

  /**
   * About the largest p-value that a run rejects, or would have rejected. {@code discoveries} is 0
   * for a method that allows no false one.
   */
  public static double threshold(double alpha, long discoveries, long families, long tests) {
    return alpha * Math.max(families, discoveries) / tests;
  }

  /**
   * {@code tested} surveys the p-values that the method saw. It is not asked after a correction.
   */
  public void run(Supplier<PValueSurvey> tested, long discoveries, long families, Remarks remarks) {
    PValueSurvey survey = control == null ? tested.get() : control.before();
    long given = survey.tests();
    long all = Math.max(given, options.statedTests());
    double threshold = threshold(options.alpha, discoveries, families, all);
    boolean fine = ResolutionCheck.run(survey, threshold, remarks);
    boolean cut = !CompletenessCheck.run(survey, options, remarks);
    if (control != null)
      remarks.pass(
          Assumption.INFLATION, control.describe() + " The guarantee holds if that is enough.");
    else if (cut || all > given || !fine)
      remarks.skip(Assumption.INFLATION, "Inflation shows only in all the p-values, unrounded.");
    else if (designEffect == null) InflationCheck.ofOtherStudy(survey, remarks);
    else InflationCheck.ofAssociationStudy(survey, families > 1, threshold, designEffect, remarks);
  }

  /** A family's λ in the input, given that of the p-values that were tested. */
  public double lambdaGc(double tested) {
    return control == null ? tested : control.lambdas()[0];
  }

  /**
   * What the test statistics were divided by; NaN without genomic control, and where each family
   * has its own.
   */
  public double divisor() {
    if (control == null || Arrays.stream(control.divisors()).distinct().count() > 1)
      return Double.NaN;
    return control.divisors()[0];
  }
}
