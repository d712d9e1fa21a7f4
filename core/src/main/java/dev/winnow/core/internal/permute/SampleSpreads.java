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

/**
 * How far each sample lies from its group's mean, over all features, and the check that follows.
 * Groups that differ in spread are not exchangeable. That does harm where the smaller group is the
 * wider: shuffles then give its mean too little variance.
 */
public final class SampleSpreads implements Serializable {
  /** Sums of whole numbers do not depend on their order. */
  private static final double UNIT = 1e6;

  /**
   * The error rates start to rise where the difference of the means varies so many times as much as
   * the shuffles say.
   */
  private static final double TOLERATED = 1.15;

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

  public void check(SampleDesign design, Remarks remarks) {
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
    double pooled = ((sizes[0] - 1) * means[0] + (sizes[1] - 1) * means[1]) / (sums.length - 2);
    double excess =
        (means[0] / sizes[0] + means[1] / sizes[1]) / (pooled / sizes[0] + pooled / sizes[1]);
    int smaller = sizes[0] <= sizes[1] ? 0 : 1;
    String detail =
        Wording.format(
            "The group of %,d samples has %s times the variance of that of %,d.",
            sizes[smaller], Wording.brief(means[smaller] / means[1 - smaller]), sizes[1 - smaller]);
    if (excess <= TOLERATED || chance(spreads, design) > CHANCE) {
      remarks.pass(
          Assumption.EXCHANGEABILITY,
          detail + " That is harmless or within chance. Relatives and batches are not checked.");
      return;
    }
    remarks.fail(
        Assumption.EXCHANGEABILITY,
        detail
            + " So the samples are not exchangeable, and too much is found. Keep as many samples of"
            + " the larger group as the smaller has, chosen at random.");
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
