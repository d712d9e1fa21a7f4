package dev.winnow.core.internal.simulate;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.BlockLanczos;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.text.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Gaussian samples whose precision matrix is 0.3 A + (|λ_min(0.3 A)| + 0.2) I for a graph A, as in
 * Kilian, Rebafka and Villers (2024). The truth is the list of edges.
 */
public final class GgmSimulation implements Simulation {
  private static final double STRENGTH = 0.3;
  private static final int MODULE = 20;

  /** A kind of graph. */
  public enum Graph {
    /** Disjoint stars of ten nodes. */
    HUB,
    /** Edges between nodes up to three apart. */
    BAND,
    /** Preferential attachment, with one edge for each new node. */
    SCALE_FREE,
    /**
     * Five blocks, with edge probabilities 0.1 within, and 0.01 or 0.001 between; less beyond 200
     * nodes.
     */
    BLOCKS,
    /**
     * Co-expression: modules of 20 variables, each of which has half its variance from the module's
     * factor.
     */
    MODULES;

    @Override
    public String toString() {
      return Wording.of(this);
    }
  }

  /** The ends of each edge, the lower first. */
  public final int[][] edges;

  private final int variables;
  private final long samples;
  private final Distortion distortion;
  private final long seed;
  private final boolean inModules;
  private final double diagonal;

  /** The precision's eigenvalues lie within this of the middle of their range. */
  private final double radius;

  private final double middle;

  /** The Chebyshev coefficients of x^(−1/2) on the range of the precision's eigenvalues. */
  private final double[] series;

  public GgmSimulation(int variables, long samples, Graph graph, Distortion distortion, long seed) {
    this.variables = variables;
    this.distortion = distortion;
    this.seed = seed;
    inModules = graph == Graph.MODULES;
    this.samples = samples;
    UniformRandomProvider random = RandomStreams.of(seed, -1);
    edges = edges(graph, variables, random);
    diagonal = extreme(-1, random) + 0.2;
    double top = diagonal + extreme(1, random) + 0.05;
    middle = (top + 0.15) / 2;
    radius = (top - 0.15) / 2;
    int terms = (int) (10 * Math.sqrt(top / 0.15));
    series = new double[terms];
    Arrays.setAll(series, k -> coefficient(k, terms));
  }

  private double coefficient(int k, int terms) {
    DoubleStream angles = IntStream.range(0, terms).mapToDouble(j -> Math.PI * (j + 0.5) / terms);
    double sum = angles.map(t -> Math.cos(k * t) / Math.sqrt(middle + radius * Math.cos(t))).sum();
    return (k == 0 ? 1.0 : 2.0) / terms * sum;
  }

  private static int[][] edges(Graph graph, int nodes, UniformRandomProvider random) {
    List<int[]> edges = new ArrayList<>();
    int[] blocks = random.ints(nodes, 0, 5).toArray();
    for (int j = 1; j < nodes; j++) {
      if (graph == Graph.HUB && j % 10 != 0) edges.add(new int[] {j - j % 10, j});
      if (graph == Graph.SCALE_FREE)
        edges.add(
            new int[] {j == 1 ? 0 : edges.get(random.nextInt(edges.size()))[random.nextInt(2)], j});
      for (int i = Math.max(0, j - 3); graph == Graph.BAND && i < j; i++)
        edges.add(new int[] {i, j});
      for (int i = j - j % MODULE; graph == Graph.MODULES && i < j; i++)
        edges.add(new int[] {i, j});
      for (int i = 0; graph == Graph.BLOCKS && i < j; i++) {
        double chance =
            blocks[i] == blocks[j] ? 0.1 : (blocks[i] < 3) == (blocks[j] < 3) ? 0.01 : 0.001;
        if (random.nextDouble() < chance * Math.min(1, 200.0 / nodes)) edges.add(new int[] {i, j});
      }
    }
    return edges.toArray(int[][]::new);
  }

  /** The largest eigenvalue of ±0.3 A. */
  private double extreme(int sign, UniformRandomProvider random) {
    UnaryOperator<double[][]> product =
        block -> Stream.of(block).map(x -> times(x, sign * STRENGTH, 0)).toArray(double[][]::new);
    Predicate<BlockLanczos> precise = estimate -> estimate.errors[0] < 1e-4;
    return BlockLanczos.largest(product, variables, 3, 300, precise, random).values[0];
  }

  /** (offDiagonal × A + onDiagonal × I) x. */
  private double[] times(double[] x, double offDiagonal, double onDiagonal) {
    double[] product = Vectors.add(new double[variables], onDiagonal, x);
    for (int[] edge : edges) {
      product[edge[0]] += offDiagonal * x[edge[1]];
      product[edge[1]] += offDiagonal * x[edge[0]];
    }
    return product;
  }

  /** The inverse root of the precision times white noise, which needs only sparse products. */
  public double[] sample(UniformRandomProvider random) {
    double[] current = ZigguratSampler.NormalizedGaussian.of(random).samples(variables).toArray();
    if (inModules) return withFactors(current, random);
    double[] before = new double[variables];
    double[] sum = new double[variables];
    for (int k = 0; k < series.length; k++) {
      Vectors.add(sum, series[k], current);
      double factor = (k == 0 ? 1 : 2) / radius;
      double[] next =
          Vectors.add(times(current, factor * STRENGTH, factor * (diagonal - middle)), -1, before);
      before = current;
      current = next;
    }
    return sum;
  }

  private static double[] withFactors(double[] noise, UniformRandomProvider random) {
    double[] factors =
        ZigguratSampler.NormalizedGaussian.of(random).samples(noise.length / MODULE + 1L).toArray();
    return IntStream.range(0, noise.length)
        .mapToDouble(v -> (noise[v] + factors[v / MODULE]) / Math.sqrt(2))
        .toArray();
  }

  @Override
  public long size() {
    return samples;
  }

  @Override
  public List<Field> dataFields() {
    List<Field> fields = new ArrayList<>();
    Class<?> type = distortion.meanCount() > 0 ? Long.class : Double.class;
    for (int v = 1; v <= variables; v++) fields.add(new Field("v" + v, type));
    if (distortion.batches() > 1) fields.add(new Field("batch", String.class));
    return fields;
  }

  @Override
  public List<Field> truthFields() {
    return List.of(SOURCE, TARGET);
  }

  @Override
  public void rows(long from, long to, UniformRandomProvider random, Sink sink) {
    double[] latent = null;
    for (long row = from; row < to; row++) {
      latent = distortion.follow(latent, sample(random));
      List<Object> cells = new ArrayList<>();
      for (double x : distortion.observe(latent, row, seed, random)) {
        if (distortion.meanCount() > 0) cells.add((long) x);
        else cells.add(Math.round(x * 1e6) / 1e6);
      }
      if (distortion.batches() > 1) cells.add("b" + (distortion.batchOf(row) + 1));
      sink.accept(cells.toArray(), new Object[0]);
    }
  }

  @Override
  public long truthChunks() {
    return 1;
  }

  @Override
  public void truth(long unused, long chunk, Consumer<Object[]> sink) {
    for (int[] edge : edges) sink.accept(new Object[] {"v" + (edge[0] + 1), "v" + (edge[1] + 1)});
  }
}
