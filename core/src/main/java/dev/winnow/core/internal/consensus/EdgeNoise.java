package dev.winnow.core.internal.consensus;

import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogBeta;

/**
 * The pairs between two blocks: the chance w of an edge, and the chances p and q that a network
 * shows a false one or misses a true one.
 */
public final class EdgeNoise implements Serializable {
  private static final int MAX_ITERATIONS = 20_000;

  public final double edge;
  public final double falsePositive;
  public final double falseNegative;
  private final int networks;

  EdgeNoise(double edge, double falsePositive, double falseNegative, int networks) {
    this.edge = edge;
    this.falsePositive = falsePositive;
    this.falseNegative = falseNegative;
    this.networks = networks;
  }

  /**
   * EM from the majority vote (Le, Levin and Levina 2018, 3.2), on the number of pairs with each
   * count. The rates are at most 1/2, and rest on one more pair with those of {@code prior}, which
   * is all that two blocks without pairs have.
   */
  static EdgeNoise fit(long[] pairs, EdgeNoise prior) {
    int networks = pairs.length - 1;
    EdgeNoise noise =
        prior
            .step(List.of(Expected.of(pairs, count -> 2 * count >= networks ? 1 : 0, prior)), 0.5)
            .get(0);
    return prior.converge(List.of(pairs), List.of(noise), 0.5).get(0);
  }

  /**
   * Parts these pairs into groups that share w and q, which a few pairs could not tell from p. Each
   * gets its own p, which may come so near to 1 − q that its counts say nothing.
   */
  List<EdgeNoise> parted(List<long[]> groups) {
    return converge(groups, groups.stream().map(this::withMeanCountOf).toList(), 1 - falseNegative);
  }

  /**
   * From this p, EM would take all pairs of a noisy group for edges. So it starts from one that
   * explains their mean count.
   */
  private EdgeNoise withMeanCountOf(long[] pairs) {
    double shown =
        IntStream.rangeClosed(0, networks)
            .mapToDouble(count -> (double) count * pairs[count])
            .sum();
    double rate = shown / networks / Math.max(1, Arrays.stream(pairs).sum());
    double excess = (rate - edge * (1 - falseNegative)) / (1 - edge);
    return new EdgeNoise(
        edge,
        Math.min(1 - falseNegative, Math.max(falsePositive, excess)),
        falseNegative,
        networks);
  }

  /** EM with this as the prior. */
  private List<EdgeNoise> converge(List<long[]> groups, List<EdgeNoise> start, double mostFalse) {
    List<EdgeNoise> noise = start;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      List<EdgeNoise> last = noise;
      List<EdgeNoise> next =
          step(
              IntStream.range(0, groups.size())
                  .mapToObj(g -> Expected.of(groups.get(g), last.get(g)::probability, this))
                  .toList(),
              mostFalse);
      if (IntStream.range(0, next.size()).allMatch(g -> next.get(g).distance(last.get(g)) < 1e-8))
        return next;
      noise = next;
    }
    return noise;
  }

  private double distance(EdgeNoise other) {
    return Math.abs(edge / other.edge - 1)
        + Math.abs(falsePositive / other.falsePositive - 1)
        + Math.abs(falseNegative / other.falseNegative - 1);
  }

  /**
   * Of some pairs: the edges and the others, and how often the others were shown and the edges
   * missed.
   */
  private record Expected(double edges, double others, double shown, double missed) {
    /** The prior's one pair counts among those shown. */
    static Expected of(long[] pairs, IntToDoubleFunction posterior, EdgeNoise prior) {
      double edges = 0;
      double others = 0;
      double shown = prior.networks * prior.falsePositive;
      double missed = 0;
      for (int count = 0; count < pairs.length; count++) {
        if (pairs[count] == 0) continue;
        double real = pairs[count] * posterior.applyAsDouble(count);
        edges += real;
        others += pairs[count] - real;
        shown += count * (pairs[count] - real);
        missed += (prior.networks - count) * real;
      }
      return new Expected(edges, others, shown, missed);
    }
  }

  private List<EdgeNoise> step(List<Expected> groups, double mostFalse) {
    double edges = groups.stream().mapToDouble(Expected::edges).sum();
    double share =
        (edges + edge) / (edges + groups.stream().mapToDouble(Expected::others).sum() + 1);
    double missed = networks * falseNegative + groups.stream().mapToDouble(Expected::missed).sum();
    double missRate = Math.min(0.5, missed / (networks * (edges + 1)));
    return groups.stream()
        .map(
            own ->
                new EdgeNoise(
                    share,
                    Math.min(mostFalse, own.shown / (networks * (own.others + 1))),
                    missRate,
                    networks))
        .toList();
  }

  /** The log of the chance of an edge together with one pattern of observations of this count. */
  private double logWithEdge(int count) {
    return Math.log(edge)
        + count * Math.log1p(-falseNegative)
        + (networks - count) * Math.log(falseNegative);
  }

  private double logWithoutEdge(int count) {
    return Math.log1p(-edge)
        + count * Math.log(falsePositive)
        + (networks - count) * Math.log1p(-falsePositive);
  }

  /** The probability that a pair with this count is an edge: τ of equation 3.3. */
  public double probability(int count) {
    return 1 / (1 + Math.exp(logWithoutEdge(count) - logWithEdge(count)));
  }

  double error(int count) {
    return 1 / (1 + Math.exp(logWithEdge(count) - logWithoutEdge(count)));
  }

  double logLikelihood(int count) {
    return Vectors.softmax(new double[] {logWithEdge(count), logWithoutEdge(count)});
  }

  /** The log of the share of pairs that have this count. */
  double logShare(int count) {
    return logLikelihood(count)
        - Math.log(networks + 1.0)
        - LogBeta.value(count + 1.0, networks - count + 1.0);
  }

  /** By count, the chance that the likelihood ratio test (2.4) at this FDR takes a pair. */
  double[] test(double alpha) {
    double[] chances = new double[networks + 1];
    double slack = 0;
    for (int count = networks; count > 0; count--) {
      double cost = Math.exp(logShare(count)) * (error(count) - alpha);
      chances[count] = error(count) <= alpha || cost < slack ? 1 : slack > 0 ? slack / cost : 0;
      slack -= cost;
    }
    return chances;
  }

  /**
   * By count, the derivative of a pair's log-likelihood in log p, less its regression on that in w.
   */
  double[] evidenceOfFalseEdges() {
    double[] ofRate = new double[networks + 1];
    double[] ofEdges = new double[networks + 1];
    Arrays.setAll(ofRate, count -> error(count) * steepness(count));
    Arrays.setAll(ofEdges, count -> probability(count) - edge);
    return Vectors.add(
        ofRate, -meanProduct(ofRate, ofEdges) / (meanProduct(ofEdges, ofEdges) + 1e-300), ofEdges);
  }

  /** How fast the log of the chance of a count without an edge rises with log p. */
  double steepness(int count) {
    return (count - networks * falsePositive) / (1 - falsePositive);
  }

  /** The expected product of two functions of a pair's count. */
  double meanProduct(double[] one, double[] other) {
    double sum = 0;
    for (int count = 0; count <= networks; count++)
      sum += Math.exp(logShare(count)) * one[count] * other[count];
    return sum;
  }
}
