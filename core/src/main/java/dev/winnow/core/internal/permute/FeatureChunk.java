package dev.winnow.core.internal.permute;

import dev.winnow.core.internal.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A few hundred features, sample by sample, so that they stay in the processor's cache over all
 * shuffles and each loop runs along an array. Their sums under a design are a row of a matrix
 * product.
 */
final class FeatureChunk implements Serializable {
  static final int WIDTH = 512;

  /** By sample, and then by feature. */
  final double[][] values;

  final double[] totals;
  final double[] squares;

  /** Takes prepared features, each with a value for every sample. */
  FeatureChunk(double[][] features) {
    values = Vectors.transpose(features);
    totals = Stream.of(features).mapToDouble(Vectors::sum).toArray();
    squares = Stream.of(features).mapToDouble(own -> Vectors.dot(own, own)).toArray();
  }

  int size() {
    return totals.length;
  }

  /** The squares of the values, laid out as they are. */
  double[][] squared() {
    double[][] squared = new double[values.length][size()];
    for (int s = 0; s < values.length; s++) {
      for (int f = 0; f < size(); f++) squared[s][f] = values[s][f] * values[s][f];
    }
    return squared;
  }

  /** The weighted sum of each feature's values, or of their squares. */
  static void sum(double[][] values, Contrast contrast, double[] sums) {
    Arrays.fill(sums, 0);
    for (int k = 0; k < contrast.members().length; k += Contrast.AT_ONCE)
      add(values, contrast, k, sums);
  }

  private static void add(double[][] values, Contrast contrast, int k, double[] sums) {
    double[] a = values[contrast.members()[k]];
    double[] b = values[contrast.members()[k + 1]];
    double[] c = values[contrast.members()[k + 2]];
    double[] d = values[contrast.members()[k + 3]];
    double wa = contrast.weights()[k];
    double wb = contrast.weights()[k + 1];
    double wc = contrast.weights()[k + 2];
    double wd = contrast.weights()[k + 3];
    for (int f = 0; f < sums.length; f++)
      sums[f] += wa * a[f] + wb * b[f] + (wc * c[f] + wd * d[f]);
  }
}
