package dev.winnow.core.internal.blockmodel;

import dev.winnow.core.internal.exec.RandomStreams;
import dev.winnow.core.internal.math.KMeans;
import dev.winnow.core.internal.math.Vectors;
import dev.winnow.core.internal.pvalue.KeySort;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The nodes as points, from which starts and splits are made. There are two views of the matrix:
 * the signed scores, and how far each is from the null. Each gives the leading eigenvectors, by
 * subspace iteration, and the degrees.
 */
final class Embedding implements Serializable {
  private static final int VIEWS = 2;
  private static final int VECTORS = 8;

  /** The matrix times each vector, by view, side and vector. A side's first vector is constant. */
  private final double[][][] products;

  private Embedding(double[][][] products) {
    this.products = products;
  }

  static Embedding of(PreparedScores prepared, long seed) {
    PairScores scores = prepared.workers().scores();
    MixtureFitter fitter = prepared.fitter();
    double nullSd = prepared.single().mixture.nullSd;
    int nodes = scores.nodes();
    double[][] views = new double[VIEWS][];
    double[] z =
        Arrays.stream(fitter.grid.knots)
            .map(x -> fitter.law == ScoreLaw.GAMMA ? Math.sqrt(2 * x / nullSd) : x / nullSd)
            .toArray();
    views[0] = Arrays.stream(z).map(x -> 6 * Math.tanh(x / 6)).toArray();
    views[1] = Arrays.stream(z).map(x -> 1 / (1 + Math.exp(-2 * (Math.abs(x) - 2.2)))).toArray();
    for (double[] view : views) {
      double mean = Vectors.dot(view, prepared.single().histograms[0]) / fitter.pairs;
      Arrays.setAll(view, b -> view[b] - mean);
    }
    UniformRandomProvider random = RandomStreams.of(seed, -1);
    double[][][] bases = new double[VIEWS][VECTORS + 1][nodes];
    for (double[][] basis : bases) {
      Arrays.fill(basis[0], 1 / Math.sqrt(nodes));
      for (int v = 1; v <= VECTORS; v++) Arrays.setAll(basis[v], i -> random.nextDouble() - 0.5);
    }
    double[][][] last = multiply(scores, fitter.grid, views, bases);
    for (int round = (int) Math.max(5, Math.min(20, 1e8 / nodes / nodes)); round > 0; round--) {
      for (int view = 0; view < VIEWS; view++) {
        double[][] vectors = Arrays.copyOfRange(last[view], 1, VECTORS + 1);
        for (int v = 0; v < VECTORS; v++) {
          if (fitter.directed) Vectors.add(vectors[v], 1, last[view][VECTORS + 2 + v]);
          Vectors.orthonormalize(vectors[v], vectors, v);
          bases[view][v + 1] = vectors[v];
        }
      }
      last = multiply(scores, fitter.grid, views, bases);
    }
    return new Embedding(last);
  }

  private static double[][][] multiply(
      PairScores scores, ScoreGrid grid, double[][] views, double[][][] bases) {
    List<double[][][]> parts = scores.strips().map(strip -> multiply(strip, grid, views, bases));
    double[][][] products = new double[VIEWS][parts.get(0)[0].length][scores.nodes()];
    int first = 0;
    for (double[][][] part : parts) {
      int rows = part[0][0].length;
      for (int view = 0; view < VIEWS; view++) {
        for (int v = 0; v < part[view].length; v++)
          System.arraycopy(part[view][v], 0, products[view][v], first, rows);
      }
      first += rows;
    }
    return products;
  }

  private static double[][][] multiply(
      Strip strip, ScoreGrid grid, double[][] views, double[][][] bases) {
    double[][][] part = new double[VIEWS][strip.sides.length * (VECTORS + 1)][strip.rows()];
    double[][] entries = new double[VIEWS][strip.nodes()];
    for (int side = 0; side < strip.sides.length; side++) {
      for (int i = 0; i < strip.rows(); i++) {
        double[] row = strip.sides[side][i];
        for (int j = 0; j < row.length; j++) {
          int knot = Double.isNaN(row[j]) ? -1 : (int) (grid.position(row[j]) + 0.5);
          entries[0][j] = knot < 0 ? 0 : views[0][knot];
          entries[1][j] = knot < 0 ? 0 : views[1][knot];
        }
        for (int view = 0; view < VIEWS; view++) {
          for (int v = 0; v <= VECTORS; v++)
            part[view][side * (VECTORS + 1) + v][i] = Vectors.dot(entries[view], bases[view][v]);
        }
      }
    }
    return part;
  }

  /** Some nodes' coordinates in a view: their degrees, and so many eigenvectors. */
  private double[][] points(int view, int vectors, int[] nodes) {
    int[] columns =
        IntStream.range(0, products[view].length)
            .filter(c -> c % (VECTORS + 1) <= vectors)
            .toArray();
    return Arrays.stream(nodes)
        .mapToObj(i -> Arrays.stream(columns).mapToDouble(c -> products[view][c][i]).toArray())
        .toArray(double[][]::new);
  }

  /** Labels by k-means. Successive starts take turns in view and dimension. */
  int[] start(int blocks, int number, long seed) {
    int[] nodes = IntStream.range(0, products[0][0].length).toArray();
    double[][] points = points(number % VIEWS, blocks - 1 + number / VIEWS % 2, nodes);
    UniformRandomProvider random = RandomStreams.of(seed, (long) number << 16 | blocks);
    return KMeans.best(points, blocks, 3, random).labels;
  }

  /** Labels with one more block: any block split along its main axis in a view, or by degree. */
  List<int[]> splits(int[] labels, int blocks) {
    List<int[]> splits = new ArrayList<>();
    for (int q = 0; q < blocks; q++) {
      int block = q;
      int[] members = IntStream.range(0, labels.length).filter(i -> labels[i] == block).toArray();
      if (members.length < 2) continue;
      double[][][] spaces = {
        points(0, VECTORS, members), points(1, VECTORS, members), points(1, 0, members)
      };
      for (double[][] points : spaces) {
        int[] split = labels.clone();
        for (int member : smallerPart(mainAxis(points))) split[members[member]] = blocks;
        splits.add(split);
      }
    }
    return splits;
  }

  /** The centred points' places along their first principal component. */
  private static double[] mainAxis(double[][] points) {
    double[] mean = new double[points[0].length];
    for (double[] point : points) Vectors.add(mean, 1.0 / points.length, point);
    for (double[] point : points) Vectors.add(point, -1, mean);
    double[] squares = Stream.of(points).mapToDouble(point -> Vectors.dot(point, point)).toArray();
    double[] axis = points[Vectors.largest(squares)].clone();
    for (int round = 0; round < 20; round++) {
      double[] next = new double[axis.length];
      for (double[] point : points) Vectors.add(next, Vectors.dot(point, axis), point);
      Vectors.orthonormalize(next, points, 0);
      System.arraycopy(next, 0, axis, 0, axis.length);
    }
    return Stream.of(points).mapToDouble(point -> Vectors.dot(point, axis) + 0.0).toArray();
  }

  /** The smaller side of the cut that best separates centred values. */
  private static int[] smallerPart(double[] values) {
    int[] order = KeySort.order(values);
    double[] gains = new double[order.length - 1];
    double sum = 0;
    for (int k = 1; k < order.length; k++) {
      sum += values[order[k - 1]];
      gains[k - 1] = sum * sum / k / (order.length - k);
    }
    int cut = Vectors.largest(gains) + 1;
    return 2 * cut <= order.length
        ? Arrays.copyOf(order, cut)
        : Arrays.copyOfRange(order, cut, order.length);
  }
}
