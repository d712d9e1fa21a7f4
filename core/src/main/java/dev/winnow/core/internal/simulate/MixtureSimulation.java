package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.options.Checks;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Equally likely normal clusters with unit covariance (Marandon and others 2022, 5.1). Two lie
 * along the diagonal; more lie on the axes, each two the same distance apart.
 */
public record MixtureSimulation(long size, int features, int clusters, double separation)
    implements Simulation {
  public MixtureSimulation {
    Checks.require(
        clusters >= 1 && features >= (clusters > 2 ? clusters : 1) && separation >= 0,
        "Give at least one cluster, a --separation of at least 0, and for more than two --clusters"
            + " at least as many --features.");
  }

  @Override
  public List<Field> dataFields() {
    List<Field> fields = new ArrayList<>(List.of(ID));
    for (int f = 1; f <= features; f++) fields.add(new Field("x" + f, Double.class));
    return fields;
  }

  @Override
  public List<Field> truthFields() {
    return List.of(ID, new Field("cluster", Long.class));
  }

  public double mean(int cluster, int feature) {
    return clusters <= 2
        ? cluster * separation / Math.sqrt(features)
        : cluster == feature ? separation / Math.sqrt(2) : 0;
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    for (long row = from; row < to; row++) {
      int cluster = random.nextInt(clusters);
      Object[] cells = new Object[features + 1];
      cells[0] = row + 1;
      for (int f = 0; f < features; f++)
        cells[f + 1] = Math.round((mean(cluster, f) + normal.sample()) * 1e6) / 1e6;
      sink.accept(cells, new Object[] {row + 1, cluster + 1L});
    }
  }
}
