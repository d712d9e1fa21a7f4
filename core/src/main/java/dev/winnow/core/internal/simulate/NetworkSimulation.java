package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.pvalue.SortedIndex;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The noisy stochastic block model of Rebafka, Roquain and Villers (2019, 6.3): equally likely
 * blocks, edges with probability 0.8 × density within and 0.2 × density between them, and scores of
 * mean 2 and the sd {@code spread} on edges.
 */
public record NetworkSimulation(int nodes, int blocks, double density, double spread, long seed)
    implements Simulation {
  @Override
  public long size() {
    return nodes * (nodes - 1L) / 2;
  }

  @Override
  public List<Field> dataFields() {
    return List.of(SOURCE, TARGET, new Field("value", Double.class));
  }

  @Override
  public List<Field> truthFields() {
    return List.of(SOURCE, TARGET, SOURCE_BLOCK, TARGET_BLOCK, SIGNAL);
  }

  public long blockOf(long node) {
    return 1 + (long) (blocks * RandomStreams.uniform(~seed, node));
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    int source = SortedIndex.first(nodes, node -> pairsBefore(node + 1) > from);
    long target = source + 1 + from - pairsBefore(source);
    for (long row = from; row < to; row++, target++) {
      if (target == nodes) target = ++source + 1L;
      boolean edge =
          random.nextDouble() < density * (blockOf(source) == blockOf(target) ? 0.8 : 0.2);
      String one = "v" + (source + 1);
      String other = "v" + (target + 1);
      sink.accept(
          new Object[] {
            one,
            other,
            Math.round((edge ? spread * normal.sample() + 2 : normal.sample()) * 1e6) / 1e6
          },
          new Object[] {one, other, blockOf(source), blockOf(target), edge});
    }
  }

  private long pairsBefore(long node) {
    return node * (2L * nodes - node - 1) / 2;
  }
}
