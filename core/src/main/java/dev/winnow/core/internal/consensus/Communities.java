package dev.winnow.core.internal.consensus;

import static java.util.Objects.requireNonNullElse;

import dev.winnow.core.internal.exec.Partitioned;
import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.BlockLanczos;
import dev.winnow.core.internal.math.BlockNumbering;
import dev.winnow.core.internal.math.KMeans;
import dev.winnow.core.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/**
 * Regularised spectral clustering, with the number of communities from the Bethe Hessian (r² − 1)I
 * − rA + D (Le and Levina 2015).
 *
 * <p>That has as many negative eigenvalues as the regularised matrix (D + r² − 1)^(−1/2) A (D + r²
 * − 1)^(−1/2) has above 1/r, so one set of eigenvectors serves both ends.
 *
 * @param labels each node's community, numbered from the largest, which isolated nodes join
 */
record Communities(int[] labels, int count) {
  static final int MAX_ESTIMATED = 30;
  private static final int FIRST_TRIED = 6;
  private static final int LEAST_PRODUCTS = 10;
  private static final int MAX_PRODUCTS = 50;

  static Communities find(Partitioned<Neighbours> graph, @Nullable Integer wanted, long seed) {
    int[] degrees = Neighbours.degrees(graph);
    int[] linked = IntStream.range(0, degrees.length).filter(i -> degrees[i] > 0).toArray();
    int[] labels = new int[degrees.length];
    if (linked.length == 0 || (wanted != null && wanted == 1))
      return new Communities(labels, requireNonNullElse(wanted, 1));
    double squares = Arrays.stream(degrees).mapToDouble(d -> (double) d * d).sum();
    double rSquared = Math.max(2, squares / Arrays.stream(degrees).asDoubleStream().sum() - 1);
    double[] scales =
        Arrays.stream(degrees).mapToDouble(d -> 1 / Math.sqrt(d + rSquared - 1)).toArray();
    ToIntFunction<BlockLanczos> informative =
        eigen -> wanted != null ? wanted : estimatedCount(eigen, rSquared);
    UniformRandomProvider random = RandomStreams.of(seed, 0);
    int tried = wanted == null ? FIRST_TRIED : wanted + 1;
    BlockLanczos eigen = solve(graph, scales, tried, informative, random);
    while (informative.applyAsInt(eigen) == tried && tried < MAX_ESTIMATED) {
      tried = Math.min(MAX_ESTIMATED, 2 * tried);
      eigen = solve(graph, scales, tried, informative, random);
    }
    int count = informative.applyAsInt(eigen);
    double[][] rows = Vectors.transpose(Arrays.copyOf(eigen.vectors, count));
    double[][] points = Arrays.stream(linked).mapToObj(i -> rows[i]).toArray(double[][]::new);
    for (double[] point : points) Vectors.orthonormalize(point, points, 0);
    int[] found = KMeans.best(points, count, 10, random).labels;
    found = BlockNumbering.fromLargest(found, count);
    for (int k = 0; k < linked.length; k++) labels[linked[k]] = found[k];
    return new Communities(labels, count);
  }

  private static int estimatedCount(BlockLanczos eigen, double rSquared) {
    long above = Arrays.stream(eigen.values).filter(x -> x > 1 / Math.sqrt(rSquared)).count();
    return (int) Math.max(1, above);
  }

  private static BlockLanczos solve(
      Partitioned<Neighbours> graph,
      double[] scales,
      int count,
      ToIntFunction<BlockLanczos> informative,
      UniformRandomProvider random) {
    int[] products = {0};
    return BlockLanczos.largest(
        block -> times(graph, scales, block),
        scales.length,
        count,
        MAX_PRODUCTS,
        estimate ->
            ++products[0] >= LEAST_PRODUCTS
                && Arrays.stream(estimate.errors)
                    .limit(informative.applyAsInt(estimate))
                    .allMatch(error -> error < 1e-3),
        random);
  }

  private static double[][] times(
      Partitioned<Neighbours> graph, double[] scales, double[][] block) {
    double[][] scaled =
        Stream.of(block).map(vector -> scale(vector.clone(), scales)).toArray(double[][]::new);
    List<double[][]> parts =
        graph.map(part -> Stream.of(scaled).map(part::times).toArray(double[][]::new));
    return IntStream.range(0, block.length)
        .mapToObj(v -> parts.stream().flatMapToDouble(part -> Arrays.stream(part[v])).toArray())
        .map(product -> scale(product, scales))
        .toArray(double[][]::new);
  }

  private static double[] scale(double[] vector, double[] scales) {
    for (int i = 0; i < vector.length; i++) vector[i] *= scales[i];
    return vector;
  }
}
