package dev.winnow.core.internal.permute;

import dev.winnow.core.discrete.Alternative;
import dev.winnow.core.internal.audit.Assumption;
import dev.winnow.core.internal.audit.Remarks;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import dev.winnow.core.permute.PermuteStatistic;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * How far each sample lies from its group's mean, over all features, and the check that follows.
 * Groups that differ in spread are not exchangeable. Shuffles then give the statistic too many
 * degrees of freedom, and too little variance if it is pooled and the smaller group is the wider.
 */
public final class SampleSpreads implements Serializable {
  /** Sums of whole numbers do not depend on their order. */
  private static final double UNIT = 1e6;

  /** How many times as often as the shuffles say a null may pass Bonferroni's threshold. */
  private static final double TOLERATED = 1.4;

  /** The level at which the two groups' samples must differ in spread. */
  private static final double CHANCE = 0.01;

  private final long[] sums;

  SampleSpreads(int samples) {
    sums = new long[samples];
  }

  /** Adds each sample's share of a feature's squares within the groups. */
  void add(double[] feature, SampleDesign design) {
    double[] means = new double[2];
    int[] sizes = new int[2];
    for (int s = 0; s < feature.length; s++) {
      means[(int) design.values[s]] += feature[s];
      sizes[(int) design.values[s]]++;
    }
    double[] squares = new double[feature.length];
    for (int s = 0; s < feature.length; s++) {
      int group = (int) design.values[s];
      double gap = feature[s] - means[group] / sizes[group];
      squares[s] = gap * gap * sizes[group] / Math.max(1, sizes[group] - 1);
    }
    double total = Vectors.sum(squares);
    for (int s = 0; total > 1e-20 && s < feature.length; s++)
      sums[s] += Math.round(UNIT * squares[s] / total);
  }

  public SampleSpreads plus(SampleSpreads other) {
    SampleSpreads both = new SampleSpreads(sums.length);
    Vectors.add(Vectors.add(both.sums, sums), other.sums);
    return both;
  }

  public void check(SampleDesign design, long tests, Remarks remarks) {
    int[] sizes = {design.inGroup(0), design.inGroup(1)};
    double[] spreads = Arrays.stream(sums).mapToDouble(sum -> (double) sum).toArray();
    if (!design.hasGroups()
        || Math.min(sizes[0], sizes[1]) < 2
        || Arrays.stream(sums).allMatch(sum -> sum == sums[0])) {
      remarks.skip(
          Assumption.EXCHANGEABILITY,
          design.statistic == PermuteStatistic.ONE_SAMPLE
              ? "Winnow does not check that the nulls are symmetric."
              : "Winnow checks only the spreads of two groups, and not relatives or batches.");
      return;
    }
    double[] means =
        IntStream.range(0, 2)
            .mapToDouble(
                g ->
                    IntStream.range(0, sums.length)
                            .filter(s -> design.values[s] == g)
                            .mapToDouble(s -> spreads[s])
                            .sum()
                        / sizes[g])
            .toArray();
    int wider = means[0] >= means[1] ? 0 : 1;
    String detail =
        Wording.format(
            "The group of %,d samples has %s times the variance of that of %,d.",
            sizes[wider], Wording.brief(means[wider] / means[1 - wider]), sizes[1 - wider]);
    if (excess(design.statistic, sizes, means, 0.05 / tests) <= TOLERATED
        || chance(spreads, design) > CHANCE) {
      remarks.pass(
          Assumption.EXCHANGEABILITY,
          detail + " That is harmless or within chance. Relatives and batches are not checked.");
      return;
    }
    remarks.fail(
        Assumption.EXCHANGEABILITY,
        detail
            + " So the samples are not exchangeable, and too much is found. Pair each sample of one"
            + " group with one of the other at random, and test their differences as one sample.");
  }

  /**
   * How many times too often a null passes the threshold that shuffles would set at a level, by
   * Satterthwaite's approximation. Ranks are taken to suffer as much as Student's statistic.
   */
  private static double excess(
      PermuteStatistic statistic, int[] sizes, double[] variances, double level) {
    double[] ofMeans = {1.0 / sizes[0], 1.0 / sizes[1]};
    double all = sizes[0] + sizes[1] - 2;
    double both = ofMeans[0] + ofMeans[1];
    double[] weights =
        statistic == PermuteStatistic.WELCH
            ? ofMeans
            : new double[] {both * (sizes[0] - 1) / all, both * (sizes[1] - 1) / all};
    double threshold =
        TDistribution.of(freedom(sizes, weights[0], weights[1]))
            .inverseSurvivalProbability(level / 2);
    double scale = Math.sqrt(Vectors.dot(weights, variances) / Vectors.dot(ofMeans, variances));
    return TDistribution.of(freedom(sizes, weights[0] * variances[0], weights[1] * variances[1]))
            .survivalProbability(threshold * scale)
        / (level / 2);
  }

  /** The degrees of freedom of a sum of the two groups' estimated variances. */
  private static double freedom(int[] sizes, double first, double second) {
    return Math.pow(first + second, 2)
        / (first * first / (sizes[0] - 1) + second * second / (sizes[1] - 1));
  }

  /** Student's two-sided p-value for the logarithms of the samples' spreads. */
  private static double chance(double[] spreads, SampleDesign design) {
    FeatureChunk logs =
        new FeatureChunk(
            new double[][] {
              FeatureTest.centred(Arrays.stream(spreads).map(Math::log1p).toArray())
            });
    ChunkStatistics test =
        new ChunkStatistics(PermuteStatistic.STUDENT, Alternative.TWO_SIDED, logs);
    test.score(Contrast.of(PermuteStatistic.STUDENT, design.values));
    return test.key(0);
  }
}
