package dev.winnow.core.internal.permute;

import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.options.Checks;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.permute.PermuteStatistic;
import java.io.Serializable;

/** A statistic with its design, and that design's shuffles. */
public final class FeatureTest implements Serializable {
  public final SampleDesign design;
  public final Shuffling shuffling;
  final Alternative alternative;

  public FeatureTest(SampleDesign design, Shuffling shuffling, Alternative alternative) {
    this.design = design;
    this.shuffling = shuffling;
    this.alternative = alternative;
  }

  static double mostFreedom(PermuteStatistic statistic, int samples) {
    return switch (statistic) {
      case WILCOXON -> Double.POSITIVE_INFINITY;
      case ONE_SAMPLE -> samples - 1;
      case WELCH, STUDENT, PEARSON -> samples - 2;
    };
  }

  /** Welch's degrees of freedom lie between those of the smaller group and Student's. */
  ScoreBins bins() {
    double most = mostFreedom(design.statistic, design.samples());
    double least =
        design.statistic == PermuteStatistic.WELCH
            ? Math.min(design.inGroup(0), design.inGroup(1)) - 1
            : most;
    boolean twoSided = alternative == Alternative.TWO_SIDED;
    return new ScoreBins(
        score -> TailKeys.student(score, most, twoSided),
        score -> TailKeys.student(score, least, twoSided));
  }

  /** What is summed of a feature that varies: its centred ranks, or its values. */
  double[] prepare(double[] feature) {
    return design.statistic == PermuteStatistic.WILCOXON ? centredRanks(feature) : scaled(feature);
  }

  /** The values in a scale whose squares neither overflow nor vanish. */
  double[] scaled(double[] feature) {
    double largest = 0;
    for (double value : feature) largest = Math.max(largest, Math.abs(value));
    double scale = Math.scalb(1.0, -Math.getExponent(largest));
    double[] scaled = Vectors.add(new double[feature.length], scale, feature);
    return design.statistic == PermuteStatistic.ONE_SAMPLE ? scaled : centred(scaled);
  }

  /** Twice, since the first mean is rounded at the size of the values. */
  static double[] centred(double[] values) {
    double[] centred = values.clone();
    for (int time = 0; time < 2; time++) {
      double mean = Vectors.sum(centred) / centred.length;
      for (int s = 0; s < centred.length; s++) centred[s] -= mean;
    }
    return centred;
  }

  private static double[] centredRanks(double[] values) {
    int[] order = KeySort.order(values);
    double[] ranks = new double[values.length];
    for (int from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && values[order[to]] == values[order[from]]) to++;
      for (int k = from; k < to; k++) ranks[order[k]] = (from + to - order.length) / 2.0;
    }
    return ranks;
  }

  /** The difference of the groups' means, the correlation, or the mean. */
  double effect(double[] feature, Contrast observed) {
    if (design.statistic == PermuteStatistic.ONE_SAMPLE)
      return Vectors.sum(feature) / feature.length;
    double[] values = design.hasGroups() ? centred(feature) : prepare(feature);
    double sum = 0;
    for (int k = 0; k < observed.size(); k++)
      sum += observed.weights()[k] * values[observed.members()[k]];
    return design.hasGroups()
        ? observed.sign()
            * sum
            * values.length
            / observed.size()
            / (values.length - observed.size())
        : sum / Math.sqrt(Vectors.dot(values, values));
  }

  /** Says what there is to say of so many features, of which some vary. */
  public void review(long features, long tests, SampleSpreads spreads, Remarks remarks) {
    Checks.require(
        tests > 0,
        "No feature varies. Check the columns that were read, and whether the data need"
            + " --transpose.");
    if (tests < features)
      remarks.warn(
          Wording.format("Features that are constant, and are no tests: %,d.", features - tests));
    spreads.check(design, tests, remarks);
  }
}
