package dev.winnow.core.internal.cluster;

import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The posterior of each row under a mixture. Rows are taken in tiles that fit the cache, in loops
 * that the compiler can vectorise.
 */
final class EStep {
  private static final int TILE = 256;
  private static final double[] ONES = DoubleStream.generate(() -> 1).limit(TILE).toArray();

  /** Sums about each cluster's mean. Student's laws weight rows by their expected precision. */
  static final class Sums implements Serializable {
    double logLikelihood;

    /** The sum of u − log u − 1 over those precisions u, which gives the degrees of freedom. */
    double unevenness;

    final double[] sizes;
    final double[] weights;
    final double[][] first;

    /** For each cluster, the lower triangle of the sums of products. */
    final double[][][] second;

    Sums(int clusters, int features) {
      sizes = new double[clusters];
      weights = new double[clusters];
      first = new double[clusters][features];
      second = new double[clusters][features][features];
    }

    Sums merge(Sums other) {
      logLikelihood += other.logLikelihood;
      unevenness += other.unevenness;
      Vectors.add(sizes, 1, other.sizes);
      Vectors.add(weights, 1, other.weights);
      for (int k = 0; k < sizes.length; k++) {
        Vectors.add(first[k], 1, other.first[k]);
        for (int f = 0; f < first[k].length; f++) Vectors.add(second[k][f], 1, other.second[k][f]);
      }
      return this;
    }
  }

  private final Components model;
  private final Points points;
  private final double[][] tile;
  private final double[][] gaps;
  private final double[] weighted;

  /** By cluster and row of the tile: the squared Mahalanobis distances, and the posteriors. */
  private final double[][] distances;

  private final double[][] shares;

  /** For Student's laws, likewise: log(1 + distance / freedom). */
  private final double[][] logDistances;

  private int length;

  private EStep(Components model, Points points) {
    this.model = model;
    this.points = points;
    int size = Math.min(TILE, points.size());
    tile = new double[model.features()][size];
    gaps = new double[model.features()][size];
    weighted = new double[size];
    distances = new double[model.count()][size];
    shares = new double[model.count()][size];
    logDistances = new double[model.count()][model.isNormal() ? 0 : size];
  }

  /** The posterior probabilities, by cluster and row. */
  static double[][] posteriors(Components model, Points points) {
    EStep step = new EStep(model, points);
    double[][] all = new double[model.count()][points.size()];
    for (int from = 0; from < points.size(); from += TILE) {
      step.load(from);
      step.weigh();
      for (int k = 0; k < all.length; k++)
        System.arraycopy(step.shares[k], 0, all[k], from, step.length);
    }
    return all;
  }

  /** {@code diagonal} leaves out the products of different features. */
  static Sums sums(Components model, Points points, boolean diagonal) {
    EStep step = new EStep(model, points);
    Sums sums = new Sums(model.count(), model.features());
    for (int from = 0; from < points.size(); from += TILE) {
      step.load(from);
      sums.logLikelihood += step.weigh();
      for (int k = 0; k < model.count(); k++) step.add(k, sums, diagonal);
    }
    return sums;
  }

  private void load(int from) {
    length = Math.min(TILE, points.size() - from);
    for (int f = 0; f < tile.length; f++)
      System.arraycopy(points.columns[f], from, tile[f], 0, length);
  }

  private void centre(int k) {
    for (int f = 0; f < tile.length; f++) subtract(gaps[f], tile[f], model.means[k][f], length);
  }

