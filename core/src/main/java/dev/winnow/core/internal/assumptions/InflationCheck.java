package dev.winnow.core.internal.assumptions;

import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.function.DoubleSupplier;

/** Checks that the null test statistics of an association study are not inflated. */
final class InflationCheck {
  /** Signal of at least so many standard errors is told from inflation. */
  private static final double WEAKEST_SIGNAL = 3;

  /** The standard errors by which an inflation must show. */
  private static final double SIGNIFICANT = 2.1;

  /**
   * An inflation fails the check if it is above this, and multiplies the error rate by the next.
   */
  private static final double TOLERATED_LAMBDA = 1.02;

  private static final double TOLERATED_FACTOR = 1.25;

  /** Below this many tests, no inflation that matters could show. */
  private static final int LEAST_TESTS = 100;

  private InflationCheck() {}

  /** Outside association studies much weak signal is ordinary, and looks just like inflation. */
  static void ofOtherStudy(PValueSurvey survey, Remarks remarks) {
    if (PValueBins.countAbove(survey.counts, 0.05) >= LEAST_TESTS
        && PValueBins.tilt(survey.counts, 0.05) > -SIGNIFICANT)
      remarks.pass(Assumption.INFLATION, "The p-values above 0.05 are flat, or rise.");
    else
      remarks.skip(
          Assumption.INFLATION,
          "Outside an association study, p-values cannot tell inflated statistics from many weak"
              + " signals.");
  }

  /**
   * Checks all tests together, and then the family that looks worst. Groups for weighting are no
   * families: they are meant to differ in weak signal.
   */
  static void ofAssociationStudy(
      PValueSurvey survey,
      boolean inFamilies,
      double threshold,
      DoubleSupplier designEffect,
      Remarks remarks) {
    if (survey.tests() < LEAST_TESTS) {
      remarks.skip(Assumption.INFLATION, "There are too few tests to measure inflation.");
      return;
    }
    NullSpread all = fit(survey.counts);
    String where = "";
    NullSpread failing = fails(all, SIGNIFICANT, threshold, designEffect) ? all : null;
    if (failing == null && inFamilies && survey.byFamily.size() > 1) {
      NullSpread worst =
          fit(
              Collections.min(
                  survey.byFamily.values(),
                  Comparator.comparingDouble(own -> PValueBins.tilt(own, 0.05))));
      if (fails(
          worst, Normal.upperQuantile(0.005 / survey.byFamily.size()), threshold, designEffect))
        failing = worst;
      where = " in at least one group (see lambda_gc in the table of groups)";
    }
    if (failing == null) {
      String lambda =
          all.excess() == 0
              ? "not above 1"
              : Wording.format("%.3f, which is harmless or within chance", all.variance());
      remarks.pass(
          Assumption.INFLATION, "With strong signals set aside, lambda is " + lambda + ".");
      return;
    }
    String detail =
        "The test statistics are inflated%s: with strong signals set aside, lambda is %.2f. If"
            + " confounding is the cause, a true null is rejected about %s times as often as it"
            + " should be. A polygenic trait raises lambda too, as in most large studies, and"
            + " p-values alone cannot tell the two apart. To settle it, pass --genomic-control with"
            + " the LD score intercept, even if that is 1. --genomic-control auto takes all of it"
            + " for confounding.";
    String factor = Wording.brief(failing.errorFactor(threshold));
    remarks.fail(
        Assumption.INFLATION,
        Wording.format(detail, where, failing.variance(), factor),
        failing.evidence("Inflation"));
  }

  private static NullSpread fit(long[] counts) {
    return NullSpread.fit(
        new double[][] {Arrays.stream(counts).asDoubleStream().toArray()},
        new double[] {1},
        WEAKEST_SIGNAL);
  }

  /** The design effect costs a pass, so it is asked for last. */
  private static boolean fails(
      NullSpread spread, double significant, double threshold, DoubleSupplier designEffect) {
    return spread.variance() > TOLERATED_LAMBDA
        && spread.errorFactor(threshold) > TOLERATED_FACTOR
        && spread.significance() > significant
        && spread.significance() > significant * Math.sqrt(designEffect.getAsDouble());
  }
}
