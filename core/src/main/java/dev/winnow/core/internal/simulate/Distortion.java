package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of Gaussian samples on their way into a table, in the order of these components.
 *
 * @param correlation that of consecutive samples
 * @param freedom the degrees of freedom of a multivariate t; +∞ for none
 * @param batches samples take turns in so many batches
 * @param shift the sd of a batch's shift of each variable
 * @param skew if positive, a value x is given as exp(skew × x)
 * @param meanCount if positive, that is a Poisson rate, times a typical count that is from a third
 *     to three times this, times the sample's depth
 * @param depth the sd of the log of that depth
 */
public record Distortion(
    double correlation,
    double freedom,
    int batches,
    double shift,
    double skew,
    double meanCount,
    double depth)
    implements Serializable {
  public static final Distortion NONE = new Distortion(0, Double.POSITIVE_INFINITY, 1, 0, 0, 0, 0);

  /** The sample after one that is {@code before}, given a fresh one. */
  public double[] follow(double @Nullable [] before, double[] fresh) {
    if (before == null || correlation == 0) return fresh;
    return Vectors.add(
        Vectors.add(new double[fresh.length], correlation, before),
        Math.sqrt(1 - correlation * correlation),
        fresh);
  }

  public int batchOf(long row) {
    return (int) (row % batches);
  }

  /**
   * The values in a row of the table. The seed fixes the batches' shifts and the typical counts.
   */
  public double[] observe(double[] sample, long row, long seed, UniformRandomProvider random) {
    double scale =
        Double.isInfinite(freedom)
            ? 1
            : 1
                / Math.sqrt(
                    AhrensDieterMarsagliaTsangGammaSampler.of(random, freedom / 2, 2 / freedom)
                        .sample());
    double size =
        meanCount == 0
            ? 0
            : meanCount * Math.exp(depth * ZigguratSampler.NormalizedGaussian.of(random).sample());
    double[] values = new double[sample.length];
    for (int v = 0; v < values.length; v++) {
      double x = scale * sample[v];
      if (batches > 1)
        x +=
            shift
                * Normal.upperQuantile(
                    RandomStreams.uniform(seed + 1, (long) v * batches + batchOf(row)));
      if (skew > 0) x = Math.exp(skew * x);
      values[v] =
          meanCount == 0
              ? x
              : count(x * size * Math.pow(3, 2 * RandomStreams.uniform(seed + 2, v) - 1), random);
    }
    return values;
  }

  private static double count(double rate, UniformRandomProvider random) {
    return PoissonSampler.of(random, Math.max(1e-9, Math.min(1e9, rate))).sample();
  }
}
