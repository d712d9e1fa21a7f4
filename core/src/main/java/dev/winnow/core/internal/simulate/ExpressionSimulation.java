package dev.winnow.core.internal.simulate;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Samples in two groups, with features in blocks that share a factor. In a tenth of the features,
 * the first ones, the second group's mean is higher.
 *
 * @param block the features of a block; all of them for one common factor
 * @param correlation that of two features in a block
 * @param spread the second group's standard deviation, where the first has 1
 * @param second the samples of the second group, which are the last
 */
public record ExpressionSimulation(
    int features,
    long size,
    long second,
    int block,
    double correlation,
    double effect,
    double spread)
    implements Simulation {
  public int signals() {
    return features / 10;
  }

  @Override
  public List<Field> dataFields() {
    return Stream.concat(
            Stream.of(new Field("sample", String.class), new Field("group", String.class)),
            IntStream.rangeClosed(1, features).mapToObj(f -> new Field("gene" + f, Double.class)))
        .toList();
  }

  @Override
  public List<Field> truthFields() {
    return List.of(new Field("feature", String.class), SIGNAL);
  }

  @Override
  public int chunkRows() {
    return Math.max(1, 100_000 / features);
  }

  @Override
  public long truthChunks() {
    return 1;
  }

  @Override
  public void truth(long seed, long chunk, Consumer<Object[]> sink) {
    for (int f = 0; f < features; f++)
      sink.accept(new Object[] {"gene" + (f + 1), f < signals() && effect != 0});
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    for (long sample = from; sample < to; sample++) {
      boolean treated = sample >= size - second;
      Object[] row = new Object[features + 2];
      row[0] = "sample" + (sample + 1);
      row[1] = treated ? "treated" : "control";
      double factor = 0;
      for (int f = 0; f < features; f++) {
        if (f % block == 0) factor = normal.sample();
        double noise =
            Math.sqrt(correlation) * factor + Math.sqrt(1 - correlation) * normal.sample();
        row[f + 2] =
            Math.rint(1e4 * (treated ? spread * noise + (f < signals() ? effect : 0) : noise))
                / 1e4;
      }
      sink.accept(row, new Object[0]);
    }
  }
}
