package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.math.Normal;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * One-sided Gaussian p-values in groups (Durand 2018, 2.2.4). The covariate is uniform, and its
 * ranges are the groups.
 */
public record GroupedSimulation(List<Group> groups) implements Simulation {
  /** So many tests, of which a share are null and the rest have this mean. */
  public record Group(long size, double nullShare, double mean) implements Serializable {}

  /** Twenty equal groups, from 1% of signal with mean 1.5 to 20% with mean 3. */
  public static GroupedSimulation standard(long size) {
    return new GroupedSimulation(
        IntStream.range(0, 20)
            .mapToObj(g -> new Group((size + g) / 20, 0.99 - 0.01 * g, 1.5 + 1.5 * g / 19))
            .toList());
  }

  @Override
  public long size() {
    return groups.stream().mapToLong(Group::size).sum();
  }

  @Override
  public List<Field> dataFields() {
    return List.of(ID, new Field("group", Long.class), new Field("covariate", Double.class), P);
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    long first = 0;
    for (int g = 0; g < groups.size(); first += groups.get(g++).size) {
      Group group = groups.get(g);
      for (long row = Math.max(from, first); row < Math.min(to, first + group.size); row++) {
        boolean signal = row - first >= Math.round(group.nullShare * group.size);
        double p = Normal.above(normal.sample() + (signal ? group.mean : 0));
        sink.accept(
            new Object[] {row + 1, g + 1L, (g + random.nextDouble()) / groups.size(), p},
            new Object[] {row + 1, signal});
      }
    }
  }
}
