package dev.winnow.core.internal.ggm;

import dev.winnow.core.ggm.GgmTransform;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.text.Wording;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The variables as they are scored, and what the checks say of them.
 *
 * @param transform the one that was used
 * @param isGaussian whether no check found a fault, other than samples in sequence
 */
public record PreparedSamples(
    Variables variables, GgmTransform transform, Remarks remarks, boolean isGaussian) {
  /** Fewer samples have so few orders that variables share one by chance. */
  static final int LEAST_RANKED = 10;

  /** Depths that shift the scores of correlations by less than this do no harm. */
  private static final double NO_DEPTH = 0.15;

  /**
   * Validates the samples as they are, centres them in their batches, transforms them and checks
   * them.
   */
  public static PreparedSamples of(RawSamples raw, GgmOptions options) {
    Variables given =
        new Variables(
            Stream.of(raw.values()).map(double[]::clone).toArray(double[][]::new), raw.names());
    int batches = raw.batches().count();
    Variables centred =
        batches == 1
            ? given
            : new Variables(
                Stream.of(given.values).map(raw.batches()::centre).toArray(double[][]::new),
                raw.names(),
                batches);
    VariableSample sample = VariableSample.of(centred);
    NormalityCheck normality = new NormalityCheck(centred, sample);
    GgmTransform transform =
        options.transform == GgmTransform.AUTO ? choose(raw, normality, sample) : options.transform;

    Remarks remarks = new Remarks();
    double[] depths =
        transform == GgmTransform.COUNTS
            ? depths(raw, sample, options.isCorrelation(), remarks)
            : new double[0];
    Variables data = centred;
    if (transform != GgmTransform.NONE) {
      // A transform would hide that a variable is the total of others.
      PairStatistics.leastSquares(options.statistic, centred);
      data = ranked(raw, centred, depths, remarks);
      sample = VariableSample.of(data);
    }
    normality.judge(transform, remarks);
    ZerosCheck.run(raw.values(), options.isCorrelation(), remarks);
    SampleChecks checks = new SampleChecks(sample, remarks);
    boolean even = checks.outliers(raw.sampleNames());
    if (even) checks.groups(batches > 1);
    DepthCheck depth = new DepthCheck(raw, sample, options.isCorrelation(), remarks);
    if (depths.length > 0) depth.divided(depths);
    else depth.undivided(normality.passes());
    boolean gaussian = Stream.of(Assumption.values()).noneMatch(remarks::hasFailed);
    checks.sequence(options);
    GgmRules.checkSize(options, transform, data.samples(), data.count(), remarks);
    return new PreparedSamples(data, transform, remarks, gaussian);
  }

  /** Counts may pass for normal, and still differ in depth. */
  private static GgmTransform choose(
      RawSamples raw, NormalityCheck normality, VariableSample sample) {
    if (raw.samples() < LEAST_RANKED) return GgmTransform.NONE;
    boolean counts =
        raw.names().length >= SizeFactors.LEAST_VARIABLES && SizeFactors.looksLikeCounts(raw);
    if (normality.passes() && !(counts && sample.hasCommonFactor())) return GgmTransform.NONE;
    return counts ? GgmTransform.COUNTS : GgmTransform.NORMAL_SCORES;
  }

  /**
   * Empty for correlations of samples that do not differ in depth, where a large module could pass
   * for it.
   */
  private static double[] depths(
      RawSamples raw, VariableSample sample, boolean correlations, Remarks remarks) {
    Checks.require(
        raw.isNeverNegative(),
        "--transform counts takes no negative values. Give the counts themselves, or pass"
            + " --transform normal-scores.");
    if (correlations)
      return sample.commonCorrelation() * Math.sqrt(raw.samples()) > NO_DEPTH
          ? SizeFactors.of(raw, true)
          : new double[0];
    double[] depths = SizeFactors.of(raw, false);
    if (raw.isWhole()) ZerosCheck.ofCounts(raw.values(), depths, remarks);
    return depths;
  }

  /**
   * The normal scores of the variables, divided by any depths; but one whose ranks say nothing new
   * stays as it is in {@code plain}.
   */
  private static Variables ranked(
      RawSamples raw, Variables plain, double[] depths, Remarks remarks) {
    double half = raw.isWhole() ? 0.5 : 0;
    UnaryOperator<double[]> scores = raw.batches().normalScores();
    double[][] values = new double[plain.count()][];
    for (int v = 0; v < values.length; v++) {
      double[] column = raw.values()[v].clone();
      // Half a count removes the bias of a low count's logarithm. Zeros stay tied, or depth alone
      // would order them.
      for (int s = 0; s < depths.length; s++)
        column[s] = column[s] == 0 ? 0 : (column[s] + half) / depths[s];
      values[v] = scores.apply(column);
      if (Variables.product(values[v], values[v]) < 1e-12) values[v] = plain.values[v];
    }
    Variables ranked = new Variables(values, raw.names(), raw.batches().count());
    List<int[]> copies = ranked.copies();
    for (int[] pair : copies) {
      for (int v : pair) ranked.values[v] = plain.values[v];
    }
    if (!copies.isEmpty())
      remarks.warn(
          Wording.format(
              "The variables %s and %s put the samples in the same order, or its reverse. Such"
                  + " variables (%s) are not transformed.",
              raw.names()[copies.get(0)[0]],
              raw.names()[copies.get(0)[1]],
              Wording.count(copies.size(), "pair")));
    return ranked;
  }
}
