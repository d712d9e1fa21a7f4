package dev.winnow.core.internal.cluster;

import static java.util.Objects.requireNonNull;

import dev.winnow.core.internal.audit.Evidence;
import dev.winnow.core.internal.math.Normal;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import dev.winnow.core.internal.pvalue.SortedIndex;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.RegularizedBeta;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/**
 * The rows, whitened by each cluster and weighted by their probability of being in it. Under the
 * model they are symmetric and uncorrelated, and their lengths follow a known law.
 *
 * <p>For Student's laws each residual is shrunk by the root of its expected precision, so that no
 * outlier rules a sum.
 */
public final class Residuals {
  /** Rows that are less likely than this to be in a cluster are left out of its sums. */
  private static final double NEGLIGIBLE = 1e-4;

  private static final int PLOTTED = 60;

  /** A departure's size, and by how many standard errors it is beyond chance. */
  record Departure(double size, double score) {
    boolean exceeds(Departure limit) {
      return size > limit.size && score > limit.score;
    }
  }

  /** The rows that count for one cluster: their probabilities, residuals and squared lengths. */
  private record Members(double[] shares, double[][] residuals, double[] distances) {}

  private final Components model;
  private final List<Members> clusters;

  Residuals(Components model, Points rows) {
    this.model = model;
    double[][] posteriors = EStep.posteriors(model, rows);
    clusters =
        IntStream.range(0, model.count()).mapToObj(k -> members(rows, k, posteriors[k])).toList();
  }

  private Members members(Points rows, int k, double[] posterior) {
    int[] own = IntStream.range(0, rows.size()).filter(i -> posterior[i] > NEGLIGIBLE).toArray();
    double[][] residuals = new double[own.length][model.features()];
    for (int m = 0; m < own.length; m++) {
      for (int f = 0; f < model.features(); f++) {
        double[] factor = model.factors[k][f];
        double gap = rows.columns[f][own[m]] - model.means[k][f];
        residuals[m][f] = (gap - Vectors.dot(factor, 0, residuals[m], 0, f)) / factor[f];
      }
    }
    double[] distances = Stream.of(residuals).mapToDouble(r -> Vectors.dot(r, r)).toArray();
    return new Members(KeySort.gather(posterior, own), residuals, distances);
  }

  private double precision(double distance) {
    return model.isNormal() ? 1 : (model.freedom + model.features()) / (model.freedom + distance);
  }

  /** The share of a cluster that lies beyond a squared distance, by the model. */
  private double beyond(double distance) {
    double half = model.features() / 2.0;
    return model.isNormal()
        ? RegularizedGamma.Q.value(half, distance / 2)
        : RegularizedBeta.value(
            model.freedom / (model.freedom + distance), model.freedom / 2, half);
  }

  /** How many rows the model expects as far out as the farthest. */
  double expectedAsFar() {
    double farthest =
        clusters.stream()
            .flatMapToDouble(
                own ->
                    IntStream.range(0, own.shares.length)
                        .filter(m -> own.shares[m] * clusters.size() >= 1)
                        .mapToDouble(m -> own.distances[m]))
            .max()
            .orElse(0);
    return beyond(farthest) * clusters.stream().mapToDouble(own -> Vectors.sum(own.shares)).sum();
  }

  /**
   * Whether far rows lie more on one side, by the vector of Móri, Rohatgi and Székely (1994). The
   * size is about the skewness of a feature.
   */
  Departure skew() {
    double squares = 0;
    double size = 0;
    int d = model.features();
    for (int k = 0; k < clusters.size(); k++) {
      Members own = clusters.get(k);
      double[] weights = skewWeights(own);
      double[] sum = skewVector(own, weights);
      double variance = 1e-300;
      for (int m = 0; m < weights.length; m++)
        variance += weights[m] * weights[m] * own.distances[m] / d;
      double rows = Math.max(1, Vectors.sum(own.shares));
      squares += Vectors.dot(sum, sum) / variance;
      size += model.weights[k] * Vectors.dot(sum, sum) / (rows * rows);
    }
    return new Departure(Math.sqrt(size / d), Normal.ofChiSquare(squares, d * clusters.size()));
  }

  private double[] skewVector(Members own, double[] weights) {
    double[] sum = new double[model.features()];
    for (int m = 0; m < weights.length; m++) Vectors.add(sum, weights[m], own.residuals[m]);
    return sum;
  }

