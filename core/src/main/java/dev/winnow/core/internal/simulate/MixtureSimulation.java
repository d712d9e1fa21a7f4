package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.options.Checks;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Equally likely clusters, which without departures are normal with unit covariance (Marandon and
 * others 2022, 5.1). Two lie along the diagonal; more lie on the axes, each two the same distance
 * apart.
 */
public record MixtureSimulation(
    long size, int features, int clusters, double separation, ClusterShape shape)
    implements Simulation {
  /**
   * How clusters depart from that.
   *
   * @param spread the sd of the last cluster, where the first has 1
   * @param freedom Student's degrees of freedom; +∞ for normal tails
   * @param correlation that of neighbouring features within a cluster
   * @param skew if positive, a feature x is given as exp(skew × x)
   */
  public record ClusterShape(double spread, double freedom, double correlation, double skew)
      implements Serializable {
    public static final ClusterShape ROUND = new ClusterShape(1, Double.POSITIVE_INFINITY, 0, 0);
  }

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

  public double sd(int cluster) {
    return 1 + (shape.spread - 1) * cluster / Math.max(1, clusters - 1);
  }

  /** A row of a cluster, before its features are correlated and skewed. */
  public double[] latent(int cluster, UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    double scale = sd(cluster);
    if (Double.isFinite(shape.freedom))
      scale /=
          Math.sqrt(
              AhrensDieterMarsagliaTsangGammaSampler.of(
                      random, shape.freedom / 2, 2 / shape.freedom)
                  .sample());
    double[] row = new double[features];
    for (int f = 0; f < features; f++) row[f] = mean(cluster, f) + scale * normal.sample();
    return row;
  }

  /** The features that a user sees of such a row. */
  public double[] observed(double[] latent) {
    double[] row = latent.clone();
    double rest = Math.sqrt(1 - shape.correlation * shape.correlation);
    for (int f = 1; f < features; f++) row[f] = shape.correlation * row[f - 1] + rest * row[f];
    return shape.skew == 0 ? row : Arrays.stream(row).map(x -> Math.exp(shape.skew * x)).toArray();
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    for (long row = from; row < to; row++) {
      int cluster = random.nextInt(clusters);
      double[] values = observed(latent(cluster, random));
      Object[] cells = new Object[features + 1];
      cells[0] = row + 1;
      for (int f = 0; f < features; f++) cells[f + 1] = Math.round(values[f] * 1e6) / 1e6;
      sink.accept(cells, new Object[] {row + 1, cluster + 1L});
    }
  }
}