  /** Fills in the distances and posteriors, and returns the tile's log-likelihood. */
  private double weigh() {
    for (int k = 0; k < distances.length; k++) measure(k);
    double sum = 0;
    // Each total is between 1 and the number of clusters, so many share one logarithm.
    double product = 1;
    for (int i = 0; i < length; i++) {
      double top = shares[0][i];
      for (int k = 1; k < shares.length; k++) top = Math.max(top, shares[k][i]);
      double total = 0;
      for (double[] share : shares) {
        double log = share[i] - top;
        share[i] = log == 0 ? 1 : log < -40 ? 0 : Math.exp(log);
        total += share[i];
      }
      double inverse = 1 / total;
      for (double[] share : shares) share[i] *= inverse;
      sum += top;
      product *= total;
      if (product > 1e200) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }

  /** Whitens by forward substitution. */
  private void measure(int k) {
    centre(k);
    double[] distance = distances[k];
    Arrays.fill(distance, 0);
    for (int f = 0; f < gaps.length; f++) {
      double[] factor = model.factors[k][f];
      int e = 0;
      for (; e + 1 < f; e += 2) {
        if (factor[e] != 0 || factor[e + 1] != 0)
          reduce(gaps[f], factor[e], gaps[e], factor[e + 1], gaps[e + 1], length);
      }
      if (e < f && factor[e] != 0) reduce(gaps[f], factor[e], gaps[e], 0, gaps[e], length);
      scaleAndSquare(gaps[f], 1 / factor[f], distance, length);
    }
    double[] logs = shares[k];
    double constant = model.constants[k];
    double power = (model.freedom + gaps.length) / 2;
    if (model.isNormal()) for (int i = 0; i < length; i++) logs[i] = constant - 0.5 * distance[i];
    else
      for (int i = 0; i < length; i++) {
        logDistances[k][i] = Math.log(1 + distance[i] / model.freedom);
        logs[i] = constant - power * logDistances[k][i];
      }
  }

  private void add(int k, Sums sums, boolean diagonal) {
    double[] share = shares[k];
    double size = total(share);
    sums.sizes[k] += size;
    if (model.isNormal()) sums.weights[k] += size;
    else weighByPrecision(k, size, sums);
    centre(k);
    for (int f = 0; f < gaps.length; f++) {
      multiply(weighted, share, gaps[f], length);
      sums.first[k][f] += total(weighted);
      int e = diagonal ? f : 0;
      for (; e + 3 <= f; e += 4) fourProducts(e, sums.second[k][f]);
      for (; e <= f; e++) sums.second[k][f][e] += Vectors.dot(weighted, 0, gaps[e], 0, length);
    }
  }

  private void weighByPrecision(int k, double size, Sums sums) {
    double[] share = shares[k];
    double logs =
        size * Math.log1p(gaps.length / model.freedom)
            - Vectors.dot(share, 0, logDistances[k], 0, length);
    for (int i = 0; i < length; i++)
      share[i] *= (model.freedom + gaps.length) / (model.freedom + distances[k][i]);
    double weight = total(share);
    sums.weights[k] += weight;
    sums.unevenness += weight - logs - size;
  }

  private void fourProducts(int from, double[] sums) {
    double[] a = gaps[from];
    double[] b = gaps[from + 1];
    double[] c = gaps[from + 2];
    double[] d = gaps[from + 3];
    double withA = 0;
    double withB = 0;
    double withC = 0;
    double withD = 0;
    for (int i = 0; i < length; i++) {
      double x = weighted[i];
      withA += x * a[i];
      withB += x * b[i];
      withC += x * c[i];
      withD += x * d[i];
    }
    sums[from] += withA;
    sums[from + 1] += withB;
    sums[from + 2] += withC;
    sums[from + 3] += withD;
  }

  private double total(double[] values) {
    return Vectors.dot(values, 0, ONES, 0, length);
  }

  private static void subtract(double[] target, double[] values, double centre, int length) {
    for (int i = 0; i < length; i++) target[i] = values[i] - centre;
  }

  private static void reduce(
      double[] target, double a, double[] x, double b, double[] y, int length) {
    for (int i = 0; i < length; i++) target[i] -= a * x[i] + b * y[i];
  }

  private static void scaleAndSquare(double[] values, double factor, double[] squares, int length) {
    for (int i = 0; i < length; i++) {
      double scaled = values[i] * factor;
      values[i] = scaled;
      squares[i] += scaled * scaled;
    }
  }

  private static void multiply(double[] target, double[] one, double[] other, int length) {
    for (int i = 0; i < length; i++) target[i] = one[i] * other[i];
  }
}