  /** What each residual is multiplied by, less the part that fitting the mean has removed. */
  private double[] skewWeights(Members own) {
    double[] cubic = new double[own.shares.length];
    double[] linear = new double[cubic.length];
    double shared = 0;
    double total = 1e-300;
    for (int m = 0; m < cubic.length; m++) {
      double precision = precision(own.distances[m]);
      linear[m] = own.shares[m] * precision;
      cubic[m] = linear[m] * Math.sqrt(precision) * own.distances[m];
      shared += cubic[m] * linear[m] * own.distances[m];
      total += linear[m] * linear[m] * own.distances[m];
    }
    return Vectors.add(cubic, -shared / total, linear);
  }

  /**
   * Whether the residuals have other spreads or correlations than the model's, which leaves so many
   * of those unfitted. The size is the root of their summed squares, for each feature.
   */
  Departure covariance(int unfitted) {
    double squares = 0;
    double rows = 0;
    int d = model.features();
    for (Members own : clusters) {
      double size = Math.max(1e-10, Vectors.sum(own.shares));
      double[][] scatter = new double[d][d];
      for (int m = 0; m < own.shares.length; m++) {
        double weight = own.shares[m] * precision(own.distances[m]) / size;
        for (int f = 0; f < d; f++)
          Vectors.add(scatter[f], weight * own.residuals[m][f], own.residuals[m]);
      }
      for (int f = 0; f < d; f++) {
        scatter[f][f]--;
        squares += size * Vectors.dot(scatter[f], scatter[f]) / 2;
      }
      rows += size;
    }
    return new Departure(Math.sqrt(2 * squares / rows / d), Normal.ofChiSquare(squares, unfitted));
  }

  /** The rows' distances from their clusters, at even steps of a normal score. */
  public Evidence distances() {
    return quantiles(
        "Distances from the clusters",
        "Each row's Mahalanobis distance from its cluster, as a normal score. Points above the line"
            + " at the right are heavy tails.",
        (own, m) ->
            Normal.upperQuantile(Math.max(1e-300, Math.min(1 - 1e-16, beyond(own.distances[m])))));
  }

  /** The residuals along the direction in which each cluster is most skewed. */
  public Evidence sides() {
    IdentityHashMap<Members, double[]> directions = new IdentityHashMap<>();
    for (Members own : clusters) {
      double[] direction = skewVector(own, skewWeights(own));
      Vectors.orthonormalize(direction, new double[0][], 0);
      directions.put(own, direction);
    }
    return quantiles(
        "Residuals of the clusters",
        "The whitened residuals along each cluster's most skewed direction, as normal scores. A"
            + " bend is skew.",
        (own, m) ->
            normalScore(Vectors.dot(own.residuals[m], requireNonNull(directions.get(own)))));
  }

  /** The normal score of a whitened residual along one direction. */
  private double normalScore(double x) {
    if (model.isNormal()) return x;
    double tail =
        RegularizedBeta.value(model.freedom / (model.freedom + x * x), model.freedom / 2, 0.5) / 2;
    return Math.copySign(Normal.upperQuantile(Math.max(1e-300, tail)), x);
  }

  /** Quantiles of a score that the model makes standard normal. */
  private Evidence quantiles(
      String title, String caption, ToDoubleBiFunction<Members, Integer> score) {
    double[] scores =
        clusters.stream()
            .flatMapToDouble(
                own ->
                    IntStream.range(0, own.shares.length)
                        .mapToDouble(m -> score.applyAsDouble(own, m)))
            .toArray();
    int[] order = KeySort.order(scores);
    double[] below =
        KeySort.gather(
            clusters.stream().flatMapToDouble(own -> Arrays.stream(own.shares)).toArray(), order);
    for (int i = 1; i < below.length; i++) below[i] += below[i - 1];
    double rows = below[below.length - 1];
    double end = Normal.upperQuantile(0.5 / rows);
    double[] expected =
        IntStream.rangeClosed(0, PLOTTED).mapToDouble(i -> end * (2.0 * i / PLOTTED - 1)).toArray();
    double[] observed =
        Arrays.stream(expected)
            .map(
                z ->
                    scores[
                        order[
                            SortedIndex.first(
                                order.length - 1, i -> below[i] >= rows * Normal.above(-z))]])
            .toArray();
    return new Evidence(title, caption, "Expected", "Observed", expected, observed, expected);
  }
}
