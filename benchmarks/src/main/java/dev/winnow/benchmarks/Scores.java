package dev.winnow.benchmarks;

import dev.winnow.core.internal.assumptions.TestLayout;
import dev.winnow.core.internal.assumptions.TestRows;
import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.text.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Two-sided normal scores along a genome, with a covariate that linked tests share.
 *
 * @param block the tests that are equally correlated; 1 for independent ones, and 0 for an AR(1)
 *     series
 * @param signalShare that of the blocks, or of the stretches of 50 in a series, whose mean is
 *     ±{@code effect}
 */
record Scores(
    int size,
    int chromosomes,
    int block,
    double correlation,
    double signalShare,
    double effect,
    double inflation) {
  static Scores independent(int size, double signalShare, double effect, double inflation) {
    return new Scores(size, 22, 1, 0, signalShare, effect, inflation);
  }

  static Scores linked(int size, int block, double correlation, double signalShare) {
    return new Scores(size, 22, block, correlation, signalShare, 4, 1);
  }

  /** One draw. */
  record Drawn(double[] z, double[] p, boolean[] signal, double[] covariate, TestRows placed) {
    TestLayout layout() {
      return new TestLayout(Partitioned.of(List.of(placed)), p.length, p.length, true);
    }
  }

  Drawn draw(long seed) {
    UniformRandomProvider random = RandomStreams.of(seed, 0);
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] z = new double[size];
    boolean[] signal = new boolean[size];
    double[] covariate = new double[size];
    double shared = normal.sample();
    double value = normal.sample();
    double mean = 0;
    for (int i = 0; i < size; i++) {
      if (i % (block == 0 ? 50 : block) == 0)
        mean = random.nextDouble() >= signalShare ? 0 : random.nextBoolean() ? effect : -effect;
      if (block == 0 || i % block == 0) {
        double kept = block == 0 ? correlation : 0;
        shared = kept * shared + Math.sqrt(1 - kept * kept) * normal.sample();
        value = kept * value + Math.sqrt(1 - kept * kept) * normal.sample();
      }
      double noise =
          block <= 1
              ? shared
              : Math.sqrt(correlation) * shared + Math.sqrt(1 - correlation) * normal.sample();
      z[i] = Math.sqrt(inflation) * noise + mean;
      signal[i] = mean != 0;
      covariate[i] = value;
    }
    double[] p = Arrays.stream(z).map(score -> 2 * Normal.above(Math.abs(score))).toArray();
    double[] codes =
        IntStream.range(0, size)
            .mapToDouble(i -> Math.floor((double) i * chromosomes / size))
            .toArray();
    double[] positions = IntStream.range(0, size).asDoubleStream().toArray();
    return new Drawn(z, p, signal, covariate, new TestRows(0, p, codes, positions));
  }

  String dependence() {
    if (block == 1) return "independent";
    return block == 0 ? "AR(1) at " + correlation : "blocks of " + block + " at " + correlation;
  }

  String signal() {
    return signalShare == 0
        ? "none"
        : Wording.brief(100 * signalShare) + "% at " + Wording.plain(effect);
  }
}
