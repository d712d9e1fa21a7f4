package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.math.Normal;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One-sided Gaussian p-values along a genome (Durand 2018, 4.5.1). In the first sixteenth, the
 * first tests of each hundred, a given share, hold signal of a given mean.
 */
public record LocalizedSimulation(long size, double share, double mean) implements Simulation {
  private static final int CHROMOSOMES = 16;

  public static LocalizedSimulation standard(long size) {
    return new LocalizedSimulation(size, 0.9, 3);
  }

  @Override
  public List<Field> dataFields() {
    return List.of(ID, new Field("chromosome", Long.class), new Field("position", Long.class), P);
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    long length = (size + CHROMOSOMES - 1) / CHROMOSOMES;
    for (long row = from; row < to; row++) {
      boolean signal = row < length && row % 100 < Math.round(100 * share);
      double p = Normal.above(normal.sample() + (signal ? mean : 0));
      sink.accept(
          new Object[] {row + 1, row / length + 1, 10 * (row % length + 1), p},
          new Object[] {row + 1, signal});
    }
  }
}
