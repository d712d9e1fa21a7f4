package dev.winnow.core.internal.consensus;

import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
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
    EdgeNoise noise = prior.step(pairs, count -> 2 * count >= networks ? 1 : 0);
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      EdgeNoise next = prior.step(pairs, noise::probability);
      if (Math.abs(next.edge / noise.edge - 1)
              + Math.abs(next.falsePositive / noise.falsePositive - 1)
              + Math.abs(next.falseNegative / noise.falseNegative - 1)
          < 1e-8) return next;
      noise = next;
    }
    return noise;
  }

  private EdgeNoise step(long[] pairs, IntToDoubleFunction posterior) {
    double edges = 0;
    double others = 0;
    double shown = networks * falsePositive;
    double missed = networks * falseNegative;
    for (int count = 0; count <= networks; count++) {
      if (pairs[count] == 0) continue;
      double real = pairs[count] * posterior.applyAsDouble(count);
      edges += real;
      others += pairs[count] - real;
      shown += count * (pairs[count] - real);
      missed += (networks - count) * real;
    }
    return new EdgeNoise(
        (edges + edge) / (edges + others + 1),
        Math.min(0.5, shown / (networks * (others + 1))),
        Math.min(0.5, missed / (networks * (edges + 1))),
        networks);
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
