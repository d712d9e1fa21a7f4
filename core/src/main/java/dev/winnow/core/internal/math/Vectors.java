package dev.winnow.core.internal.math;

import java.util.stream.IntStream;

/** Operations on plain vectors. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, a.length);
  }

  /** The dot product of two ranges, in four sums so that no addition waits for the last. */
  public static double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      first += a[fromA + i] * b[fromB + i];
      second += a[fromA + i + 1] * b[fromB + i + 1];
      third += a[fromA + i + 2] * b[fromB + i + 2];
      fourth += a[fromA + i + 3] * b[fromB + i + 3];
    }
    for (; i < length; i++) first += a[fromA + i] * b[fromB + i];
    return (first + second) + (third + fourth);
  }

  /** Adds a multiple of {@code source} to {@code target}, and returns {@code target}. */
  public static double[] add(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) target[i] += factor * source[i];
    return target;
  }

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) sum += value;
    return sum;
  }

  /** The first index of the largest value. */
  public static int largest(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] > values[best]) best = i;
    }
    return best;
  }

  /** Turns logarithms of weights into shares, in place, and returns the logarithm of the total. */
  public static double softmax(double[] logs) {
    double top = logs[largest(logs)];
    for (int i = 0; i < logs.length; i++) logs[i] = Math.exp(logs[i] - top);
    double total = sum(logs);
    for (int i = 0; i < logs.length; i++) logs[i] /= total;
    return top + Math.log(total);
  }

  /**
   * Makes a vector of length 1 and orthogonal to some orthonormal ones; 0 if it lies in their span.
   * Returns its length before scaling.
   */
  public static double orthonormalize(double[] vector, double[][] basis, int count) {
    double before = Math.sqrt(dot(vector, vector));
    for (int pass = 0; pass < 2; pass++) {
      for (int b = 0; b < count; b++) add(vector, -dot(vector, basis[b]), basis[b]);
    }
    double length = Math.sqrt(dot(vector, vector));
    if (length <= 1e-10 * before) length = 0;
    for (int i = 0; i < vector.length; i++) vector[i] = length == 0 ? 0 : vector[i] / length;
    return length;
  }

  public static double[][] transpose(double[][] rows) {
    double[][] columns = new double[rows[0].length][rows.length];
    for (int r = 0; r < rows.length; r++) {
      for (int c = 0; c < columns.length; c++) columns[c][r] = rows[r][c];
    }
    return columns;
  }

  /** Adds {@code source} to {@code target}, and returns {@code target}. */
  public static long[] add(long[] target, long[] source) {
    for (int i = 0; i < target.length; i++) target[i] += source[i];
    return target;
  }

  /** Up to so many indices below a size, evenly spaced. */
  public static int[] spaced(int size, int most) {
    int count = Math.min(size, most);
    return IntStream.range(0, count)
        .map(i -> (int) (i * (size - 1L) / Math.max(1, count - 1)))
        .toArray();
  }
}
